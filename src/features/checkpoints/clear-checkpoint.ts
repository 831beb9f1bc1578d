import type { DraftWorkspace, Edit, Outcome } from '../../core/workspace/workspace.ts';
import { type Checkpoint, readCheckpoints } from '../memory/read-checkpoints.ts';
import { isSameName } from './checkpoint-name.ts';
import { findCheckpoint, isStaleEntry } from './find-checkpoint.ts';
import { findIndexDrift } from './index-drift.ts';
import { detachTypedWords, indexCheckpoint, removeBullets } from './index-edits.ts';
import { returnSessionSections } from './migrate-sections.ts';

export function clearCheckpoint(query: string): Edit {
  return (workspace) => {
    if (isStaleEntry(workspace, query)) return removeStaleEntry(query)(workspace);
    const checkpoint = findCheckpoint(workspace, query);
    const { name } = checkpoint;
    const notes = removeFile(workspace, checkpoint);
    removeBullets(workspace, (listed) => isSameName(listed, name));
    return { description: `Cleared checkpoint "${name}"`, notes };
  };
}

export const clearAllCheckpoints: Edit<Outcome & { readonly count: number }> = (workspace) => {
  const checkpoints = readCheckpoints(workspace);
  const notes = checkpoints.flatMap((checkpoint) => removeFile(workspace, checkpoint));
  const { stale } = findIndexDrift(workspace);
  removeBullets(workspace, (name) => stale.includes(name));
  return { description: `Cleared ${checkpoints.length} checkpoint(s)`, notes, count: checkpoints.length };
};

function removeFile(workspace: DraftWorkspace, checkpoint: Checkpoint): string[] {
  detachTypedWords(workspace, checkpoint);
  const hadSections = returnSessionSections(workspace, checkpoint.path);
  workspace.files.remove(checkpoint.path);
  return hadSections ? [`The sections that "${checkpoint.name}" took from MEMORY.md are back there.`] : [];
}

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
