import { type Heading, type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import {
  contains,
  insertBlock,
  joinLines,
  type LineRange,
  linesOf,
  replaceLines,
  trimLines,
  trimRange,
} from '../../platform/markdown/lines.ts';
import { blocksIn, sectionOf } from '../../platform/markdown/sections.ts';
import { NOTES_SECTION, notesUnder } from '../checkpoints/bullet-notes.ts';
import { addEntry, contentEnd } from '../memory/add-entry.ts';
import { findCheckpointIndex } from '../memory/checkpoint-index.ts';

/** Blocks that mean something only together: a lead-in such as "Never:" with what follows, or a numbered list. */
type Passage = LineRange & { readonly hasLeadIn: boolean };

const LEAD_IN = /[:：][*_]*\s*$|^\*\*[^*]+\*\*\s*$/;
const NUMBERED = /^\s*\d+[.)]\s/;

/**
 * Our index with all that theirs adds. An entry stays under the same chain of headings, and counts as a repeat only
 * there. Checkpoint bullets are left to be made from the files.
 */
export function mergeIndexes(ours: MarkdownDocument, theirs: MarkdownDocument): readonly string[] {
  const source = parseMarkdown(joinLines(ownText(theirs, ours)));
  const areTitles = [ours, source].every(({ headings }) => headings.slice(1).every(({ level }) => level > 1));
  const sourcePaths = headingPaths(source, areTitles);
  return [undefined, ...source.headings].reduce((merged, heading) => {
    const paths = headingPaths(merged, areTitles);
    const find = (path: readonly string[]): Heading | undefined =>
      merged.headings.find((candidate) => paths.get(candidate)?.join('\n') === path.join('\n'));
    const path = (heading && sourcePaths.get(heading)) ?? [];
    const body = ownBody(source, heading);
    const same = heading && find(path);
    if (heading && !same) {
      const block = trimLines(linesOf(source.lines, { start: heading.start, end: body.end }));
      const at = placeFor(merged, heading, find(path.slice(0, -1)));
      return parseMarkdown(joinLines(insertBlock(merged.lines, at, block)));
    }
    const title = merged.headings[0]?.level === 1 && areTitles ? merged.headings[0] : undefined;
    return parseMarkdown(joinLines(withAdded(merged, ownBody(merged, same ?? title), source, body)));
  }, ours).lines;
}

/** Without the footer and the checkpoint index, and in a form that can stand in the middle of a file. */
function ownText(theirs: MarkdownDocument, ours: MarkdownDocument): string[] {
  const { lines, bodyStart, unclosedFrom } = theirs;
  const index = findCheckpointIndex(theirs);
  const isIndex = (line: number): boolean =>
    index !== undefined &&
    (line === index.start || line === index.resumeLine || index.bullets.some((bullet) => contains(bullet, line)));
  const frontmatter = lines.slice(0, bodyStart);
  const isKnown = frontmatter.every((line, at) => line === ours.lines[at]);
  const closing = unclosedFrom === undefined ? [] : [/`{3,}|~{3,}/.exec(lines[unclosedFrom] ?? '')?.[0] ?? '-->'];
  const text = [
    ...(isKnown ? [] : ['```yaml', ...frontmatter, '```']),
    ...lines.slice(0, contentEnd(theirs)).filter((_, line) => line >= bodyStart && !isIndex(line)),
    ...closing,
  ];
  const notes = index?.bullets.flatMap((bullet) => notesUnder(theirs, bullet)) ?? [];
  return notes.length > 0 ? addEntry(parseMarkdown(joinLines(text)), NOTES_SECTION, notes) : text;
}

/** Each heading with those above it. Numbers and symbols count, since "2024" and "✅" can be all that tells two apart. */
function headingPaths({ headings }: MarkdownDocument, areTitles: boolean): Map<Heading, string[]> {
  const keyOf = ({ level, title }: Heading): string => `${level} ${title.replace(/[*_`]|:$/g, '').toLowerCase()}`;
  let above: Heading[] = [];
  return new Map(
    headings.map((heading) => {
      above = [...above.filter(({ level }) => level < heading.level && !(areTitles && level === 1)), heading];
      return [heading, above.map(keyOf)];
    }),
  );
}

const endOf = (document: MarkdownDocument): number => document.unclosedFrom ?? contentEnd(document);

/** The text below a heading, or at the top, as far as the next heading of any level. */
function ownBody(document: MarkdownDocument, heading: Heading | undefined): LineRange {
  const start = heading?.end ?? document.bodyStart;
  const next = document.headings.find((candidate) => candidate.start >= start)?.start ?? Infinity;
  return { start, end: Math.max(start, Math.min(next, document.unclosedFrom ?? document.lines.length)) };
}

/** At the end of its parent, but above any heading there that it would fall under. */
function placeFor(ours: MarkdownDocument, { level }: Heading, parent: Heading | undefined): number {
  const { start, end } = parent ? sectionOf(ours, parent).body : { start: 0, end: Infinity };
  const higher = ours.headings.find((other) => other.start >= start && other.level > 1 && other.level < level);
  return trimRange(ours.lines, { start: 0, end: Math.min(end, higher?.start ?? end, endOf(ours)) }).end;
}

function passagesIn(document: MarkdownDocument, body: LineRange): Passage[] {
  const passages: Passage[] = [];
  for (const { kind, start, end } of blocksIn(document, body)) {
    const last = passages.at(-1);
    const hasLeadIn = kind === 'paragraph' && LEAD_IN.test(document.lines[end - 1] ?? '');
    const isNumbered = [last?.start ?? -1, start].every((line) => NUMBERED.test(document.lines[line] ?? ''));
    if (last && !hasLeadIn && (last.hasLeadIn || isNumbered)) passages.splice(-1, 1, { ...last, end });
    else passages.push({ start, end, hasLeadIn });
  }
  return passages;
}

function withAdded(ours: MarkdownDocument, body: LineRange, source: MarkdownDocument, theirs: LineRange): string[] {
  const textOf = ({ lines }: MarkdownDocument, range: LineRange): string => trimLines(linesOf(lines, range)).join('\n');
  const limit = Math.max(body.start, Math.min(body.end, endOf(ours)));
  const own = passagesIn(ours, { start: body.start, end: limit });
  const known = new Set(own.map((passage) => textOf(ours, passage)));
  const passages = passagesIn(source, theirs);
  const repeats = passages.filter((passage) => known.has(textOf(source, passage)));
  const added = trimLines(
    linesOf(source.lines, theirs).filter((_, at) => !repeats.some((repeat) => contains(repeat, theirs.start + at))),
  );
  if (added.length === 0) return [...ours.lines];
  // Below a lead-in of ours, their entries would seem to belong to it.
  const { end } = trimRange(ours.lines, { start: 0, end: own.find(({ hasLeadIn }) => hasLeadIn)?.start ?? limit });
  const continuesList =
    ours.blocks.find((block) => contains(block, end - 1))?.kind === 'item' && /^[-*+] /.test(added[0] ?? '');
  const gap = ours.lines[end]?.trim() ? [''] : [];
  return continuesList
    ? replaceLines(ours.lines, { start: end, end }, [...added, ...gap])
    : insertBlock(ours.lines, end, added);
}
