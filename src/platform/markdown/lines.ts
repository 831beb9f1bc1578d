/** Line indexes from 0; `end` is exclusive. */
export type LineRange = { readonly start: number; readonly end: number };

export function splitLines(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export function joinLines(lines: readonly string[]): string {
  return lines.length === 0 ? '' : `${lines.join('\n')}\n`;
}

export function isBlank(line: string | undefined): boolean {
  return line === undefined || line.trim() === '';
}

export function contains(range: LineRange, line: number): boolean {
  return line >= range.start && line < range.end;
}

/** The index of the first range that starts at the line or below it. `ranges` are in order. */
export function firstFrom(ranges: readonly LineRange[], line: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ranges[middle]?.start ?? 0) < line) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `ranges` must be in order and must not overlap. */
export function anyContains(ranges: readonly LineRange[], line: number): boolean {
  return line < (ranges[firstFrom(ranges, line + 1) - 1]?.end ?? 0);
}

export function linesOf(lines: readonly string[], range: LineRange): string[] {
  return lines.slice(range.start, range.end);
}

export function replaceLines(lines: readonly string[], range: LineRange, replacement: readonly string[]): string[] {
  return lines.slice(0, range.start).concat(replacement, lines.slice(range.end));
}

/** The range without the blank lines at its ends. */
export function trimRange(lines: readonly string[], range: LineRange): LineRange {
  let { start, end } = range;
  while (end > start && isBlank(lines[end - 1])) end--;
  while (start < end && isBlank(lines[start])) start++;
  return { start, end };
}

export function trimLines(lines: readonly string[]): string[] {
  return linesOf(lines, trimRange(lines, { start: 0, end: lines.length }));
}

/** Inserts lines with a blank line on each side, reusing the ones that are there. */
export function insertBlock(lines: readonly string[], at: number, block: readonly string[]): string[] {
  const before = isBlank(lines[at - 1]) ? [] : [''];
  const after = isBlank(lines[at]) ? [] : [''];
  return replaceLines(lines, { start: at, end: at }, [...before, ...block, ...after]);
}

/** Removes lines, and one blank line beside them if two would meet. */
export function removeBlock(lines: readonly string[], { start, end }: LineRange): string[] {
  if (!isBlank(lines[start - 1]) || !isBlank(lines[end])) return replaceLines(lines, { start, end }, []);
  const widened = end < lines.length ? { start, end: end + 1 } : { start: Math.max(0, start - 1), end };
  return replaceLines(lines, widened, []);
}
