import { isLog } from '../files/paths.ts';

/** What a file had besides its bytes, for when it has to be made again. */
export type FileTraits = {
  readonly mode?: number;
  readonly modifiedAt?: number;
  /** The target, when the file was a symlink. */
  readonly link?: string;
};

export type FileEdit = {
  readonly path: string;
  /** What the edit expects to find; `null` for no file. */
  readonly before: Buffer | null;
  /** `null` removes the file. */
  readonly after: Buffer | null;
  readonly traits?: FileTraits;
  /** Set for a log: `before` and `after` are only what follows this many bytes, which stay. */
  readonly offset?: number;
};

export type Change = {
  /** In the order in which they are safe to make. */
  readonly edits: readonly FileEdit[];
  /** Parents first. */
  readonly newFolders: readonly string[];
  /** Removed only when empty, children first. */
  readonly oldFolders: readonly string[];
};

export function isEmptyChange(change: Change): boolean {
  return change.edits.length + change.newFolders.length + change.oldFolders.length === 0;
}

export function sameBytes(left: Buffer | null, right: Buffer | null): boolean {
  return left === null || right === null ? left === right : left.equals(right);
}

/** New copies are written before old ones go, so that every line is in some file at every moment. */
export function inSafeOrder(edits: readonly FileEdit[]): FileEdit[] {
  const rank = ({ before, after }: FileEdit): number => {
    if (before === null) return 0;
    if (after === null) return 4;
    if (after.subarray(0, before.length).equals(before)) return 1;
    return after.length >= before.length ? 2 : 3;
  };
  return edits.toSorted((left, right) => rank(left) - rank(right));
}

export function reversed(edit: FileEdit): FileEdit {
  return { ...edit, before: edit.after, after: edit.before };
}

/** For a log that only grew or shrank, keeps just the part that differs, so the whole file is not journaled. */
export function asTailEdit(edit: FileEdit): FileEdit {
  const { path, before, after } = edit;
  if (!isLog(path) || !before || !after) return edit;
  const offset = Math.min(before.length, after.length);
  const isTail = before.subarray(0, offset).equals(after.subarray(0, offset));
  return isTail ? { path, offset, before: before.subarray(offset), after: after.subarray(offset) } : edit;
}
