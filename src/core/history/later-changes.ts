import type { Change } from '../../platform/changes/change.ts';
import type { HistoryItem } from './history.ts';

/** The changes after this one that are still in effect, newest first. A later change and its undo cancel out. */
export function laterChanges(history: readonly HistoryItem[], id: number): HistoryItem[] {
  return history.filter((item) => item.id > id && !item.undone && (item.undoes ?? 0) < id);
}

/** The automatic ones of `later` that touch these files, or the files of another such change. Newest first. */
export function automaticChangesOver(later: readonly HistoryItem[], files: readonly string[]): HistoryItem[] {
  const touched = new Set(files);
  const over: HistoryItem[] = [];
  for (const item of later.toReversed()) {
    if (item.kind !== 'automatic' || !item.files.some((path) => touched.has(path))) continue;
    for (const path of item.files) touched.add(path);
    over.unshift(item);
  }
  return over;
}

function linesOnlyIn(one: Buffer | null, other: Buffer | null): Set<string> {
  const linesOf = (bytes: Buffer | null): string[] => bytes?.toString('latin1').split(/\s*[\r\n]\s*/) ?? [];
  const known = new Set(linesOf(other));
  return new Set(linesOf(one).filter((line) => line !== '' && !known.has(line)));
}

/**
 * The file from which `later` moved a line that `change` had added, as compressing and archiving do.
 * An undo would find nothing to take out there, and the line would live on elsewhere.
 */
export function movedFrom(change: Change, later: Change): string | undefined {
  return change.edits.find(({ path, before, after }) => {
    const same = later.edits.find((edit) => edit.path === path);
    if (!same) return false;
    const added = linesOnlyIn(after, before);
    const taken = [...linesOnlyIn(same.before, same.after)].filter((line) => added.has(line));
    return later.edits.some((edit) => {
      const gained = edit === same || taken.length === 0 ? undefined : linesOnlyIn(edit.after, edit.before);
      return taken.some((line) => gained?.has(line));
    });
  })?.path;
}
