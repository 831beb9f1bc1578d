// Ink can wrap text, but it cannot say how many rows that took, which scrolling needs, or indent the later rows.
import { printable } from '../../../platform/text/printable.ts';
import { graphemesOf, headOf, widthOf } from '../../text-width.ts';
import { type Line, spansIn } from './line.ts';

/** The text as one row, with nothing in it that could steer the terminal. */
export function displayable(text: string): string {
  return printable(text).replaceAll('\t', '  ').replaceAll('\n', ' ');
}

/** One row of wrapped text. `start` is where its text begins in the source. */
type WrappedRow = { readonly indent: string; readonly text: string; readonly start: number };

/** Breaks displayable text at spaces where it can. A list item's later rows are indented under its text. */
export function* wrapRows(text: string, columns: number): Generator<WrappedRow> {
  const bulletWidth = /^[ +-]?\s*(?:[-*+] (?:\[.\] )?|\d+\. )?(?:[□✓│] )?/.exec(text)?.[0].length ?? 0;
  for (let start = 0; start === 0 || start < text.length; ) {
    const indent = ' '.repeat(start > 0 && bulletWidth < columns / 2 ? bulletWidth : 0);
    const room = columns - indent.length;
    const rest = text.slice(start);
    const head = headOf(rest, room) || (graphemesOf(rest.slice(0, 32))[0] ?? '');
    const space = head.length < rest.length ? rest.lastIndexOf(' ', head.length) : -1;
    const breaksAtSpace = space > 0 && widthOf(head.slice(0, space)) > room / 3;
    yield { indent, text: breaksAtSpace ? rest.slice(0, space) : head, start };
    start += breaksAtSpace ? space + 1 : Math.max(1, head.length);
  }
}

export type Page = { readonly lines: readonly Line[]; readonly offset: number; readonly hasMore: boolean };

/** The rows from `offset`, which is pulled back if it is past the end. Nothing below the page is wrapped. */
export function pageOf(lines: readonly Line[], columns: number, rows: number, offset = 0): Page {
  const wrapped: Line[] = [];
  for (const source of lines) {
    for (const { text, style, spans } of source.layOut?.(columns) ?? [source]) {
      for (const row of wrapRows(displayable(text), columns)) {
        if (wrapped.length === offset + rows) return { lines: wrapped.slice(offset), offset, hasMore: true };
        const rowSpans = spansIn(spans, row.start, row.start + row.text.length, row.indent.length);
        wrapped.push({ text: row.indent + row.text, style, spans: rowSpans });
      }
    }
  }
  const last = Math.max(0, wrapped.length - rows);
  return { lines: wrapped.slice(last), offset: last, hasMore: false };
}
