import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { readFrontmatter } from '../../platform/markdown/frontmatter.ts';
import { anyContains, type LineRange, linesOf } from '../../platform/markdown/lines.ts';
import { findSections, headingAt, titleKey } from '../../platform/markdown/sections.ts';
import { MIRROR_MARK } from './goodvibes/log-entries.ts';

export type Part = LineRange & { readonly title: string };

/** Where the searched text of one note lies in its file. Lines are counted from 0. */
export type Outline = {
  readonly title?: string;
  /** The lines that say what the note is about. */
  readonly head: readonly number[];
  /** The other lines that are in no part: frontmatter, and headings with only headings below them. */
  readonly loose: readonly number[];
  readonly parts: readonly Part[];
};

/** A file is one `note`, a list of `entries` that each have a heading, or a plan of which only `learnings` count. */
export type Reading = 'note' | 'entries' | 'learnings';

export const LEARNINGS = /\b(learnings|lessons learn(ed|t)|retrospective|surprises (&|and) discoveries)\b/i;

/** A longer section is cut between its entries, so that a result cites the place and is short enough to read. */
const MAX_PART_LENGTH = 700;
const HEAD_FIELD = /^(name|title|description|summary|tags|keywords|aliases|topics?)$/i;
/** What Claude Code writes into every topic file. */
const BOOKKEEPING = /^\s*(metadata:\s*$|(node_type|originSessionId|modified):)/;

export function partsOf(document: MarkdownDocument): Part[] {
  const parts: Array<{ start: number; end: number; title: string; length: number }> = [];
  let title = '';
  for (const block of document.blocks.filter(({ kind }) => kind !== 'rule')) {
    const { length } = linesOf(document.lines, block).join('\n');
    const last = parts.at(-1);
    if (block.kind === 'heading') title = headingAt(document, block.start)?.title ?? '';
    const isBareHeading = last?.length === 0;
    if (last && block.kind !== 'heading' && (isBareHeading || last.length + length <= MAX_PART_LENGTH)) {
      Object.assign(last, { end: block.end, length: last.length + length });
    } else {
      parts.push({ start: block.start, end: block.end, title, length: block.kind === 'heading' ? 0 : length });
    }
  }
  return parts.filter(({ length }) => length > 0).map(({ start, end, title: own }) => ({ start, end, title: own }));
}

export function outlinesOf(text: string, reading: Reading): Outline[] {
  const document = parseMarkdown(text);
  const all = partsOf(document);
  const mirrors = text.includes(MIRROR_MARK) ? mirroredEntries(document) : [];
  const parts = all.filter((part) => !anyContains(mirrors, part.start) && !saysNothing(document, part));
  const covered = new Set(all.map(({ start }) => start));
  const bare = document.headings.map(({ start }) => start).filter((line) => !covered.has(line));
  if (reading === 'entries') return entryOutlines(document, parts, bare);

  const [first] = document.headings;
  const heading = first && (first.level === 1 || first.start === document.blocks[0]?.start) ? first : undefined;
  const fields = readFrontmatter(document.lines);
  const title = fields.title || heading?.title || fields.name || undefined;
  const { head, other } = frontmatterLines(document);
  if (heading) head.push(heading.start);
  if (reading === 'learnings') {
    const sections = findSections(document, LEARNINGS);
    const learnings = parts.filter((part) => LEARNINGS.test(titleKey(part.title)) || anyContains(sections, part.start));
    const loose = bare.filter((line) => anyContains(sections, line));
    return learnings.length > 0 ? [{ title, head, loose, parts: learnings }] : [];
  }
  const loose = [...other, ...bare.filter((line) => line !== heading?.start)];
  // A note with no body may still say all that it has to say in its description.
  const onlyHead = fields.description ? [{ start: 1, end: document.bodyStart - 1, title: '' }] : [];
  const shown = parts.length > 0 ? parts : onlyHead;
  return shown.length > 0 ? [{ title, head, loose, parts: shown }] : [];
}

function entryOutlines({ headings }: MarkdownDocument, parts: readonly Part[], bare: readonly number[]): Outline[] {
  const entries = [undefined, ...headings.filter(({ level }) => level <= 2)];
  return entries.flatMap((heading, index) => {
    const holds = (line: number): boolean =>
      line >= (heading?.start ?? 0) && line < (entries[index + 1]?.start ?? Infinity);
    const own = parts.filter(({ start }) => holds(start));
    // The file's own title is no entry's subject.
    const subject = heading?.level === 2 ? heading : undefined;
    const loose = bare.filter((line) => holds(line) && line !== subject?.start);
    return own.length > 0 ? [{ title: subject?.title, head: subject ? [subject.start] : [], loose, parts: own }] : [];
  });
}

function frontmatterLines({ lines, bodyStart }: MarkdownDocument): { head: number[]; other: number[] } {
  const sorted = { head: [] as number[], other: [] as number[] };
  let field = '';
  for (let at = 1; at < bodyStart - 1; at++) {
    const line = lines[at] ?? '';
    field = /^([\w-]+):/.exec(line)?.[1] ?? field;
    if (!BOOKKEEPING.test(line)) sorted[HEAD_FIELD.test(field) ? 'head' : 'other'].push(at);
  }
  return sorted;
}

/** The goodvibes log entries that only repeat a record. */
function mirroredEntries(document: MarkdownDocument): LineRange[] {
  return findSections(document, /^/).filter(
    (entry) => entry.heading.level === 2 && linesOf(document.lines, entry).includes(MIRROR_MARK),
  );
}

/** A template's empty section. */
function saysNothing({ lines }: MarkdownDocument, part: Part): boolean {
  return /^#.*\n\W*(none|not recorded)\W*$/i.test(linesOf(lines, part).join('\n'));
}
