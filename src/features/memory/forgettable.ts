import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { anyContains, isBlank, type LineRange, linesOf, trimRange } from '../../platform/markdown/lines.ts';
import { type Entry, findEntries } from './entries.ts';

const BULLET = /^\s*(?:[-*+]|\d+[.)])\s+/;
/** Nobody wraps a line that is shorter than this. */
const MIN_WRAPPED_LENGTH = 60;

const indentOf = (line = ''): number => line.length - line.trimStart().length;

/**
 * The smallest pieces that can be forgotten alone. Markdown joins plain lines that follow each other, or a bullet, but
 * in notes each is usually a fact of its own. So they stay joined only where a sentence was wrapped.
 */
export function findForgettable(document: MarkdownDocument): Entry[] {
  const { lines, literals } = document;
  const continues = (line: number): boolean => {
    const [above = '', own = ''] = [lines[line - 1]?.trim(), lines[line]?.trim()];
    if (above === '' || /[.!?。！？][*_)"]*$/.test(above)) return false;
    return above.endsWith(',') || (above.length >= MIN_WRAPPED_LENGTH && /^\p{Ll}/u.test(own));
  };
  const entries = findEntries(document);
  return entries.flatMap((entry, position) => {
    const ownEnd = Math.min(entry.end, entries[position + 1]?.start ?? Infinity);
    const isItem = BULLET.test(lines[entry.start] ?? '');
    const belongs = (line: number): boolean =>
      isBlank(lines[line]) ||
      anyContains(literals, line) ||
      continues(line) ||
      (isItem && indentOf(lines[line]) > indentOf(lines[entry.start]));
    const starts = [entry.start];
    for (let line = entry.start + 1; line < entry.end; line++) if (!belongs(line)) starts.push(line);
    const piece = (range: LineRange): Entry => {
      const own = linesOf(lines, { start: range.start, end: Math.min(range.end, ownEnd) });
      const text = own.map((line) => line.trim()).join(' ');
      return { ...entry, ...trimRange(lines, range), text: text.replace(BULLET, '').trim() };
    };
    return starts.flatMap((start, at) => (start < ownEnd ? piece({ start, end: starts[at + 1] ?? entry.end }) : []));
  });
}

/** True for a line such as "Never do these:", without which the list below it would say the opposite. */
export function introducesAList({ lines }: MarkdownDocument, { text, start, end }: Entry): boolean {
  const next = lines.slice(end).find((line) => !isBlank(line));
  return !BULLET.test(lines[start] ?? '') && /[:：][*_]*$/.test(text) && BULLET.test(next ?? '');
}
