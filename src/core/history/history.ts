import type { Change } from '../../platform/changes/change.ts';
import { type DiffLine, diffChange } from '../../platform/changes/diff.ts';
import type { Journal, JournalEntry } from '../../platform/changes/journal.ts';
import { WsError } from '../../platform/errors.ts';
import { displayPath, type Workspace } from '../workspace/workspace.ts';
import { journalOf } from './commit.ts';

export type HistoryItem = Pick<JournalEntry, 'id' | 'at' | 'kind' | 'description' | 'undoes'> & {
  readonly undone: boolean;
  readonly files: readonly string[];
};

/** Newest first. An undo that was itself undone no longer counts. */
export function readHistory(workspace: Workspace): HistoryItem[] {
  const journal = journalOf(workspace);
  const undone = new Set<number>();
  const items = (workspace.problems.attempt(() => journal.entries()) ?? []).toReversed().map((entry) => {
    const { id, at, kind, description, undoes, alsoUndoes = [], edits } = entry;
    if (undoes !== undefined && !undone.has(id)) for (const target of [undoes, ...alsoUndoes]) undone.add(target);
    return { id, at, kind, description, undoes, undone: undone.has(id), files: edits.map(({ path }) => path) };
  });
  for (const line of journal.damaged) workspace.problems.add(line);
  return items;
}

export function findEntry(journal: Journal, id: number): JournalEntry {
  const entry = journal.entry(id);
  if (entry) return entry;
  throw new WsError('not-found', `There is no change ${id}`, 'Run "claude-ws history" to see them.');
}

export function diffOf(workspace: Workspace, change: Change): DiffLine[] {
  const legacyEncoding = workspace.settings['files.legacyEncoding'];
  return diffChange(change, { displayPath: (path) => displayPath(workspace, path), legacyEncoding });
}

export function diffOfEntry(workspace: Workspace, id: number): DiffLine[] {
  const journal = journalOf(workspace);
  return diffOf(workspace, journal.changeOf(findEntry(journal, id)));
}
