import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { contains, isBlank, joinLines } from '../../platform/markdown/lines.ts';

export type Footer = { readonly line: number; readonly stated: number };

const COUNT = /((?<![a-z])Lines[*_]{0,2}:[*_]{0,2}\s*~?)(\d+)(\s*\/\s*200)(?!\d)/i;
const ON_ITS_OWN = /^[^a-z0-9]*Lines[^a-z]*$/i;

/** `Lines: X/200` on a line of its own, or anywhere in a closing paragraph such as `_Updated May 3 | Lines: 80/200_`. */
export function findFooter({ lines, blocks, bodyStart }: MarkdownDocument): Footer | undefined {
  const lastLine = lines.findLastIndex((line) => !isBlank(line));
  for (let line = lastLine; line >= bodyStart; line--) {
    const text = lines[line] ?? '';
    const count = COUNT.exec(text);
    if (!count) continue;
    const block = blocks.find((candidate) => contains(candidate, line));
    const isClosing = block?.kind === 'paragraph' && block.end > lastLine;
    if (block?.kind !== 'code' && (isClosing || ON_ITS_OWN.test(text))) return { line, stated: Number(count[2]) };
  }
  return undefined;
}

export function withFooterCount(document: MarkdownDocument, count: number): string {
  const footer = findFooter(document);
  const restate = (line: string): string => line.replace(COUNT, (_, label, __, limit) => `${label}${count}${limit}`);
  return joinLines(document.lines.map((line, index) => (index === footer?.line ? restate(line) : line)));
}

export function withoutFooterCount(text: string): string {
  return withFooterCount(parseMarkdown(text), 0);
}
