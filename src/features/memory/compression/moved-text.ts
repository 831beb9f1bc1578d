import { type LineRange, linesOf, removeBlock } from '../../../platform/markdown/lines.ts';
import { shortHash } from '../../../platform/text/hash.ts';

const OPENING = /^<!-- claude-ws:moved v([12]) (\w+) -->\s*$/;

/** The heading that stands for sections which went behind one pointer. */
export const GROUP_TITLE = 'More topics';
export const ORIGIN_NOTE =
  '> Moved here from MEMORY.md. Relative links in the moved text start from the memory folder.';

/** Lines that left MEMORY.md, or a mark for each line that stayed there. `repeated` are headings that are in both. */
export type Part =
  { readonly moved: readonly string[] } | { readonly stayed: readonly string[]; readonly repeated?: readonly string[] };

/** What one compression took from one section. Version 1 has no marks: its text stood where the pointer is. */
export type MovedBlock = LineRange & { readonly id: string; readonly version: number };

export const stayedLine = (id: string, marks: readonly string[]): string =>
  `<!-- claude-ws:stayed ${id} ${marks.join(' ')} -->`;
const repeatMark = (id: string): string => ` <!-- claude-ws:repeated ${id} -->`;
const formerLine = (id: string): string => `<!-- claude-ws:former-pointer ${id}`;
const endLine = (id: string): string => `<!-- claude-ws:end ${id} -->`;

/**
 * Marks text that came from MEMORY.md, so that it can go back exactly. Its own lines cannot forge the hash.
 * `formerPointer` is a pointer that was reworded. It is kept because somebody may have added to it.
 */
export function markAsMoved(parts: readonly Part[], formerPointer?: string): string[] {
  const id = shortHash(JSON.stringify(parts)).slice(0, 8);
  const body = parts.flatMap((part) =>
    'moved' in part
      ? part.moved
      : [stayedLine(id, part.stayed), ...(part.repeated ?? []).map((line) => line + repeatMark(id))],
  );
  const former = formerPointer === undefined ? [] : [formerLine(id), formerPointer, '-->'];
  return [`<!-- claude-ws:moved v2 ${id} -->`, ...former, ...body, '', endLine(id)];
}

/** Oldest first. */
export function findBlocks(lines: readonly string[]): MovedBlock[] {
  const blocks: MovedBlock[] = [];
  for (let start = 0; start < lines.length; start++) {
    const [, version, id] = OPENING.exec(lines[start] ?? '') ?? [];
    let last = start + 1;
    while (id && last < lines.length && lines[last]?.trim() !== endLine(id)) last++;
    if (!id || last >= lines.length) continue;
    blocks.push({ start, end: last + 1, id, version: Number(version) });
    start = last;
  }
  return blocks;
}

export function bodyOf(lines: readonly string[], { start, end, id }: MovedBlock): LineRange {
  const hasFormer = lines[start + 1] === formerLine(id) && lines[start + 3] === '-->';
  return { start: start + (hasFormer ? 4 : 1), end: lines[end - 2] === '' ? end - 2 : end - 1 };
}

export function readParts(lines: readonly string[], block: MovedBlock, range = bodyOf(lines, block)): Part[] {
  const opening = `<!-- claude-ws:stayed ${block.id} `;
  const parts: Array<{ moved: string[] } | { stayed: string[] }> = [];
  for (const line of linesOf(lines, range)) {
    const last = parts.at(-1);
    if (line.trimEnd().endsWith(repeatMark(block.id))) continue;
    if (line.startsWith(opening)) parts.push({ stayed: line.slice(opening.length).trim().split(' ').slice(0, -1) });
    else if (last && 'moved' in last) last.moved.push(line);
    else parts.push({ moved: [line] });
  }
  return parts;
}

export function movedLines(parts: readonly Part[]): string[] {
  return parts.flatMap((part) => ('moved' in part ? part.moved : []));
}

export function withoutBlocks(lines: readonly string[]): string[] {
  return findBlocks(lines).reduceRight((kept, range) => removeBlock(kept, range), [...lines]);
}
