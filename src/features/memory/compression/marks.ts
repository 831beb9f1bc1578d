import { isBlank } from '../../../platform/markdown/lines.ts';
import { shortHash } from '../../../platform/text/hash.ts';
import { readPointerSentence } from '../pointers.ts';

const EDGE_LENGTH = 14;
const BLANK = '_';

const hashOf = (text: string, length: number): string => shortHash(text).slice(7 - length, 7);

/**
 * Stands for a line that stayed in MEMORY.md: hashes of all of it, of its start and of its end, so that it can be found
 * after an edit too. A pointer is known by its file alone, and a blank line is spelled out.
 */
export function markOf(line: string): string {
  if (isBlank(line)) return BLANK + encodeURIComponent(line);
  const target = readPointerSentence(line);
  const text = target ? `${target.isPrivate}${target.name}` : line;
  return hashOf(text, 4) + hashOf(text.slice(0, EDGE_LENGTH), 2) + hashOf(text.slice(-EDGE_LENGTH), 2);
}

/** The blank line that a mark stands for, if it does. */
export function blankOf(mark: string): string | undefined {
  return mark.startsWith(BLANK) ? Buffer.from(mark.slice(1).replaceAll('%', ''), 'hex').toString() : undefined;
}

/** Lines with nothing in common still count a little: one that stands in another's place has replaced it. */
function likeness(mark: string, other: string | undefined): number {
  if (other === undefined) return -1;
  if (mark === other) return 100;
  return 1 + 10 * (Number(mark.slice(4, 6) === other.slice(4, 6)) + Number(mark.slice(6) === other.slice(6)));
}

/** For each of `marks`, where it is in `present` now, or -1. The order is kept, and an `undefined` matches nothing. */
export function alignMarks(marks: readonly string[], present: ReadonlyArray<string | undefined>): number[] {
  const width = present.length + 1;
  const best = new Int32Array((marks.length + 1) * width);
  const at = (row: number, column: number): number => best[row * width + column] ?? 0;
  for (const [row, mark] of marks.entries()) {
    for (const [column, other] of present.entries()) {
      const paired = at(row, column) + likeness(mark, other);
      best[(row + 1) * width + column + 1] = Math.max(paired, at(row, column + 1), at(row + 1, column));
    }
  }
  const found = marks.map(() => -1);
  for (let [row, column] = [marks.length, present.length]; row > 0 && column > 0; ) {
    if (at(row, column) === at(row, column - 1)) column--;
    else if (at(row, column) === at(row - 1, column)) row--;
    else found[--row] = --column;
  }
  return found;
}
