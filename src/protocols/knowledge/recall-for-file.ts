import { posix } from 'node:path';
import { requireInProject } from '../../core/workspace/project.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { readDocuments } from './documents.ts';
import { isAbout } from './file-cautions.ts';
import { searchTextOf, weightOf } from './ranking.ts';
import { newestFirst, type Recalled } from './recall.ts';
import { isCaution, type KnowledgeRecord } from './record.ts';
import { toResult } from './result.ts';
import { liveRecords, readStore } from './store.ts';

/** Many folders have a file of such a name, and a plain word may be no file at all. */
const UNCLEAR_NAME = /^((index|__init__|mod|page|route|layout)\.\w+|README\.md|[a-z-]+)$/;

/** Whether a text names the file by its path or an end of it. `lib/cart.js` and `cart.json` are not `src/cart.js`. */
function names(text: string, path: string, root: string): boolean {
  const name = posix.basename(path);
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    const [before, after] = [text.slice(Math.max(0, at - 300), at), text.slice(at + name.length, at + name.length + 2)];
    if (/^(\w|[.-]\w)/.test(after)) continue;
    const start = before.split(/[\s`'"<>,;=*|“‘]|\]\(|(?<![\\/])[([]|[^ -\u024f]/).at(-1) ?? '';
    const cited = `${start}${name}`.replaceAll('\\', '/').replace(/^(\.\.?\/|@\/?)+/, '');
    const isClear = cited !== name || !UNCLEAR_NAME.test(name) || (name === path && name.includes('.'));
    if (isClear && `/${root.replaceAll('\\', '/')}/${path}`.endsWith(`/${cited}`)) return true;
  }
  return false;
}

/** Warnings and failures first, then what was filed under the file or a folder above it, then what names it. */
export function recallForFile(workspace: Workspace, file: string, limit: number): Recalled {
  const { root, now, memoryPath } = workspace;
  const path = requireInProject(workspace, file);
  const store = readStore(workspace);
  const isNamedBy = (record: KnowledgeRecord): boolean =>
    names(searchTextOf(record), path, root) &&
    !record.files.some((other) => posix.basename(other) === posix.basename(path));
  const records = newestFirst(liveRecords(store).filter((record) => isAbout(record, path) || isNamedBy(record)));
  const urgency = (record: KnowledgeRecord): number =>
    Number(isCaution(record)) * 100 + Number(isAbout(record, path)) * 10 + weightOf(record, now.getTime());

  // A note is one hit, but MEMORY.md is a list of entries and may give several.
  const memory = displayPath(workspace, memoryPath);
  const notes = new Map<string | undefined, KnowledgeRecord>();
  for (const part of readDocuments(workspace)) {
    const key = part.source?.path === memory ? part.id : part.source?.path;
    if (part.kind !== 'rule' && !notes.has(key) && names(part.content, path, root)) notes.set(key, part);
  }
  const all = [...records.sort((left, right) => urgency(right) - urgency(left)), ...notes.values()];
  return {
    results: all.slice(0, limit).map((record) => toResult(store, record)),
    total: all.length,
    has_more: all.length > limit,
  };
}
