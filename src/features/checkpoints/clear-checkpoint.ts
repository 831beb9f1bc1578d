import type { Edit, Outcome } from '../../core/workspace/workspace.ts';
import { readCheckpoints } from '../memory/read-checkpoints.ts';
import { isSameName } from './checkpoint-name.ts';
import { findCheckpoint, isStaleEntry } from './find-checkpoint.ts';
import { findIndexDrift } from './index-drift.ts';
import { indexCheckpoint, removeBullets } from './index-edits.ts';

export function clearCheckpoint(query: string): Edit {
  return (workspace) => {
    if (isStaleEntry(workspace, query)) return removeStaleEntry(query)(workspace);
    const { name, path } = findCheckpoint(workspace, query);
    workspace.files.remove(path);
    removeBullets(workspace, (listed) => isSameName(listed, name));
    return { description: `Cleared checkpoint "${name}"` };
  };
}

export const clearAllCheckpoints: Edit<Outcome & { readonly count: number }> = (workspace) => {
  const checkpoints = readCheckpoints(workspace);
  for (const { path } of checkpoints) workspace.files.remove(path);
  const { stale } = findIndexDrift(workspace);
  removeBullets(workspace, (name) => stale.includes(name));
  return { description: `Cleared ${checkpoints.length} checkpoint(s)`, count: checkpoints.length };
};

export function removeStaleEntry(query: string): Edit {
  return (workspace) => {
    const { stale } = findIndexDrift(workspace);
    removeBullets(workspace, (name) => stale.includes(name) && isSameName(name, query.replaceAll('/', '-')));
    return { description: 'Checkpoint file missing (cleaned up stale entry)' };
  };
}

export const repairCheckpointIndex: Edit = (workspace) => {
  const { stale, unlisted } = findIndexDrift(workspace);
  // Add before removing, because removing the last bullet would delete the section and lose its position.
  for (const checkpoint of unlisted.toReversed()) indexCheckpoint(workspace, checkpoint);
  removeBullets(workspace, (name, earlier) => stale.includes(name) || earlier.some((other) => isSameName(other, name)));
  return { description: 'Brought the checkpoint index in line with the files' };
};
