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
  // A file that cannot be read still has a right to its bullet.
  const files = new Set(checkpointFiles(workspace).map(({ name }) => nameKey(name)));
  const keys = listed.map(nameKey);
  return {
    stale: listed.filter((name) => !files.has(nameKey(name))),
    repeated: listed.filter((name, position) => keys.indexOf(nameKey(name)) < position),
    // A bullet could not hold such a name.
    unlisted: checkpoints.filter(({ name }) => !/\*|[^ -~\u00a0-\uffff]/.test(name) && !keys.includes(nameKey(name))),
  };
}
