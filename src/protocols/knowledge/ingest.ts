import { join } from 'node:path';
import { requireInProject } from '../../core/workspace/project.ts';
import type { Edit } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { linesOf } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { plural } from '../../platform/text/phrases.ts';
import { partsOf } from './note-outline.ts';
import { archivedChange } from './openspec.ts';
import type { Fields } from './record.ts';
import { addRecord } from './remember.ts';
import { archive, ownRecords, type Upkeep } from './upkeep.ts';
import { editLog, idFrom } from './writer.ts';

/** Cuts at the end of a line where it can, else between words, else between characters. */
function chunksOf(text: string, size: number): string[] {
  const chunks: string[] = [];
  let rest = text;
  while (rest.length > size) {
    const gap = ['\n', ' '].map((mark) => rest.lastIndexOf(mark, size)).find((at) => at > size / 2);
    const splitsCharacter = (rest.codePointAt(size - 1) ?? 0) > 0xffff;
    const end = gap ?? (splitsCharacter ? size - 1 || 2 : size);
    chunks.push(rest.slice(0, end));
    rest = rest.slice(gap ? end + 1 : end);
  }
  return [...chunks, rest].filter((chunk) => chunk.trim());
}

/** Stores each section of a file as a record. A second run adds new sections and archives those that are gone. */
export function ingestDocument(file: string, topic: string, chunkSize = 2000): Edit<Upkeep> {
  return editLog((writer) => {
    const { workspace } = writer;
    if (/^\w+:\/\//.test(file))
      throw new WsError('usage', 'claude-ws fetches no URLs', 'Save the page in the project, and give its path.');
    const path = requireInProject(workspace, file);
    const document = readDocument(workspace.files, join(workspace.root, path));
    if (!document) throw new WsError('not-found', `${path} does not exist`);
    const parts = new Map(
      partsOf(document)
        .flatMap((part) => chunksOf(linesOf(document.lines, part).join('\n'), chunkSize))
        .map((text) => [idFrom(`${path} ${text}`), text]),
    );
    const ids = [...parts.keys()].filter((id) => !writer.has(id) || writer.store.records.get(id)?.archived);
    for (const id of ids)
      writer.add(
        {
          kind: 'learning',
          content: parts.get(id) ?? '',
          tags: ['docs', topic],
          files: [path],
          pinned: true,
          archived: false,
        },
        id,
      );
    archive(
      writer,
      ownRecords(writer).filter(
        ({ id, tags, files, pinned }) => pinned && tags[0] === 'docs' && files[0] === path && !parts.has(id),
      ),
      '',
    );
    return { description: `Took ${plural(ids.length, 'section')} from ${path}`, count: ids.length, ids };
  });
}

export function recordArchivedChange(name: string, result: Pick<Fields, 'outcome' | 'worked'>): Edit<Upkeep> {
  return editLog((writer) => {
    const fields = archivedChange(writer.workspace, name);
    const [id, notes] = [idFrom(fields.content), []];
    if (!writer.has(id)) addRecord(writer, { ...fields, ...result }, notes, id);
    else if (result.outcome ?? result.worked !== undefined) writer.set(id, result);
    return { description: `Recorded the OpenSpec change as ${id}`, notes, count: 1, ids: [id] };
  });
}
