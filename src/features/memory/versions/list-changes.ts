import { resolve } from 'node:path';
import { diffOf } from '../../../core/history/history.ts';
import { pickByName } from '../../../core/workspace/pick-by-name.ts';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import type { DiffLine } from '../../../platform/changes/diff.ts';
import { WsError } from '../../../platform/errors.ts';
import { isInside, relativePosix } from '../../../platform/files/paths.ts';
import { findVersion, type MemoryChange, readChanges } from './version-store.ts';

/** What `memory changes --json` lists. */
export type ChangeSummary = Pick<MemoryChange, 'id' | 'at' | 'added' | 'removed'> & {
  /** From the memory folder. */
  readonly file: string;
  readonly deleted: boolean;
  readonly loss: boolean;
  /** What claude-ws did, or `null` if it was Claude or a person. */
  readonly by: string | null;
};

/** Newest first: all of them, or those of the one file that `name` stands for. */
export function listChanges(workspace: Workspace, name?: string): MemoryChange[] {
  const { memoryFolder, launchFolder } = workspace;
  const all = readChanges(workspace)
    .filter(({ path }) => isInside(memoryFolder, resolve(path)))
    .reverse();
  if (name === undefined) return all;
  const paths = [...new Set(all.map(({ path }) => path))];
  if (paths.length === 0) {
    const hint = 'The hooks keep versions from the first session after "claude-ws install".';
    throw new WsError('not-found', 'No change to memory is on record', hint);
  }
  const wanted =
    paths.find((path) => path === resolve(memoryFolder, name) || path === resolve(launchFolder, name)) ??
    pickByName(paths, (path) => relativePosix(memoryFolder, path), name, 'memory file with a change on record');
  return all.filter(({ path }) => path === wanted);
}

export function summarizeChange({ memoryFolder }: Workspace, change: MemoryChange): ChangeSummary {
  const { id, path, at, added, removed, after, isLoss = false, by = null } = change;
  return { id, file: relativePosix(memoryFolder, path), at, added, removed, deleted: after === null, loss: isLoss, by };
}

export function diffOfMemoryChange(workspace: Workspace, change: MemoryChange): DiffLine[] {
  const [before = null, after = null] = [change.before, change.after].map((hash) => findVersion(workspace, hash));
  return diffOf(workspace, { edits: [{ path: change.path, before, after }], newFolders: [], oldFolders: [] });
}
