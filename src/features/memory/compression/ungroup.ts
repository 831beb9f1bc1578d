import type { DraftWorkspace } from '../../../core/workspace/workspace.ts';
import { parseMarkdown } from '../../../platform/markdown/document.ts';
import {
  contains,
  isBlank,
  joinLines,
  type LineRange,
  linesOf,
  replaceLines,
} from '../../../platform/markdown/lines.ts';
import { requireMemory, writeMemory } from '../write-memory.ts';
import { markOf } from './marks.ts';
import { bodyOf, findBlocks, type MovedBlock, type Part, readParts, stayedLine } from './moved-text.ts';
import { isGroup } from './rewrite-index.ts';
import { type Segment, segmentMemory } from './segments.ts';
import { weaveSections } from './weave.ts';

/** A section in the group's file. */
export type GroupedSection = LineRange & { readonly title: string; readonly block: MovedBlock };

export function groupedSections(lines: readonly string[], level: number): GroupedSection[] {
  return findBlocks(lines).flatMap((block) => {
    const body = bodyOf(lines, block);
    const own = linesOf(lines, body);
    const headings = parseMarkdown(joinLines(own)).headings.filter((heading) => heading.level <= level);
    const marks = own.flatMap((line, at) => (line.startsWith(`<!-- claude-ws:stayed ${block.id} `) ? [at] : []));
    const ends = [...headings.map(({ start }) => start), ...marks, own.length].sort((left, right) => left - right);
    return headings.map(({ start, title }) => {
      const end = ends.find((at) => at > start) ?? own.length;
      return { start: body.start + start, end: body.start + end, title, block };
    });
  });
}

/** The lines of MEMORY.md with these sections back in their places. The group's own section is still among them. */
export function withSections(lines: readonly string[], parts: readonly Part[]): string[] {
  const segments = segmentMemory(parseMarkdown(joinLines(lines)), 1);
  const group = segments.find(isGroup);
  if (!group) return [...lines];
  // The last section of a file has no closing blank line, and needs one if another has been added since.
  const last = parts.at(-1);
  const needsBlank = last && 'moved' in last && group.tail.length > 0 && !isBlank(last.moved.at(-1));
  return weaveSections(needsBlank ? [...parts, { moved: [''] }] : parts, lines, segments, group);
}

/** Takes one section out of the group's file, whose lines are given, and puts it back into MEMORY.md. */
export function ungroup(
  workspace: DraftWorkspace,
  path: string,
  lines: readonly string[],
  section: GroupedSection,
): void {
  const { block, title } = section;
  const body = bodyOf(lines, block);
  const marksIn = (range: LineRange): Part[] => readParts(lines, block, range).filter((part) => 'stayed' in part);
  const text = linesOf(lines, section);
  const parts = [
    ...marksIn({ start: body.start, end: section.start }),
    { moved: isBlank(text.at(-1)) || !contains(body, section.end) ? text : [...text, ''] },
    ...marksIn({ start: section.end, end: body.end }),
  ];
  writeMemory(workspace, withSections(requireMemory(workspace).lines, parts));
  const mark = block.version > 1 ? [stayedLine(block.id, [markOf(`# ${title}`)])] : [];
  workspace.files.write(path, joinLines(replaceLines(lines, section, mark)));
}

export const levelOf = ({ heading }: Segment): number => heading?.level ?? 2;
