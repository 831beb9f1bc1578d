import type { DraftWorkspace } from '../../../core/workspace/workspace.ts';
import type { Extent } from '../../../platform/claude/memory-load.ts';
import { PLAIN_FORM } from '../../../platform/files/decode.ts';
import { linesOf } from '../../../platform/markdown/lines.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { requireMemory, writeMemory } from '../write-memory.ts';
import { chooseCuts } from './choose-cuts.ts';
import { ContextWriter, type Move } from './context-writer.ts';
import { layOut, pointerUnit, withPointer } from './layout.ts';
import { markOf } from './marks.ts';
import { GROUP_TITLE, type Part } from './moved-text.ts';
import { parentsIn, unitsOf } from './passages.ts';
import { pointersOf, type Segment, segmentMemory } from './segments.ts';
import { joinTopics, summarize, summaryLength } from './summary.ts';
import { sectionMark } from './weave.ts';

/** The part of the room that the titles of grouped sections may take. */
const GROUP_SHARE = 0.04;

export const isGroup = (segment: Segment): boolean => segment.title === GROUP_TITLE && pointersOf(segment).length > 0;

/** Moves text out of MEMORY.md until it should fit `target`, and leaves pointers. */
export function rewriteIndex(workspace: DraftWorkspace, target: Extent): Move[] {
  const document = requireMemory(workspace);
  const form = workspace.files.read(workspace.memoryPath)?.form ?? PLAIN_FORM;
  const segments = segmentMemory(document, form.lineEnd.length);
  const writer = new ContextWriter(workspace, document, form, segments.flatMap(pointersOf));
  const titleOf = (segment: Segment): string =>
    segment.title || (segments.some((other) => other.title) ? 'Overview' : 'More entries');
  const earlierGroup = segments.find(isGroup);
  const groupLength = Math.round(target.size * GROUP_SHARE);
  const sizes = new Map(segments.map((one) => [one, summaryLength(one) + writer.sentenceSize(titleOf(one))]));
  const costs = {
    target,
    pointerSize: (segment: Segment) => sizes.get(segment) ?? 0,
    group: { lines: earlierGroup ? 0 : 3, size: groupLength + writer.sentenceSize(GROUP_TITLE) + 20 },
  };
  const staying = segments.filter((segment) => !segment.title || segment === earlierGroup);
  const kept = chooseCuts(segments, costs, staying);

  const render = (segment: Segment): string[] => {
    const positions = kept.get(segment);
    if (!positions) return [];
    const whole = linesOf(document.lines, segment);
    return positions === 'whole' ? whole : cutSection(writer, segment, positions, titleOf(segment), whole);
  };
  const rendered = new Map(segments.map((segment) => [segment, render(segment)]));
  const members = segments.filter((segment) => !kept.has(segment));
  const last = members.at(-1);
  if (last) {
    const parts = joinParts(
      segments.map((one) => (kept.has(one) ? { stayed: [sectionMark(one)] } : { moved: linesOf(document.lines, one) })),
    );
    const titles = members.map(({ title }) => title);
    const { line, replaces } = writer.store({
      title: GROUP_TITLE,
      parts,
      whole: members.flatMap((member) => linesOf(document.lines, member)),
      pointers: earlierGroup ? pointersOf(earlierGroup) : [],
      summary: joinTopics(titles, groupLength) || plural(members.length, 'section'),
      summaryLength: groupLength,
    });
    const earlier = earlierGroup && rendered.get(earlierGroup);
    const level = Math.max(2, last.heading?.level ?? 2);
    if (!earlier) rendered.set(last, [`${'#'.repeat(level)} ${GROUP_TITLE}`, line, ...last.tail]);
    else if (replaces) earlier.splice(earlier.indexOf(replaces), 1, line);
    else earlier.splice(earlierGroup.head.length, 0, line);
  }
  writeMemory(workspace, [...rendered.values()].flat());
  return writer.moves;
}

function cutSection(
  writer: ContextWriter,
  segment: Segment,
  positions: readonly number[],
  title: string,
  whole: readonly string[],
): string[] {
  const stays = new Set(positions);
  const parents = parentsIn(segment);
  // Moved text would lose its meaning without the subheadings that stay, so the context file repeats them.
  const shared = new Set<number | undefined>();
  for (const position of segment.units.keys())
    for (let at = parents[position]; !stays.has(position) && at !== undefined; at = parents[at]) shared.add(at);
  const parts = segment.units.map(({ kind, blanks, lines }, position): Part => {
    if (!stays.has(position)) return { moved: [...blanks, ...lines] };
    const repeated = shared.has(position) && (lines.length === 1 || kind === 'table') ? lines.slice(0, 1) : [];
    return { stayed: [...blanks, ...lines].map(markOf), repeated };
  });
  const length = summaryLength(segment);
  const leaving = segment.units.filter((_, position) => !stays.has(position));
  const { line, replaces } = writer.store({
    title,
    parts: joinParts(parts),
    whole,
    pointers: pointersOf(segment),
    summary: summarize(leaving, title, length),
    summaryLength: length,
  });
  const units = unitsOf({ segment, positions });
  const pointer = pointerUnit(line);
  return layOut(
    segment,
    replaces
      ? units.map((unit) => (unit.lines[0] === replaces ? pointer : unit))
      : withPointer(segment, units, pointer),
  );
}

/** Joins neighbours of the same kind. */
function joinParts(parts: readonly Part[]): Part[] {
  const joined: Array<{ moved: string[] } | { stayed: string[]; repeated: string[] }> = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if ('moved' in part) {
      if (last && 'moved' in last) for (const line of part.moved) last.moved.push(line);
      else joined.push({ moved: [...part.moved] });
    } else if (last && 'stayed' in last) {
      last.stayed.push(...part.stayed);
      last.repeated.push(...(part.repeated ?? []));
    } else joined.push({ stayed: [...part.stayed], repeated: [...(part.repeated ?? [])] });
  }
  return joined;
}
