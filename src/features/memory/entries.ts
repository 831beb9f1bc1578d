import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { anyContains, contains, type LineRange, linesOf, trimRange } from '../../platform/markdown/lines.ts';
import { findCheckpointIndex } from './checkpoint-index.ts';
import { findFooter } from './footer.ts';

/** A list item at any depth, with what is nested in it, or a paragraph. */
export type Entry = LineRange & {
  /** Its own words, without its bullet and its children. */
  readonly text: string;
  readonly isNested: boolean;
  readonly isItem: boolean;
};

const BULLET = /^(\s*)(?:[-*+]|\d+[.)])\s+/;

export function findEntries(document: MarkdownDocument): Entry[] {
  const { lines, literals } = document;
  const [index, footerLine = -1] = [findCheckpointIndex(document), findFooter(document)?.line];
  return document.blocks.flatMap((block) => {
    if ((block.kind !== 'item' && block.kind !== 'paragraph') || (index && contains(index, block.start))) return [];
    const end = contains(block, footerLine) ? footerLine : block.end;
    const starts: Array<{ start: number; indent: number }> = [];
    for (let line = block.start; line < end; line++) {
      const indent = line === block.start ? 0 : BULLET.exec(lines[line] ?? '')?.[1]?.length;
      if (indent !== undefined && (line === block.start || !anyContains(literals, line)))
        starts.push({ start: line, indent });
    }
    return starts.map(({ start, indent }, position) => {
      const own = linesOf(lines, { start, end: starts[position + 1]?.start ?? end });
      let next = position > 0 ? position + 1 : starts.length;
      while ((starts[next]?.indent ?? -1) > indent) next++;
      const text = own
        .map((line) => line.trim())
        .join(' ')
        .replace(BULLET, '')
        .trim();
      return {
        ...trimRange(lines, { start, end: starts[next]?.start ?? end }),
        text,
        isNested: position > 0,
        isItem: block.kind === 'item',
      };
    });
  });
}

/** Normalises a text, so that two entries which differ only in form compare as equal. */
export function comparable(text: string): string {
  return text
    .toLowerCase()
    .replace(/[*`\\]/g, '')
    .replace(/\s+/g, ' ')
    .replace(/\.$/, '')
    .trim();
}
