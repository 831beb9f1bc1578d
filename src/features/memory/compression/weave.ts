import { isBlank, linesOf } from '../../../platform/markdown/lines.ts';
import { alignMarks, blankOf, markOf } from './marks.ts';
import type { Part } from './moved-text.ts';
import type { Segment } from './segments.ts';

/** A line or a section that is in MEMORY.md now. */
type Piece = {
  readonly mark: string;
  readonly blanks: readonly string[];
  readonly lines: readonly string[];
  /** It belongs to the piece above it, so nothing may come between them. */
  readonly isAttached: boolean;
  /** It is the pointer to the text that comes back. */
  readonly isPointer: boolean;
};

/** Puts moved text back among the lines of its section, each run after the line that it followed. */
export function weaveLines(
  parts: readonly Part[],
  body: readonly string[],
  isPointer: (line: string) => boolean,
): string[] {
  const pieces: Piece[] = [];
  let blanks: string[] = [];
  for (const line of body) {
    if (isBlank(line)) {
      blanks.push(line);
      continue;
    }
    pieces.push({
      mark: markOf(line),
      blanks,
      lines: [line],
      isAttached: /^[\s|]/.test(line),
      isPointer: isPointer(line),
    });
    blanks = [];
  }
  return [...weave(parts, pieces), ...blanks];
}

export const sectionMark = ({ heading }: Segment): string => markOf(`# ${heading?.title ?? ''}`);

/** Puts grouped sections back among the others. `group` is the section that points at them. */
export function weaveSections(
  parts: readonly Part[],
  lines: readonly string[],
  segments: readonly Segment[],
  group: Segment,
): string[] {
  const pieces = segments.map((segment) => ({
    mark: sectionMark(segment),
    blanks: [],
    lines: linesOf(lines, segment),
    isAttached: segment.rank === 'pinned' && segment.head.some((line) => line.startsWith('#')),
    isPointer: segment === group,
  }));
  return weave(parts, pieces);
}

function weave(parts: readonly Part[], pieces: readonly Piece[]): string[] {
  const marks = parts
    .flatMap((part) => ('stayed' in part ? part.stayed : []))
    .filter((mark) => blankOf(mark) === undefined);
  const places = alignMarks(
    marks,
    pieces.map(({ mark, isPointer }) => (isPointer && !marks.includes(mark) ? undefined : mark)),
  );
  const matched = new Set(places);
  const pointerAt = pieces.findIndex(({ isPointer }) => isPointer);
  /** By the piece that they go in front of. */
  const runs = new Map<number, string[]>();
  const formerBlanks = new Map<number, string[]>();
  let next = places.find((place) => place >= 0) ?? (pointerAt < 0 ? pieces.length : pointerAt);
  let blanks: string[] = [];
  let count = 0;
  for (const part of parts) {
    if ('moved' in part) runs.set(next, [...(runs.get(next) ?? []), ...part.moved]);
    for (const blank of 'stayed' in part ? part.stayed.map(blankOf) : []) {
      if (blank !== undefined) {
        blanks.push(blank);
        continue;
      }
      const place = places[count++] ?? -1;
      formerBlanks.set(place, blanks);
      blanks = [];
      if (place >= 0) for (next = place + 1; pieces[next]?.isAttached && !matched.has(next); ) next++;
    }
  }
  const blanksAbove = (piece: Piece, at: number): readonly string[] => {
    // The blank line above a pointer came with the pointer.
    if (!matched.has(at)) return piece.isPointer ? piece.blanks.slice(1) : piece.blanks;
    const former = formerBlanks.get(at) ?? [];
    const followsNewText = at > 0 && !matched.has(at - 1) && !pieces[at - 1]?.isPointer;
    return followsNewText && former.length === 0 && !runs.has(at) ? piece.blanks : former;
  };
  return [
    ...pieces.flatMap((piece, at) => [...(runs.get(at) ?? []), ...blanksAbove(piece, at), ...piece.lines]),
    ...(runs.get(pieces.length) ?? []),
  ];
}
