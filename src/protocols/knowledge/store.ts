import { isUtf8 } from 'node:buffer';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { Problems } from '../../platform/files/files.ts';
import { listSome } from '../../platform/text/phrases.ts';
import { readGoodvibes } from './goodvibes/read-goodvibes.ts';
import { cautionLines, foldLog } from './log.ts';
import { logPaths, storeSignature } from './places.ts';
import { isCaution, type KnowledgeRecord } from './record.ts';

export type Store = {
  readonly records: ReadonlyMap<string, KnowledgeRecord>;
  /** For each superseded record, the one that took its place. */
  readonly successors: ReadonlyMap<string, string>;
  readonly problems: readonly string[];
};

let remembered: { readonly signature: string; readonly store: Store } | undefined;

/** The result is kept in memory until one of the files changes, for the server and the screen. */
export function readStore(workspace: Workspace): Store {
  const signature = `${workspace.root}:${storeSignature(workspace)}`;
  if (remembered?.signature !== signature) remembered = { signature, store: load(workspace, (lines) => lines) };
  for (const problem of remembered.store.problems) workspace.problems.add(problem);
  return remembered.store;
}

/** The warnings and failures that still hold, read without the rest. */
export function currentCautions(workspace: Workspace): KnowledgeRecord[] {
  const store = load(workspace, cautionLines);
  return liveRecords(store).filter((record) => isCaution(record) && stillHolds(store, record));
}

function load(workspace: Workspace, choose: (lines: string[]) => string[]): Store {
  const { folders, disk } = workspace;
  const problems = new Problems();
  const logs = (folders ? logPaths(workspace, folders.knowledge) : []).map((path) => {
    const bytes = disk.readBytes(path);
    const text = bytes?.toString().replace(/^\ufeff/, '') ?? '';
    if (bytes && text.includes('\ufffd') && !isUtf8(bytes))
      problems.add(`${path} has bytes that are not UTF-8, so records may be misread`);
    return { path, lines: choose(text.split('\n')) };
  });
  const { records, damaged } = foldLog(
    ([] as string[]).concat(...logs.map(({ lines }) => lines)),
    readGoodvibes({ ...workspace, files: disk, problems }),
  );
  let linesBefore = 0;
  for (const { path, lines } of logs) {
    const own = damaged.map((line) => line - linesBefore).filter((line) => line > 0 && line <= lines.length);
    if (own.length > 0)
      problems.add(
        `Line ${listSome(own.map(String), 5)} of ${path} is damaged or from a newer claude-ws, and was skipped`,
      );
    linesBefore += lines.length;
  }
  const successors = new Map<string, string>();
  for (const { id, mirror, links, archived } of [...records.values()].filter(
    (own) => own.mirror || own.links.length > 0,
  )) {
    if (mirror && records.get(mirror)?.source) records.delete(mirror);
    for (const { relation, target } of archived ? [] : links) {
      if (relation === 'supersedes' && id > (successors.get(target) ?? '')) successors.set(target, id);
    }
  }
  return { records, successors, problems: problems.all() };
}

/** A warning that was reverted is withdrawn, but a decision that was reverted is still a lesson. */
export function stillHolds(store: Store, record: KnowledgeRecord): boolean {
  const status = statusOf(store, record);
  return status !== 'superseded' && (status !== 'reverted' || record.kind !== 'warning');
}

export function liveRecords({ records }: Store): KnowledgeRecord[] {
  return [...records.values()].filter(({ archived, kind }) => !archived && kind !== 'rule');
}

export function statusOf({ successors }: Store, { id, status }: KnowledgeRecord): string {
  return successors.has(id) ? 'superseded' : (status ?? 'active');
}

/** A record's id, the start of its id, or the number that it had before it was imported. */
export type RecordName = string | number;

export function findRecord({ records }: Store, given: RecordName, isRule = false): KnowledgeRecord {
  const id = String(given);
  const exact = records.get(id);
  if (exact && (exact.kind === 'rule') === isRule) return exact;
  const all = [...records.values()].filter(({ kind }) => (kind === 'rule') === isRule);
  const numbered = all.filter(({ origin, mirror }) => mirror === id || (origin && String(origin.entry.id) === id));
  const [only, other] =
    numbered.length > 0 ? numbered : all.filter((record) => /^\D./.test(id) && record.id.startsWith(id));
  if (only && !other) return only;
  if (only) throw new WsError('refused', `"${id}" fits more than one record`, `Give the whole id, such as ${only.id}.`);
  throw new WsError(
    'not-found',
    `There is no ${isRule ? 'rule' : 'record'} "${id}"`,
    `Find its id with ${isRule ? 'check_rules' : 'recall'}.`,
  );
}
