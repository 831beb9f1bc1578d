import type StringWidth from 'string-width';

// Latin, Greek, Cyrillic, punctuation and the symbols that we draw with: one column each, and no need to segment.
const NARROW = /^[ -~\u00a0-\u00ac\u00ae-\u02ff\u0370-\u0482\u2010-\u2027\u2190-\u2193\u2500-\u25fc\u2713\u276f]*$/;

let segmenter: Intl.Segmenter | undefined;
let measure: typeof StringWidth | undefined;
const knownWidths = new Map<string, number>();

/** What a person sees as single characters. */
export function graphemesOf(text: string): string[] {
  if (NARROW.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function graphemeWidth(grapheme: string): number {
  if (NARROW.test(grapheme)) return grapheme.length;
  // `require` defers the library's set-up, which takes longer than most commands.
  measure ??= (require('string-width') as { default: typeof StringWidth }).default;
  const width = knownWidths.get(grapheme) ?? measure(grapheme);
  knownWidths.set(grapheme, width);
  return width;
}

export function widthOf(text: string): number {
  return NARROW.test(text)
    ? text.length
    : graphemesOf(text).reduce((total, grapheme) => total + graphemeWidth(grapheme), 0);
}

/** The longest start of the text that fits. */
export function headOf(text: string, columns: number): string {
  // Segment only a bounded prefix, since real text never needs more code units than this for one column.
  const start = text.slice(0, Math.max(0, columns) * 16);
  if (NARROW.test(start.slice(0, columns + 1))) return start.slice(0, columns);
  let [head, width] = ['', 0];
  for (const grapheme of graphemesOf(start)) {
    width += graphemeWidth(grapheme);
    if (width > columns) break;
    head += grapheme;
  }
  return head;
}

export function truncate(text: string, columns: number): string {
  const head = headOf(text, columns);
  return head.length === text.length ? text : `${headOf(head, columns - 1)}${columns > 0 ? '…' : ''}`;
}

export function padTo(text: string, columns: number): string {
  return text + ' '.repeat(Math.max(0, columns - widthOf(text)));
}
