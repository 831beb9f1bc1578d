import { countedLines, type Extent } from '../../../platform/claude/memory-load.ts';
import type { BlockKind, Heading, MarkdownDocument } from '../../../platform/markdown/document.ts';
import { isBlank, joinLines, type LineRange, linesOf } from '../../../platform/markdown/lines.ts';
import { titleKey } from '../../../platform/markdown/sections.ts';
import { contentEnd } from '../add-entry.ts';
import { findCheckpointIndex } from '../checkpoint-index.ts';
import { findFooter } from '../footer.ts';
import { readPointerSentence } from '../pointers.ts';

/** The least that can be moved: one block, with the blank lines above it. */
export type Unit = { readonly kind: BlockKind; readonly lines: readonly string[]; readonly weight: Extent };

/** `top` is the text above the first section. It and `last` move only when nothing else can. */
export type Rank = 'normal' | 'top' | 'last' | 'pinned';

/** A section of MEMORY.md, or a stretch between sections. Together they hold every line, in order. */
export type Segment = LineRange & {
  readonly title: string;
  readonly rank: Rank;
  /** What always stays: the heading, or all of a pinned segment. */
  readonly head: readonly string[];
  readonly units: readonly Unit[];
  /** Pointers that an earlier compression left here. */
  readonly pointers: readonly string[];
  /** The closing blank line, if there is one. */
  readonly tail: readonly string[];
  /** Of the head, pointers and tail. */
  readonly fixedWeight: Extent;
};

const MOVES_LAST = /^(quick ?ref(erence)?|corrections)\b/;
/** A longer paragraph is a list of plain lines, and may be cut between them. */
const MAX_PARAGRAPH_LINES = 20;

export function sum(extents: readonly Extent[]): Extent {
  let [lines, size] = [0, 0];
  for (const extent of extents) [lines, size] = [lines + extent.lines, size + extent.size];
  return { lines, size };
}

/** `lineEndSize` is 2 where a CR counts towards the size. */
export function segmentMemory(document: MarkdownDocument, lineEndSize: number): Segment[] {
  const { lines, headings } = document;
  const sizes = new Map(countedLines(joinLines(lines), document).map(({ index, text }) => [index, text.length]));
  const weigh = (indexes: readonly number[]): Extent => {
    const counted = indexes.flatMap((index) => sizes.get(index) ?? []);
    return { lines: counted.length, size: counted.reduce((total, size) => total + size + lineEndSize, 0) };
  };
  const pinned = pinnedRanges(document);
  const title = headings[0]?.level === 1 ? headings[0] : undefined;
  const others = headings.filter(
    (heading) => heading !== title && !pinned.some(({ start }) => start === heading.start),
  );
  const level = Math.max(
    2,
    others.reduce((least, heading) => Math.min(least, heading.level), 6),
  );
  const sections = others.filter((heading) => heading.level <= level);
  const headingAt = new Map([...(title ? [title] : []), ...sections].map((heading) => [heading.start, heading]));
  const cuts = new Set([0, lines.length, ...headingAt.keys(), ...pinned.flatMap(({ start, end }) => [start, end])]);
  const starts = [...cuts].sort((left, right) => left - right);
  const unitStarts = findUnitStarts(document);

  return starts.slice(0, -1).map((start, position): Segment => {
    const range = { start, end: starts[position + 1] ?? lines.length };
    const heading = headingAt.get(start);
    const isTop = start < (sections[0]?.start ?? Infinity);
    const rank = pinned.some((pin) => pin.start === start) ? 'pinned' : rankOf(heading, isTop);
    const headEnd = rank === 'pinned' ? range.end : Math.min(heading?.end ?? start, range.end);
    const tailStart = range.end > headEnd && isBlank(lines[range.end - 1]) ? range.end - 1 : range.end;
    const { units, pointers } = splitBody(document, { start: headEnd, end: tailStart }, unitStarts);
    const textOf = (indexes: readonly number[]): string[] => indexes.map((index) => lines[index] ?? '');
    return {
      ...range,
      title: isTop ? '' : (heading?.title ?? ''),
      rank,
      head: linesOf(lines, { start, end: headEnd }),
      units: units.map(({ kind, indexes }) => ({ kind, lines: textOf(indexes), weight: weigh(indexes) })),
      pointers: textOf(pointers),
      tail: linesOf(lines, { start: tailStart, end: range.end }),
      fixedWeight: weigh([...indexesIn(start, headEnd), ...pointers, ...indexesIn(tailStart, range.end)]),
    };
  });
}

function indexesIn(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}

function rankOf(heading: Heading | undefined, isTop: boolean): Rank {
  if (isTop) return 'top';
  return !heading || MOVES_LAST.test(titleKey(heading.title)) ? 'last' : 'normal';
}

function pinnedRanges(document: MarkdownDocument): LineRange[] {
  const footer = findFooter(document);
  const end = contentEnd(document);
  const footerRange =
    footer &&
    (footer.line >= end ? { start: end, end: document.lines.length } : { start: footer.line, end: footer.line + 1 });
  const ranges = [{ start: 0, end: document.bodyStart }, findCheckpointIndex(document), footerRange];
  return ranges.flatMap((range) => (range && range.end > range.start ? [range] : []));
}

function findUnitStarts({ blocks }: MarkdownDocument): Map<number, BlockKind> {
  const starts = new Map<number, BlockKind>();
  for (const { kind, start, end } of blocks) {
    const isPlainList = kind === 'paragraph' && end - start > MAX_PARAGRAPH_LINES;
    for (const index of isPlainList ? indexesIn(start, end) : [start]) starts.set(index, kind);
  }
  return starts;
}

type Body = {
  readonly units: Array<{ readonly kind: BlockKind; readonly indexes: number[] }>;
  readonly pointers: number[];
};

function splitBody({ lines }: MarkdownDocument, range: LineRange, unitStarts: ReadonlyMap<number, BlockKind>): Body {
  const body: Body = { units: [], pointers: [] };
  let blanks: number[] = [];
  let kind: BlockKind = 'paragraph';
  let isUnderSubheading = false;
  for (const index of indexesIn(range.start, range.end)) {
    const line = lines[index] ?? '';
    kind = unitStarts.get(index) ?? kind;
    isUnderSubheading ||= kind === 'heading';
    const isPlainLine = (kind === 'paragraph' || (kind === 'item' && !unitStarts.has(index))) && /^\S/.test(line);
    if (isBlank(line)) {
      blanks.push(index);
    } else if (
      isPlainLine &&
      (!isUnderSubheading || index === range.end - 1) &&
      readPointerSentence(line) &&
      /for details( \(.*\.md\))?$/.test(line)
    ) {
      body.pointers.push(index);
      blanks = [];
    } else {
      if (unitStarts.has(index) || body.units.length === 0) body.units.push({ kind, indexes: [] });
      for (const member of [...blanks, index]) body.units.at(-1)?.indexes.push(member);
      blanks = [];
    }
  }
  if (blanks.length > 0) body.units.push({ kind: 'rule', indexes: blanks });
  return body;
}
