import type { Workspace } from '../../core/workspace/workspace.ts';
import { changedSince, readLastSeen } from '../../features/memory/versions/last-seen.ts';
import { describeError, WsError } from '../../platform/errors.ts';
import { explainedByState } from '../../platform/files/state-folder.ts';

const LOCK_WAIT_MS = 250;

/** Keeps a version of each memory file that changed. With `tellLosses`, returns what to tell the user of them. */
export async function watchMemory(workspace: Workspace, tellLosses = false): Promise<string[]> {
  try {
    const seen = readLastSeen(workspace);
    const hasUntold = tellLosses && seen.toldId < seen.lastId;
    if (!hasUntold && changedSince(workspace, seen).length === 0) return [];
    return await (await import('./deferred.ts')).recordMemoryChanges(workspace, LOCK_WAIT_MS, tellLosses);
  } catch (error) {
    // If another claude-ws is writing, the next hook catches up.
    const isLocked = error instanceof WsError && error.code === 'locked';
    if (!isLocked && !explainedByState(workspace.host, error)) workspace.problems.add(describeError(error));
    return [];
  }
}
