import { join } from 'node:path';
import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { causeOf, WsError } from '../../../platform/errors.ts';
import { isObject, type JsonObject } from '../../../platform/json.ts';
import { shortHash } from '../../../platform/text/hash.ts';
import { GOODVIBES, GOODVIBES_FILES, type GoodvibesFile, goodvibesPath } from '../places.ts';
import { type KnowledgeRecord, toRecord } from '../record.ts';
import { fromEntry, listIn } from './entries.ts';

export function goodvibesFolder({ root, mainRoot, files, folders }: Workspace): string | undefined {
  return folders && [root, mainRoot].map((top) => join(top, GOODVIBES)).find((folder) => files.exists(folder));
}

/** goodvibes adds an entry as `{…},` after the opening bracket, so the first that a file gets ends in a comma. */
export function withoutTrailingCommas(text: string): string {
  return /,\s*[\]}]/.test(text) ? text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|,(?=\s*[\]}])/g, '$1') : text;
}

export function parseList(text: string, path: string, name?: string): NonNullable<ReturnType<typeof listIn>> {
  try {
    const content: unknown = JSON.parse(withoutTrailingCommas(text));
    const list = listIn(content, name) ?? (isObject(content) && name ? { key: name, entries: [] } : undefined);
    if (list) return list;
    throw new Error('it holds no list');
  } catch (error) {
    throw new WsError('unreadable', `${path} was left alone: ${causeOf(error)}`, 'Make it valid JSON again.');
  }
}

/** An entry keeps its own id if it has one that is not taken. */
export function entryId(entry: JsonObject, content: string, isTaken: (id: string) => boolean): string {
  const own = typeof entry.id === 'string' && /^\S{1,100}$/.test(entry.id) ? entry.id : undefined;
  return own && !isTaken(own) ? own : `gv_${shortHash(`${entry.date} ${content}`)}`;
}

export function readGoodvibes(workspace: Workspace): KnowledgeRecord[] {
  const { files, problems } = workspace;
  const folder = goodvibesFolder(workspace);
  const taken = new Set<string>();
  const readFile = (path: string, name: GoodvibesFile): KnowledgeRecord[] => {
    const text = files.read(path)?.text;
    const at = new Date(files.info(path)?.modifiedAt ?? 0).toISOString();
    return (text?.trim() ? parseList(text, path, name).entries : []).flatMap((entry, index) => {
      const fields = isObject(entry) && fromEntry(entry, name);
      if (!fields) {
        problems.add(`Entry ${index + 1} of ${path} has no text that we know, and was skipped`);
        return [];
      }
      const id = entryId(entry, fields.content, (own) => taken.has(own));
      taken.add(id);
      return toRecord(id, { ...fields, source: { path: displayPath(workspace, path) } }, fields.createdAt ?? at) ?? [];
    });
  };
  return folder
    ? GOODVIBES_FILES.flatMap((name) => problems.attempt(() => readFile(goodvibesPath(folder, name), name)) ?? [])
    : [];
}
