import type { TextProps } from 'ink';

export type Style = Pick<TextProps, 'bold' | 'dimColor' | 'color' | 'italic' | 'underline'>;

/** A styled part of a line. The spans of a line are in order, and do not overlap. */
export type Span = { readonly from: number; readonly to: number; readonly style: Style };

/** One line of a preview, before it is wrapped. */
export type Line = {
  readonly text: string;
  readonly style?: Style;
  readonly spans?: readonly Span[];
  /** What is drawn in its place. It is called only for a line that is reached, so a long file costs little. */
  readonly layOut?: (columns: number) => readonly Line[];
};

/** The spans within `from` and `to`, as they lie when that part of the text starts at `newStart`. */
export function spansIn(spans: readonly Span[] = [], from: number, to: number, newStart: number): Span[] {
  const moved = (position: number): number => Math.min(to, Math.max(from, position)) - from + newStart;
  return spans
    .filter((span) => span.to > from && span.from < to)
    .map((span) => ({ from: moved(span.from), to: moved(span.to), style: span.style }));
}

/** The pieces side by side as one line. A piece has a style or spans, not both. */
export function joinPieces(pieces: readonly Line[]): Line {
  const spans: Span[] = [];
  let text = '';
  for (const piece of pieces) {
    const own = piece.style ? [{ from: 0, to: piece.text.length, style: piece.style }] : piece.spans;
    spans.push(...spansIn(own, 0, piece.text.length, text.length));
    text += piece.text;
  }
  return { text, spans };
}
