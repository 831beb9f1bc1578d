import { basename, dirname, extname, join } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import { listContext, listResearch } from '../../core/workspace/list-notes.ts';
import { cachePathOf } from '../../core/workspace/project.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { memoryFolderFiles } from '../../features/memory/references.ts';
import { listAllPlans } from '../../features/plans/other-plans.ts';
import { Cache } from '../../platform/files/cache.ts';
import { fileSignature } from '../../platform/files/paths.ts';
import { linesOf, splitLines } from '../../platform/markdown/lines.ts';
import { goodvibesFolder } from './goodvibes/read-goodvibes.ts';
import { LEARNINGS, type Outline, outlinesOf, type Reading } from './note-outline.ts';
import { specPaths, specRecords } from './openspec.ts';
import type { KnowledgeRecord } from './record.ts';

/** A Markdown file, or one entry of a file that is a list of them. */
export type Note = Outline & {
  readonly path: string;
  /** The name of its file. An entry has none. */
  readonly name: string;
  /** The lines of the whole file. */
  readonly lines: readonly string[];
  /** One for each part. */
  readonly sections: readonly KnowledgeRecord[];
};

export type Documents = {
  readonly notes: readonly Note[];
  /** OpenSpec's requirements and rules. */
  readonly specs: readonly KnowledgeRecord[];
};

type Source = { readonly path: string; readonly reading: Reading };

/** With one of these names, it is the folder that says what a file is about. */
const GENERAL_NAME = /^(readme|index|memory|notes|plan|tasks)$/i;

function sourcesOf(workspace: Workspace): Source[] {
  const goodvibes = goodvibesFolder(workspace);
  const notes = [...listContext(workspace), ...listResearch(workspace)].map(({ path }) => path);
  const logs = goodvibes ? markdownFiles(workspace, join(goodvibes, 'logs')) : [];
  const plans = listAllPlans(workspace).flatMap(({ documents }) => documents);
  const lists = new Set([workspace.memoryPath, ...logs]);
  const whole = new Set([...lists, ...memoryFolderFiles(workspace), ...notes]);
  return [...new Set([...whole, ...plans])].map((path) => {
    if (lists.has(path)) return { path, reading: 'entries' };
    return { path, reading: whole.has(path) ? 'note' : 'learnings' };
  });
}

function nameOf(path: string): string {
  const name = basename(path, extname(path));
  return GENERAL_NAME.test(name) ? `${basename(dirname(path))}/${name}` : name;
}

function notesIn(workspace: Workspace, cache: Cache, { path, reading }: Source, signature: string): Note[] {
  const text = workspace.disk.read(path)?.text ?? '';
  if (text === '' || (reading === 'learnings' && !LEARNINGS.test(text))) return [];

  const lines = splitLines(text);
  const shown = displayPath(workspace, path);
  const name = reading === 'entries' ? '' : nameOf(path);
  const at = new Date(workspace.disk.info(path)?.modifiedAt ?? 0).toISOString();
  const outlines = cache.remember(path, `${reading}:${signature}`, () => outlinesOf(text, reading));
  return outlines.map((outline) => {
    const sections = outline.parts.map(
      (part): KnowledgeRecord => ({
        id: `${shown}:${part.start + 1}`,
        kind: 'section',
        content: linesOf(lines, part).join('\n'),
        key: part.title,
        tags: [],
        files: [],
        links: [],
        createdAt: at,
        updatedAt: at,
        source: { path: shown, line: part.start + 1 },
      }),
    );
    return { ...outline, path, name, lines, sections };
  });
}

let remembered: { readonly signature: string; readonly documents: Documents } | undefined;

/** The workspace's Markdown. The same object until a file changes. */
export function readNotesAndSpecs(workspace: Workspace): Documents {
  const [sources, specFiles] = [sourcesOf(workspace), specPaths(workspace)];
  const signatures = [...sources.map(({ path }) => path), ...specFiles].map((path) => path + fileSignature(path));
  const signature = signatures.join();
  if (remembered?.signature !== signature) {
    const { problems } = workspace;
    // A separate cache file, so that the one which every session start reads stays small.
    const cache = new Cache(cachePathOf(workspace, 'sections.json'), BUILD_ID, problems);
    const notes = sources.flatMap(
      (source, at) => problems.attempt(() => notesIn(workspace, cache, source, signatures[at] ?? '')) ?? [],
    );
    cache.save();
    const specs = specFiles.flatMap((path) => problems.attempt(() => specRecords(workspace, path)) ?? []);
    remembered = { signature, documents: { notes, specs } };
  }
  return remembered.documents;
}
