import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { nameSome } from '../../platform/text/phrases.ts';
import { type Checkpoint, checkpointFiles, readCheckpoints } from '../memory/read-checkpoints.ts';
import { checkpointName, isSameName } from './checkpoint-name.ts';
import { findIndexDrift } from './index-drift.ts';

export const NO_CHECKPOINTS = 'No saved checkpoints found.';

function answersTo(name: string, query: string): boolean {
  return (
    isSameName(name, query) || isSameName(name, checkpointName(query)) || isSameName(`checkpoint-${name}.md`, query)
  );
}

/** Only a whole name matches, because a partial match could clear the wrong checkpoint. */
export function findCheckpoint(workspace: Workspace, query: string): Checkpoint {
  const checkpoints = readCheckpoints(workspace);
  const checkpoint = checkpoints.find(({ name }) => answersTo(name, query));
  if (checkpoint) return checkpoint;
  const namesake = checkpointFiles(workspace).find(({ name }) => answersTo(name, query));
  if (namesake && workspace.files.read(namesake.path)) {
    throw new WsError('refused', `${namesake.file} is no checkpoint, and was left alone`);
  }
  const hint = checkpoints.length > 0 ? `Saved: ${nameSome(checkpoints, 20, ({ name }) => name)}.` : NO_CHECKPOINTS;
  throw new WsError('not-found', `There is no checkpoint "${query}"`, hint);
}

/** Whether the index lists the name but its file is gone. */
export function isStaleEntry(workspace: Workspace, query: string): boolean {
  return findIndexDrift(workspace).stale.some((name) => answersTo(name, query));
}
