import { countedLines, type Extent } from '../../../platform/claude/memory-load.ts';
import type { Block, BlockKind, Heading, MarkdownDocument } from '../../../platform/markdown/document.ts';
import { anyContains, isBlank, joinLines, type LineRange, linesOf } from '../../../platform/markdown/lines.ts';
import { contentEnd } from '../add-entry.ts';
import { findCheckpointIndex } from '../checkpoint-index.ts';
import { findFooter } from '../footer.ts';
import { readPointerSentence } from '../pointers.ts';

/** The least that can be moved: one block, with the blank lines above it. */
export type Unit = {
  /**
   * An `unclosed` fence or comment swallows whatever follows it. A `pointer` is left by an earlier compression. A `part`
   * is a row of a large table, or an entry nested in a large list item.
   */
  readonly kind: BlockKind | 'pointer' | 'unclosed' | 'part';
  readonly blanks: readonly string[];
  readonly lines: readonly string[];
  /** Without the blank lines. */
  readonly weight: Extent;
  readonly heading?: Heading;
};

/** `top` is the text above the first section. A `pinned` stretch never moves. */
export type Rank = 'normal' | 'top' | 'pinned';

/** A section of MEMORY.md, or a stretch between sections. Together they hold every line, in order. */
export type Segment = LineRange & {
  readonly title: string;
  readonly rank: Rank;
  readonly heading?: Heading;
  /** What always stays: the heading, or all of a pinned segment. */
  readonly head: readonly string[];
  readonly units: readonly Unit[];
  /** The closing blank line, if there is one. */
  readonly tail: readonly string[];
  /** Of the head and tail. */
  readonly fixedWeight: Extent;
  readonly weight: Extent;
};

/** A longer paragraph is a list of plain lines, and may be cut between them. */
const MAX_PARAGRAPH_LINES = 12;
/** A table or list item over a third of the room would seldom stay whole, so its parts are weighed one by one. */
const MAX_WHOLE: Extent = { lines: 45, size: 5600 };
const SENTENCE_END = /[.!?:|。！？]\W{0,2}$/;

export function pointersOf({ units }: Segment): string[] {
  return units.flatMap(({ kind, lines }) => (kind === 'pointer' ? lines : []));
}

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
  const anyHeadingAt = new Map(headings.map((heading) => [heading.start, heading]));

  return starts.slice(0, -1).map((start, position): Segment => {
    const range = { start, end: starts[position + 1] ?? lines.length };
    const heading = headingAt.get(start);
    const isTop = start < (sections[0]?.start ?? Infinity);
    const rank = pinned.some((pin) => pin.start === start) ? 'pinned' : isTop ? 'top' : 'normal';
    const headEnd = rank === 'pinned' ? range.end : Math.min(heading?.end ?? start, range.end);
    const tailStart = range.end > headEnd && isBlank(lines[range.end - 1]) ? range.end - 1 : range.end;
    const units = splitBody(document, { start: headEnd, end: tailStart }, unitStarts);
    const textOf = (indexes: readonly number[]): string[] => indexes.map((index) => lines[index] ?? '');
    return {
      ...range,
      title: isTop ? '' : (heading?.title ?? ''),
      rank,
      heading,
      head: linesOf(lines, { start, end: headEnd }),
      units: units.map(({ kind, blanks, indexes }) => ({
        kind,
        blanks: textOf(blanks),
        lines: textOf(indexes),
        weight: weigh(indexes),
        heading: anyHeadingAt.get(indexes[0] ?? -1),
      })),
      tail: linesOf(lines, { start: tailStart, end: range.end }),
      fixedWeight: weigh([...indexesIn(start, headEnd), ...indexesIn(tailStart, range.end)]),
      weight: weigh(indexesIn(start, range.end)),
    };
  });
}

function indexesIn(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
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

function partStarts({ lines, literals }: MarkdownDocument, block: Block): number[] {
  const { kind, start, end } = block;
  if (kind !== 'table' && kind !== 'item') return [];
  if (end - start <= MAX_WHOLE.lines && linesOf(lines, block).join().length <= MAX_WHOLE.size) return [];
  if (kind === 'table') return indexesIn(start + 2, end);
  const depthOf = (index: number): number => /^\s+(?=(?:[-*+]|\d+[.)]) )/.exec(lines[index] ?? '')?.[0].length ?? 0;
  const nested = indexesIn(start + 1, end).filter((index) => depthOf(index) > 0 && !anyContains(literals, index));
  return nested.filter((index) => depthOf(index) <= depthOf(nested[0] ?? 0));
}

function findUnitStarts(document: MarkdownDocument): Map<number, Unit['kind']> {
  const { blocks, lines, unclosedFrom } = document;
  const starts = new Map<number, Unit['kind']>();
  for (const block of blocks) {
    const { kind, start, end } = block;
    starts.set(start, start === unclosedFrom ? 'unclosed' : kind);
    for (const index of partStarts(document, block)) starts.set(index, 'part');
    if (kind !== 'paragraph' || end - start <= MAX_PARAGRAPH_LINES) continue;
    const later = indexesIn(start + 1, end);
    const afterSentence = later.filter((index) => SENTENCE_END.test(lines[index - 1] ?? ''));
    const isProse = (afterSentence.length + 1) * MAX_PARAGRAPH_LINES >= end - start;
    const labelled = later.filter((index) => lines[index]?.startsWith('**'));
    for (const index of isProse ? [...afterSentence, ...labelled] : later) starts.set(index, kind);
  }
  return starts;
}

type UnitLines = { readonly kind: Unit['kind']; readonly blanks: number[]; readonly indexes: number[] };

function splitBody(
  { lines }: MarkdownDocument,
  range: LineRange,
  unitStarts: ReadonlyMap<number, Unit['kind']>,
): UnitLines[] {
  const units: UnitLines[] = [];
  let blanks: number[] = [];
  let kind: Unit['kind'] = 'paragraph';
  let isUnderSubheading = false;
  for (const index of indexesIn(range.start, range.end)) {
    const line = lines[index] ?? '';
    kind = unitStarts.get(index) ?? kind;
    isUnderSubheading ||= kind === 'heading';
    if (isBlank(line)) {
      blanks.push(index);
      continue;
    }
    const isPlainLine = (kind === 'paragraph' || (kind === 'item' && !unitStarts.has(index))) && /^\S/.test(line);
    const isPointer =
      isPlainLine &&
      (!isUnderSubheading || index === range.end - 1) &&
      readPointerSentence(line) &&
      /for details( \(.*\.md\))?$/.test(line);
    const last = units.at(-1);
    if (isPointer) units.push({ kind: 'pointer', blanks, indexes: [index] });
    else if (unitStarts.has(index) || !last || last.kind === 'pointer') units.push({ kind, blanks, indexes: [index] });
    else for (const member of [...blanks, index]) last.indexes.push(member);
    blanks = [];
  }
  if (blanks.length > 0) units.push({ kind: 'rule', blanks, indexes: [] });
  return units;
}
