import type { Block, Heading, MarkdownDocument } from './document.ts';
import { plainText } from './inline.ts';
import { firstFrom, type LineRange, linesOf, trimRange } from './lines.ts';

/** A heading's lines and all that follow, up to the next heading of its level or above. */
export type Section = LineRange & { readonly heading: Heading; readonly body: LineRange };

export function sectionOf(document: MarkdownDocument, heading: Heading): Section {
  const { headings, lines } = document;
  let next = firstFrom(headings, heading.start + 1);
  while ((headings[next]?.level ?? 0) > heading.level) next++;
  const end = headings[next]?.start ?? lines.length;
  return { heading, start: heading.start, end, body: { start: heading.end, end } };
}

/** A title for matching: lower case, without emphasis, numbering, emoji or a closing colon. */
export function titleKey(title: string): string {
  return title
    .replace(/[*_`]/g, '')
    .replace(/^[^A-Za-z\u00c0-\u1fff\u3040-\ud7af]+/, '')
    .replace(/\s+/g, ' ')
    .replace(/ ?[:：]? ?$/, '')
    .toLowerCase();
}

export function findSections(document: MarkdownDocument, title: RegExp): Section[] {
  const headings = document.headings.filter((heading) => title.test(titleKey(heading.title)));
  return headings.map((heading) => sectionOf(document, heading));
}

export function findSection(document: MarkdownDocument, title: RegExp): Section | undefined {
  const heading = document.headings.find((candidate) => title.test(titleKey(candidate.title)));
  return heading && sectionOf(document, heading);
}

/** The nearest one that starts at the line or above it. */
export function headingAt({ headings }: MarkdownDocument, line: number): Heading | undefined {
  return headings[firstFrom(headings, line + 1) - 1];
}

export function titleOf(document: MarkdownDocument): Heading | undefined {
  return document.headings.find((heading) => heading.level === 1);
}

export function blocksIn(document: MarkdownDocument, range: LineRange): Block[] {
  return document.blocks.slice(firstFrom(document.blocks, range.start), firstFrom(document.blocks, range.end));
}

export function sourceOf(document: MarkdownDocument, range: LineRange): string {
  return linesOf(document.lines, trimRange(document.lines, range)).join('\n');
}

/** A paragraph's or list item's source, without its bullet and indentation. */
export function contentOf(document: MarkdownDocument, block: Block): string {
  const lines = linesOf(document.lines, block).map((line) => line.trim());
  const source = lines.join('\n').trim();
  if (block.kind === 'quote') return source.replace(/^[> ]+/gm, '');
  return block.kind === 'item' ? source.replace(/^(?:[-*+]|\d+[.)])\s*/, '') : source;
}

export function isProse(block: Block): boolean {
  return block.kind === 'paragraph' || block.kind === 'item' || block.kind === 'quote';
}

export function entriesIn(document: MarkdownDocument, range: LineRange): string[] {
  const entries = blocksIn(document, range).filter(isProse);
  return entries.map((block) => plainText(contentOf(document, block))).filter((entry) => entry !== '');
}

/** Lines outside frontmatter, code and comments, with their indexes. */
export function proseLines(document: MarkdownDocument): Array<{ readonly index: number; readonly line: string }> {
  const isLiteral = new Uint8Array(document.lines.length).fill(1, 0, document.bodyStart);
  for (const { start, end } of document.literals) isLiteral.fill(1, start, end);
  return document.lines.map((line, index) => ({ index, line })).filter(({ index }) => !isLiteral[index]);
}
