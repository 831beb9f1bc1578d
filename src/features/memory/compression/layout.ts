import type { Extent } from '../../../platform/claude/memory-load.ts';
import { type Segment, sum, type Unit } from './segments.ts';

/** A bullet or a `#` heading starts a new block wherever it stands, so the blank line above it can be saved. */
function needsBlank(above: Unit | undefined, unit: Unit): boolean {
  if (!above || above.kind === 'heading' || unit.kind === 'part') return false;
  if (above.kind === 'html') return true;
  if (unit.kind === 'item') return above.kind !== 'item' && !/^[-*+] +\S/.test(unit.lines[0] ?? '');
  return !(unit.kind === 'heading' && unit.lines.length === 1);
}

export function pointerUnit(line: string): Unit {
  return { kind: 'pointer', blanks: [], lines: [line], weight: { lines: 1, size: line.length + 2 } };
}

/** Under the heading, a pointer speaks for the whole section. At the top of the file, the file's own words go first. */
export function withPointer({ rank }: Segment, units: readonly Unit[], pointer: Unit): Unit[] {
  return rank === 'top' ? [...units, pointer] : [pointer, ...units];
}

const gapsIn = ({ head, start }: Segment, units: readonly Unit[]): boolean[] =>
  units.map((unit, at) => (at === 0 ? head.length === 0 && start > 0 : needsBlank(units[at - 1], unit)));

/** The lines of a section of which only these units are left. */
export function layOut(segment: Segment, units: readonly Unit[]): string[] {
  const gaps = gapsIn(segment, units);
  return [...segment.head, ...units.flatMap(({ lines }, at) => (gaps[at] ? ['', ...lines] : lines)), ...segment.tail];
}

export function weighLayout(segment: Segment, units: readonly Unit[]): Extent {
  const gaps = gapsIn(segment, units).filter(Boolean).length;
  return sum([segment.fixedWeight, { lines: gaps, size: gaps * 2 }, ...units.map(({ weight }) => weight)]);
}
