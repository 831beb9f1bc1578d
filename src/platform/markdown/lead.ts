import { type MarkdownDocument, parseMarkdown } from './document.ts';
import { readFrontmatter } from './frontmatter.ts';
import { plainText } from './inline.ts';
import type { LineRange } from './lines.ts';
import { blocksIn, contentOf, isProse, titleOf } from './sections.ts';

const TITLE_WINDOW = 2000;

export function leadIn(document: MarkdownDocument, range: LineRange): string | undefined {
  for (const block of blocksIn(document, range).filter(isProse)) {
    const text = plainText(contentOf(document, block));
    if (text) return text;
  }
  return undefined;
}

/** What a document calls itself, read from its start only. */
export function findTitle(text: string): string | undefined {
  const document = parseMarkdown(text.slice(0, TITLE_WINDOW));
  const heading = titleOf(document) ?? document.headings[0];
  const { title, name } = readFrontmatter(document.lines);
  return (heading && plainText(heading.title)) || title || name || leadIn(document, { start: 0, end: Infinity });
}
