import type { Workspace } from '../../core/workspace/workspace.ts';
import { type Checkpoint, checkpointFiles, readCheckpoints } from '../memory/read-checkpoints.ts';
import { isMemoryUnreadable, readMemory } from '../memory/read-memory.ts';
import { nameKey } from './checkpoint-name.ts';

export type IndexDrift = {
  /** Bullets with no file. */
  readonly stale: readonly string[];
  readonly repeated: readonly string[];
  readonly unlisted: readonly Checkpoint[];
};

export function findIndexDrift(
  workspace: Workspace,
  checkpoints: readonly Checkpoint[] = readCheckpoints(workspace),
): IndexDrift {
  if (isMemoryUnreadable(workspace)) return { stale: [], repeated: [], unlisted: [] };
  const listed = readMemory(workspace)?.value.checkpoints ?? [];
  // Go by file names, so that the bullet of an unreadable checkpoint is not taken for stale.
  const files = new Set(checkpointFiles(workspace).map(({ name }) => nameKey(name)));
  const keys = listed.map(nameKey);
  return {
    stale: listed.filter((name) => !files.has(nameKey(name))),
    repeated: listed.filter((name, position) => keys.indexOf(nameKey(name)) < position),
    // A name with a star or a control character cannot be written as a bullet, so it is never listed.
    unlisted: checkpoints.filter(({ name }) => !/\*|[^ -~\u00a0-\uffff]/.test(name) && !keys.includes(nameKey(name))),
  };
}
