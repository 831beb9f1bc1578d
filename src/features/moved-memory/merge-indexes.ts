import { type Heading, type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import {
  contains,
  insertBlock,
  joinLines,
  linesOf,
  replaceLines,
  trimLines,
  trimRange,
} from '../../platform/markdown/lines.ts';
import { blocksIn, titleKey } from '../../platform/markdown/sections.ts';
import { appendBlock, contentEnd } from '../memory/add-entry.ts';
import { findCheckpointIndex } from '../memory/checkpoint-index.ts';

/** Our index with all that theirs adds, section by section. Checkpoint bullets are left to be made from the files. */
export function mergeIndexes(ours: MarkdownDocument, theirs: MarkdownDocument): readonly string[] {
  const index = findCheckpointIndex(theirs);
  const isOurs = (line: number): boolean =>
    index !== undefined &&
    (line === index.start || line === index.resumeLine || index.bullets.some((bullet) => contains(bullet, line)));
  const source = parseMarkdown(joinLines(theirs.lines.slice(0, contentEnd(theirs)).filter((_, line) => !isOurs(line))));
  const starts = [...new Set([0, ...source.headings.map(({ start }) => start)])];
  return starts.reduce((merged, start, position) => {
    const heading = source.headings.find((candidate) => candidate.start === start);
    const body = { start: heading?.end ?? start, end: starts[position + 1] ?? source.lines.length };
    const known = new Set(merged.blocks.map((block) => linesOf(merged.lines, block).join('\n')));
    const repeats = blocksIn(source, body).filter((block) => known.has(linesOf(source.lines, block).join('\n')));
    const added = trimLines(
      linesOf(source.lines, body).filter((_, offset) => !repeats.some((block) => contains(block, body.start + offset))),
    );
    return parseMarkdown(joinLines(withAdded(merged, heading, heading ? linesOf(source.lines, heading) : [], added)));
  }, ours).lines;
}

function withAdded(
  ours: MarkdownDocument,
  heading: Heading | undefined,
  headingLines: readonly string[],
  added: readonly string[],
): readonly string[] {
  const { lines, headings, blocks } = ours;
  const keyOf = ({ level, title }: Heading): string => `${level} ${titleKey(title) || title}`;
  const same = heading && headings.find((candidate) => keyOf(candidate) === keyOf(heading));
  if (!same) return headingLines.length + added.length > 0 ? appendBlock(ours, [...headingLines, ...added]) : lines;
  if (added.length === 0) return lines;
  const next = headings.find(({ start }) => start > same.start)?.start ?? Infinity;
  const { end } = trimRange(lines, { start: same.start, end: Math.min(next, ours.unclosedFrom ?? contentEnd(ours)) });
  const continuesList =
    blocks.find((block) => contains(block, end - 1))?.kind === 'item' && /^[-*+] /.test(added[0] ?? '');
  return continuesList ? replaceLines(lines, { start: end, end }, added) : insertBlock(lines, end, added);
}
