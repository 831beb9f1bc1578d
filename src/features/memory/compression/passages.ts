import type { Segment, Unit } from './segments.ts';
import { type TitleKind, timeOf, titleKind } from './signals.ts';

/** Some units of one segment, by their positions in it. */
export type Passage = { readonly segment: Segment; readonly positions: readonly number[] };

/** A heading with all that is below it, or a dated list item. */
export type Topic = Passage & { readonly kind: TitleKind; readonly time?: number; readonly isItem?: boolean };

export const LINK_ENTRY = /^\s*[-*+] +\W{0,6}\[[^\]]+\]\([^:)]+\.md[#)]/;
const DATED_ITEM = /^[-*+] \W{0,4}(20\d\d.{0,24})/;

export const textOf = ({ lines }: Unit): string => lines.join('\n');

export function unitsOf({ segment, positions }: Passage): Unit[] {
  return positions.flatMap((position) => segment.units[position] ?? []);
}

export function wholeOf(segment: Segment): Passage {
  return { segment, positions: [...segment.units.keys()] };
}

/** The head of a large table, or the first line of a large list item. */
export const headsParts = ({ units }: Segment, position: number): boolean =>
  units[position]?.kind !== 'part' && units[position + 1]?.kind === 'part';

/** A line such as "Before a release:" or "**Staging**", which is a heading in all but form. */
export function isLeadIn({ kind, lines }: Unit): boolean {
  const last = lines.at(-1) ?? '';
  return kind === 'paragraph' && (/[:：]\**\s*$/.test(last) || (lines.length === 1 && /^\*\*[^*]+\*\*\s*$/.test(last)));
}

/** For each unit, the position of the subheading, lead-in or table head that it stands under. It cannot stay without that. */
export function parentsIn({ units }: Segment): Array<number | undefined> {
  const open: Array<{ readonly position: number; readonly level: number }> = [];
  let leadIn: number | undefined;
  let block: number | undefined;
  return units.map((unit, position) => {
    const { heading, kind } = unit;
    if (kind === 'part') return block;
    block = position;
    if (heading) while ((open.at(-1)?.level ?? 0) >= heading.level) open.pop();
    const isIntroduced =
      kind === 'paragraph' ? leadIn === position - 1 && !isLeadIn(unit) : !heading && kind !== 'rule';
    if (!isIntroduced) leadIn = undefined;
    const parent = leadIn ?? open.at(-1)?.position;
    if (heading) open.push({ position, level: heading.level });
    if (isLeadIn(unit)) leadIn = position;
    return parent;
  });
}

/** The segment itself, then its subsections and dated items in order. */
export function topicsIn(segment: Segment): Topic[] {
  const { units, title } = segment;
  const inner = units.flatMap(({ heading, kind, lines }, position): Topic[] => {
    if (!heading) {
      const time = kind === 'item' ? timeOf(DATED_ITEM.exec(lines[0] ?? '')?.[1] ?? '') : undefined;
      return time === undefined ? [] : [{ segment, positions: [position], kind: 'past', time, isItem: true }];
    }
    const positions = [position];
    for (let next = position + 1; next < units.length; next++) {
      if ((units[next]?.heading?.level ?? Infinity) <= heading.level) break;
      positions.push(next);
    }
    return [{ segment, positions, kind: titleKind(heading.title), time: timeOf(heading.title) }];
  });
  const isLog = inner.filter(({ time }) => time !== undefined).length > Math.max(2, inner.length / 2);
  const kind = titleKind(title);
  return [{ ...wholeOf(segment), kind: kind === 'plain' && isLog ? 'past' : kind, time: timeOf(title) }, ...inner];
}

/** Entries of the same day are told apart by the direction in which the log grows. */
export function newestFirst(topics: readonly Topic[]): Topic[] {
  const dated = topics.filter(({ time }) => time !== undefined);
  const growsDown = (dated[0]?.time ?? 0) <= (dated.at(-1)?.time ?? 0);
  return (growsDown ? dated.toReversed() : dated).sort((left, right) => (right.time ?? 0) - (left.time ?? 0));
}
