import type { Extent } from '../../../platform/claude/memory-load.ts';
import { pointerUnit, weighLayout, withPointer } from './layout.ts';
import { type Passage, parentsIn } from './passages.ts';
import { type Segment, sum } from './segments.ts';

/** What stays of a segment: all of it, or its heading, a pointer and the units at these positions, in order. */
export type Kept = 'whole' | readonly number[];

export type Costs = {
  readonly target: Extent;
  /** The most characters that a section's pointer will take. */
  readonly pointerSize: (segment: Segment) => number;
  /** Of the one pointer for all sections of which nothing stays. */
  readonly group: Extent;
};

type Place = { readonly kept: Kept; readonly weight: Extent };
type Shape = { readonly parents: ReadonlyArray<number | undefined>; readonly pointers: readonly number[] };

const NOTHING: Extent = { lines: 0, size: 0 };
const minus = (left: Extent, right: Extent): Extent => ({
  lines: left.lines - right.lines,
  size: left.size - right.size,
});

/** The space in MEMORY.md. It starts with what can never leave, and is filled passage by passage. */
export class Room {
  private readonly places = new Map<Segment, Place>();
  private readonly shapes = new Map<Segment, Shape>();
  /** How much each measure counts: the one that is further over its target is the scarcer. */
  private readonly scarcity: Extent;
  private used = NOTHING;

  constructor(
    private readonly segments: readonly Segment[],
    private readonly costs: Costs,
    staying: readonly Segment[],
  ) {
    const { target } = costs;
    const all = sum(segments.map(({ weight }) => weight));
    const [lines, size] = [(all.lines / target.lines) ** 2, (all.size / target.size) ** 2];
    this.scarcity = { lines: lines / (lines + size), size: size / (lines + size) };
    for (const segment of staying) this.settle(segment, this.placeFor({ segment, positions: [] }));
  }

  /** A segment that is not listed goes behind the group's pointer, heading and all. */
  get kept(): ReadonlyMap<Segment, Kept> {
    return new Map([...this.places].map(([segment, { kept }]) => [segment, kept]));
  }

  /** From 0 to 1, by the fuller measure. */
  get fullness(): number {
    return this.share(this.used);
  }

  share({ lines, size }: Extent): number {
    return Math.max(lines / this.costs.target.lines, size / this.costs.target.size);
  }

  has(segment: Segment, position?: number): boolean {
    const kept = this.places.get(segment)?.kept;
    return kept !== undefined && (position === undefined || kept === 'whole' || kept.includes(position));
  }

  /** The part of the room that keeping the passage would take, with the headings and the pointer that it needs. */
  price(passage: Passage): number {
    return this.priceOf(this.growth(passage.segment, this.placeFor(passage)));
  }

  /** Keeps the passage, unless the room would then be fuller than `limit`. */
  keep(passage: Passage, limit = 1): boolean {
    const { segment } = passage;
    const place = this.placeFor(passage);
    const needsGroup = this.places.size + Number(!this.places.has(segment)) < this.segments.length;
    const total = sum([this.used, this.growth(segment, place), needsGroup ? this.costs.group : NOTHING]);
    if (this.share(total) > Math.min(1, limit)) return false;
    this.settle(segment, place);
    return true;
  }

  private priceOf({ lines, size }: Extent): number {
    const { target } = this.costs;
    return (this.scarcity.lines * lines) / target.lines + (this.scarcity.size * size) / target.size;
  }

  private growth(segment: Segment, { weight }: Place): Extent {
    return minus(weight, this.places.get(segment)?.weight ?? NOTHING);
  }

  private settle(segment: Segment, place: Place): void {
    this.used = sum([this.used, this.growth(segment, place)]);
    this.places.set(segment, place);
  }

  private placeFor({ segment, positions }: Passage): Place {
    const whole: Place = { kept: 'whole', weight: segment.weight };
    const before = this.places.get(segment)?.kept ?? [];
    if (before === 'whole' || positions.length === segment.units.length) return whole;
    const { parents, pointers } = this.shapeOf(segment);
    const chosen = new Set([...before, ...pointers]);
    for (const position of positions) {
      if (segment.units[position]?.kind === 'unclosed' || segment.units[position]?.kind === 'rule') continue;
      for (let at: number | undefined = position; at !== undefined && !chosen.has(at); at = parents[at]) chosen.add(at);
    }
    if (chosen.size === segment.units.length) return whole;
    const kept = [...chosen].sort((left, right) => left - right);
    const units = kept.flatMap((position) => segment.units[position] ?? []);
    // An earlier pointer is used again, but its words may grow.
    const laidOut = pointers.length > 0 ? units : withPointer(segment, units, pointerUnit(''));
    const weight = sum([weighLayout(segment, laidOut), { lines: 0, size: this.costs.pointerSize(segment) }]);
    const isWorthCutting = this.priceOf(weight) < this.priceOf(whole.weight) && this.movesText(segment, chosen);
    return isWorthCutting || this.share(whole.weight) > 0.5 ? { kept, weight } : whole;
  }

  /** A pointer to nothing but a horizontal rule would send Claude off for nothing. */
  private movesText({ units }: Segment, chosen: ReadonlySet<number>): boolean {
    return units.some(({ kind }, position) => kind !== 'rule' && !chosen.has(position));
  }

  private shapeOf(segment: Segment): Shape {
    const shape = this.shapes.get(segment) ?? {
      parents: parentsIn(segment),
      pointers: segment.units.flatMap(({ kind }, position) => (kind === 'pointer' ? [position] : [])),
    };
    this.shapes.set(segment, shape);
    return shape;
  }
}
