import {
  headsParts,
  isLeadIn,
  LINK_ENTRY,
  newestFirst,
  type Passage,
  parentsIn,
  type Topic,
  textOf,
  topicsIn,
  unitsOf,
  wholeOf,
} from './passages.ts';
import { type Costs, type Kept, Room } from './room.ts';
import { type Segment, sum, type Unit } from './segments.ts';
import { givesAdvice, statesRule, type TitleKind } from './signals.ts';

/** Parts of the room. */
const SHARE = { opening: 0.04, newest: 0.1, criticalFirst: 0.35, critical: 0.5, example: 0.06, pointers: 0.25 };
/** The newest entry keeps at least this many lines of text. */
const NEWEST_LINES = 7;
const NEWEST_ITEMS = 3;
/** A shorter section is not worth a file and a pointer of its own. */
const OWN_FILE_LINES = 12;
/** Far more than fit, and few enough to compare with each other in no time. */
const MAX_CANDIDATES = 600;
/** Single entries are added only to a room that is emptier than this, so that few sections are left in pieces. */
const FULL_ENOUGH = 0.75;
/** In a fuller room, the first entry that does not fit ends the run, so that what stays has no gaps. */
const NEARLY_FULL = 0.9;

const isCode = ({ kind }: Unit): boolean => kind === 'code' || kind === 'unclosed' || kind === 'html';

/** Decides what stays in MEMORY.md, most valuable first. `staying` are the segments that must keep their place. */
export function chooseCuts(
  segments: readonly Segment[],
  costs: Costs,
  staying: readonly Segment[],
): ReadonlyMap<Segment, Kept> {
  const room = new Room(segments, costs, staying);
  const chooser = new Chooser(
    room,
    segments.filter(({ rank }) => rank !== 'pinned'),
  );
  chooser.keepOpening();
  chooser.keepNewestEntry();
  chooser.keepWhole('critical', room.fullness + SHARE.criticalFirst);
  chooser.keepLinesThat(statesRule);
  chooser.keepWhole('critical');
  chooser.keepWhatRulesIntroduce();
  chooser.keepEndsOfLists();
  chooser.keepPointers();
  chooser.keepEntries('critical');
  chooser.keepWhole('guidance');
  chooser.keepLinesThat(givesAdvice);
  chooser.keepEntries('guidance');
  chooser.keepWhole('plain');
  chooser.keepEntries('plain');
  chooser.keepEntries('past');
  chooser.keepHeadings();
  return room.kept;
}

class Chooser {
  private readonly topics: ReadonlyMap<Segment, Topic[]>;

  constructor(
    private readonly room: Room,
    private readonly segments: readonly Segment[],
  ) {
    this.topics = new Map(segments.map((segment) => [segment, topicsIn(segment)]));
  }

  /** The first words of the file say what the project is. */
  keepOpening(): void {
    for (const segment of this.segments.filter(({ rank }) => rank === 'top')) {
      const fitting = [wholeOf(segment), { segment, positions: [0] }].find((one) => this.shareOf(one) <= SHARE.opening);
      if (fitting && segment.units.length > 0) this.room.keep(fitting);
    }
  }

  keepNewestEntry(): void {
    const [newest] = newestFirst([...this.topics.values()].flat());
    if (!newest || (this.shareOf(newest) <= SHARE.newest && this.room.keep(newest))) return;
    const limit = this.room.fullness + SHARE.newest * 3;
    let lines = 0;
    for (const entry of this.entriesOf(newest)) {
      if (lines >= NEWEST_LINES) return;
      if (this.room.keep(entry, limit)) lines += sum(unitsOf(entry).map(({ weight }) => weight)).lines;
    }
  }

  /** Sections and subsections of this kind, the cheapest first. Their code samples wait, unless they are critical. */
  keepWhole(kind: TitleKind, limit = 1): void {
    const topics = [...this.topics.values()].flatMap(([section, ...inner]) => {
      const isInherited = kind === 'plain' && section?.kind !== 'plain';
      return [...(section ? [section] : []), ...(isInherited ? [] : inner)].filter((topic) => topic.kind === kind);
    });
    const passages = topics.flatMap((topic) => {
      const isSection = topic.positions.length === topic.segment.units.length;
      const prose = { ...topic, positions: this.entriesOf(topic).flatMap(({ positions }) => positions) };
      const isMostlyProse = this.shareOf(prose) >= this.shareOf(topic) / 2;
      const passage = kind === 'critical' || (isSection && isMostlyProse) ? topic : prose;
      const share = this.shareOf(passage);
      const isWorthIt = (share <= SHARE.critical || kind === 'plain') && (passage.positions.length > 0 || isSection);
      return isWorthIt
        ? [{ passage, price: this.room.price(passage), isSection: isSection || kind === 'critical' }]
        : [];
    });
    passages.sort((left, right) => Number(right.isSection) - Number(left.isSection) || left.price - right.price);
    for (const { passage } of passages.slice(0, MAX_CANDIDATES)) this.room.keep(passage, limit);
  }

  /** Takes, again and again, what gives the most such lines for its price. A section's lines share its heading's cost. */
  keepLinesThat(test: (line: string) => boolean): void {
    const counts = new Map<Unit, number>();
    const singles = this.segments.flatMap((segment) =>
      segment.units.flatMap((unit, position): Passage[] => {
        const count = isCode(unit) || unit.kind === 'heading' ? 0 : unit.lines.filter(test).length;
        counts.set(unit, count);
        return count > 0 && !this.room.has(segment, position) ? [{ segment, positions: [position] }] : [];
      }),
    );
    const worthOf = ({ segment, positions }: Passage): number => {
      const added = unitsOf({ segment, positions: positions.filter((position) => !this.room.has(segment, position)) });
      const lines = added.reduce((total, unit) => total + (counts.get(unit) ?? 0), 0);
      // A rule in a log may have held only then.
      return this.kindOf(segment) === 'past' ? lines * 0.8 : lines;
    };
    const rate = (passage: Passage) => ({ passage, rate: worthOf(passage) / Math.max(1e-6, this.room.price(passage)) });
    const best = singles
      .map(rate)
      .sort((left, right) => right.rate - left.rate)
      .slice(0, MAX_CANDIDATES);
    const together = new Map<Segment, number[]>();
    for (const { segment, positions } of best.map(({ passage }) => passage))
      together.set(segment, [...(together.get(segment) ?? []), ...positions]);
    let queue = [...best, ...[...together].map(([segment, positions]) => rate({ segment, positions }))];
    for (;;) {
      const [next, ...rest] = queue.filter(({ rate }) => rate > 0).sort((left, right) => right.rate - left.rate);
      if (!next) return;
      const changed = this.room.keep(next.passage) ? next.passage.segment : undefined;
      queue = rest.map((other) => (other.passage.segment === changed ? rate(other.passage) : other));
    }
  }

  /** "Always start it like this:" says nothing without what follows. */
  keepWhatRulesIntroduce(): void {
    for (const segment of this.segments.filter((one) => this.room.has(one))) {
      const introduced = new Map<number, number[]>();
      for (const [position, parent] of parentsIn(segment).entries()) {
        const above = segment.units[parent ?? -1];
        if (parent === undefined || !above || !this.room.has(segment, parent) || !statesRule(textOf(above))) continue;
        introduced
          .set(parent, introduced.get(parent) ?? [])
          .get(parent)
          ?.push(position);
      }
      for (const positions of introduced.values())
        if (this.shareOf({ segment, positions }) <= SHARE.example) this.room.keep({ segment, positions });
    }
  }

  /** The last few items of each log, and of each list of links, to whose end Claude Code adds. */
  keepEndsOfLists(): void {
    const limit = this.room.fullness + SHARE.newest * 2;
    for (const [segment, topics] of this.topics) {
      const links = this.entriesOf(wholeOf(segment)).filter((entry) =>
        LINK_ENTRY.test(unitsOf(entry)[0]?.lines[0] ?? ''),
      );
      const dated = newestFirst(topics.filter(({ isItem }) => isItem));
      const newest = dated.length >= NEWEST_ITEMS ? dated : links.length > OWN_FILE_LINES ? links.toReversed() : [];
      for (const entry of newest.slice(0, NEWEST_ITEMS)) this.room.keep(entry, limit);
    }
  }

  /** Large sections get a pointer of their own, which tells more than a title in the group's. */
  keepPointers(): void {
    const limit = this.room.fullness + SHARE.pointers;
    const large = this.segments.filter(
      (segment) =>
        (segment.weight.lines > OWN_FILE_LINES || this.room.share(segment.weight) > SHARE.newest) &&
        this.topics.get(segment)?.[0]?.time === undefined,
    );
    for (const segment of large.sort((left, right) => this.room.share(right.weight) - this.room.share(left.weight)))
      this.room.keep({ segment, positions: [] }, limit);
  }

  /** Fills up with a section's entries: those of a log from the newest, and otherwise from the top. */
  keepEntries(kind: TitleKind): void {
    const sections = [...this.topics.values()].flatMap(([section]) => (section?.kind === kind ? [section] : []));
    for (const section of new Set([...newestFirst(sections), ...sections])) {
      if (this.room.fullness > FULL_ENOUGH && kind !== 'critical') return;
      if (kind === 'past' && this.room.keep(section)) continue;
      const log = kind === 'past' ? newestFirst(this.topics.get(section.segment)?.slice(1) ?? []) : [];
      for (const entry of log.length > 0 ? log : this.entriesOf(section)) {
        if (!this.room.keep(entry) && this.room.fullness > NEARLY_FULL) break;
      }
    }
  }

  /** With room to spare nothing needs grouping, and code samples may stay after all. */
  keepHeadings(): void {
    const left = this.segments.filter((segment) => !this.room.has(segment));
    if (left.length <= 2) for (const segment of left) this.room.keep({ segment, positions: [] });
    for (const segment of this.segments) this.room.keep(wholeOf(segment));
    for (const segment of this.segments.filter((one) => this.room.has(one)))
      for (const position of segment.units.keys()) {
        if (this.room.fullness > 0.5) return;
        if (!segment.units[position]?.heading) this.room.keep({ segment, positions: [position] });
      }
  }

  /** The units that say something by themselves: no code, and no heading or lead-in, which come with what is below. */
  private entriesOf({ segment, positions }: Passage): Passage[] {
    return positions.flatMap((position) => {
      const unit = segment.units[position];
      const isEntry = unit && !isCode(unit) && !unit.heading && unit.kind !== 'rule' && !isLeadIn(unit);
      return isEntry && !headsParts(segment, position) ? [{ segment, positions: [position] }] : [];
    });
  }

  private kindOf(segment: Segment): TitleKind | undefined {
    return this.topics.get(segment)?.[0]?.kind;
  }

  private shareOf(passage: Passage): number {
    return this.room.share(sum(unitsOf(passage).map(({ weight }) => weight)));
  }
}
