import { mkdirSync, rmdirSync } from 'node:fs';
import { cannotWrite, describeError, toWsError, WsError } from '../errors.ts';
import { isInside, resolveLinks } from '../files/paths.ts';
import { type Change, reversed, sameBytes } from './change.ts';
import type { EntryLabel, Journal, JournalEntry } from './journal.ts';
import { currentBytes, removeLeftovers, replaceFile } from './replace-file.ts';

export type ApplyOptions = {
  readonly journal: Journal;
  readonly now: Date;
  /** Folders made below this one get mode 0700. */
  readonly privateFolder: string;
};

/** Makes the whole change or none of it. The caller holds the lock. */
export function applyChange(change: Change, label: EntryLabel, options: ApplyOptions): JournalEntry {
  const { journal, now, privateFolder } = options;
  const entry = journal.begin(change, label, now);
  let made = 0;
  try {
    for (const folder of change.newFolders) makeFolder(folder, isInside(privateFolder, folder) ? 0o700 : 0o777);
    for (const edit of change.edits) {
      replaceFile(edit);
      made++;
    }
  } catch (error) {
    if (rollBack({ ...change, edits: change.edits.slice(0, made) })) {
      journal.discard(entry.id);
      throw error;
    }
    const hint = 'Every line is still in some file, and the next change will clean up.';
    throw new WsError('unwritable', `${toWsError(error).message}; the change is half made`, hint);
  }
  removeEmptyFolders(change.oldFolders);
  journal.finish(entry.id);
  return entry;
}

/** Finishes or rolls back each change that a crash interrupted, and says which. The caller holds the lock. */
export function recoverInterrupted(journal: Journal): string[] {
  const notices = journal.pending().map((entry) => {
    try {
      return `"${entry.description}" was interrupted; ${settle(journal, entry)}.`;
    } catch (error) {
      return `"${entry.description}" was interrupted and could not be settled: ${describeError(error)}`;
    }
  });
  for (const id of journal.ids('pending')) journal.setAside(id);
  return notices;
}

function settle(journal: Journal, entry: JournalEntry): string {
  const change = journal.changeOf(entry);
  for (const { path } of change.edits) removeLeftovers(resolveLinks(path));
  const isComplete =
    change.edits.length > 0 &&
    change.edits.every((edit) => sameBytes(currentBytes(edit.path, edit.offset), edit.after));
  if (!isComplete && rollBack(change)) {
    journal.discard(entry.id);
    return 'it has been rolled back';
  }
  if (isComplete) removeEmptyFolders(change.oldFolders);
  journal.finish(entry.id);
  return isComplete ? 'it has been finished' : 'its files were edited since, so they stay as they are';
}

/** Reverts a half-made change. It stops at a file that was edited since, so no copy of the old lines is deleted. */
function rollBack(change: Change): boolean {
  try {
    for (const edit of change.edits.toReversed()) {
      const current = currentBytes(edit.path, edit.offset);
      const isTorn = edit.offset !== undefined && current && edit.after?.subarray(0, current.length).equals(current);
      if (!sameBytes(current, edit.before)) replaceFile(reversed(isTorn ? { ...edit, after: current } : edit));
    }
  } catch {
    return false;
  }
  removeEmptyFolders(change.newFolders.toReversed());
  return true;
}

function makeFolder(folder: string, mode: number): void {
  try {
    mkdirSync(folder, { recursive: true, mode });
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

function removeEmptyFolders(folders: readonly string[]): void {
  for (const folder of folders) {
    try {
      rmdirSync(folder);
    } catch {
      // The folder is not empty, so leave it.
    }
  }
}
