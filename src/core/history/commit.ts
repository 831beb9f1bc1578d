import { join } from 'node:path';
import { applyChange, recoverInterrupted } from '../../platform/changes/apply.ts';
import { type Change, isEmptyChange } from '../../platform/changes/change.ts';
import { Draft } from '../../platform/changes/draft.ts';
import { type EntryLabel, Journal } from '../../platform/changes/journal.ts';
import { withLock } from '../../platform/changes/lock.ts';
import { WsError } from '../../platform/errors.ts';
import { unwritableState } from '../../platform/files/state-folder.ts';
import { userFolder } from '../../platform/host.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import type { Edit, Outcome, Workspace } from '../workspace/workspace.ts';

export type Planned<Result extends Outcome = Outcome> = { readonly change: Change; readonly outcome: Result };

export type Committed<Result extends Outcome = Outcome> = Planned<Result> & {
  /** The journal entry; absent when there was nothing to change. */
  readonly id?: number;
  /** One line for each change that a crash interrupted, saying whether it was finished or rolled back. */
  readonly recovered: readonly string[];
};

export type CommitOptions = { readonly kind?: EntryLabel['kind']; readonly lockWaitMs?: number };

/** The cause of a refused undo. The change is marked in the journal, so that the next undo can go past it. */
export class StuckUndo {
  constructor(readonly id: number) {}
}

const MAX_ATTEMPTS = 20;

export function journalOf(workspace: Workspace): Journal {
  return new Journal(join(workspace.stateFolder, 'journal'));
}

/** Works out what an edit would change, without writing anything. */
export async function planEdit<Result extends Outcome>(
  workspace: Workspace,
  edit: Edit<Result>,
): Promise<Planned<Result>> {
  const files = new Draft(workspace.disk, workspace.now);
  const outcome = await edit({ ...workspace, files });
  // What an edit says of itself often quotes the note, and is both shown and kept in the history.
  const notes = outcome.notes && { notes: outcome.notes.map((note) => maskSecrets(note)) };
  return { change: files.toChange(), outcome: { ...outcome, description: maskSecrets(outcome.description), ...notes } };
}

/** The one way in which a user's files are changed. If one changes under us, the edit is planned again. */
export async function commitEdit<Result extends Outcome & Pick<EntryLabel, 'undoes' | 'alsoUndoes'>>(
  workspace: Workspace,
  edit: Edit<Result>,
  { kind = 'change', lockWaitMs = 30_000 }: CommitOptions = {},
): Promise<Committed<Result>> {
  const { host, settings } = workspace;
  const privateFolder = userFolder(host, 'state');
  const unwritable = unwritableState(host, workspace.stateFolder);
  if (unwritable) throw unwritable;
  // One lock for all projects, since they can share a memory folder and do share Claude Code's settings.
  return withLock(privateFolder, lockWaitMs, async () => {
    const journal = journalOf(workspace);
    const recovered = recoverInterrupted(journal);
    for (const line of journal.damaged) workspace.problems.add(line);
    for (let attempt = 1; ; attempt++) {
      const { change, outcome } = await planEdit(workspace, edit).catch((error) => {
        if (error instanceof WsError && error.cause instanceof StuckUndo) journal.markStuck(error.cause.id);
        throw error;
      });
      if (isEmptyChange(change)) return { change, outcome, recovered };
      const { description, undoes, alsoUndoes } = outcome;
      const label = { description, undoes, alsoUndoes, kind: undoes === undefined ? kind : 'undo' };
      try {
        const { id } = applyChange(change, label, { journal, now: host.now(), privateFolder });
        journal.prune(settings['history.keepDays'], host.now());
        for (const line of journal.damaged) workspace.problems.add(line);
        return { change, outcome, id, recovered };
      } catch (error) {
        if (!(error instanceof WsError && error.code === 'conflict') || attempt === MAX_ATTEMPTS) throw error;
      }
    }
  });
}
