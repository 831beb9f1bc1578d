import { Corpus, search } from '../../platform/search/corpus.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { compare } from './log.ts';
import { hasFailed, isPermanent, type KnowledgeRecord } from './record.ts';
import type { Store } from './store.ts';

export type Ranked = { readonly record: KnowledgeRecord; readonly score: number };

const HALF_LIFE_MS = 30 * DAY_MS;
const MIN_DECAY = 0.3;
const SUPERSEDED_SHARE = 0.5;
const SUCCESSOR_LEAD = 1.01;

export function searchTextOf(record: KnowledgeRecord): string {
  const { content, key, rationale, outcome, cause, resolution, prevention, context, tags, files } = record;
  // Written out, because this runs for every record before the first search.
  let text = content;
  if (key) text += ` ${key}`;
  if (rationale) text += ` ${rationale}`;
  if (outcome) text += ` ${outcome}`;
  if (cause) text += ` ${cause}`;
  if (resolution && resolution !== 'unresolved') text += ` ${resolution}`;
  if (prevention) text += ` ${prevention}`;
  if (context) text += ` ${textIn(context)}`;
  for (let at = 0; at < tags.length; at++) text += ` ${tags[at]}`;
  for (let at = 0; at < files.length; at++) text += ` ${files[at]}`;
  return text;
}

function textIn(context: unknown): string {
  if (typeof context !== 'object' || context === null) return typeof context === 'string' ? context : '';
  return Object.values(context)
    .flat()
    .filter((value) => typeof value === 'string')
    .join(' ');
}

/** What a record's score is multiplied by, for its age and its kind. */
export function weightOf(record: KnowledgeRecord, time: number): number {
  return boostOf(record) * decayAfter(time - decaysFrom(record));
}

const boostOf = (record: KnowledgeRecord): number =>
  (hasFailed(record) ? 1.5 : 1) * (record.kind === 'warning' ? 1.2 : 1);
const decaysFrom = (record: KnowledgeRecord): number =>
  (!isPermanent(record) && Date.parse(record.createdAt)) || Infinity;
const decayAfter = (age: number): number =>
  age > 0 ? Math.max(MIN_DECAY, Math.exp((-age / HALF_LIFE_MS) * Math.LN2)) : 1;

/** `weightOf` for a list of records. It reads each record once, because a server weighs thousands for each query. */
export class Weights {
  private readonly boosts: Float64Array;
  private readonly starts: Float64Array;

  constructor(count: number) {
    this.boosts = new Float64Array(count);
    this.starts = new Float64Array(count);
  }

  of(record: KnowledgeRecord, index: number, time: number): number {
    if (this.boosts[index] === 0) {
      this.boosts[index] = boostOf(record);
      this.starts[index] = decaysFrom(record);
    }
    return (this.boosts[index] ?? 1) * decayAfter(time - (this.starts[index] ?? Infinity));
  }
}

export function corpusOf(records: readonly KnowledgeRecord[]): Corpus<KnowledgeRecord> {
  return new Corpus(records, searchTextOf);
}

export function matchesIn(corpora: ReadonlyArray<Corpus<KnowledgeRecord>>, query: string, now: Date): Ranked[] {
  const time = now.getTime();
  return search(corpora, query, (record, score) => ({ record, score: score * weightOf(record, time) }));
}

/** Adds the records that superseded the matches, and ranks each above the one that it replaced. */
export function withSuccessors({ successors, records }: Store, weighed: Ranked[]): Ranked[] {
  const outdated = weighed.filter(
    ({ record }) => record.status === 'superseded' || (successors.size > 0 && successors.has(record.id)),
  );
  if (outdated.length === 0) return weighed;

  const byId = new Map<string, Ranked>(weighed.map((entry) => [entry.record.id, entry]));
  for (const { record, score } of outdated) byId.set(record.id, { record, score: score * SUPERSEDED_SHARE });
  for (const { record, score } of outdated) {
    const chain = new Set([record.id]);
    let below = byId.get(record.id)?.score ?? 0;
    for (let id = successors.get(record.id); id && !chain.has(id); id = successors.get(id)) {
      chain.add(id);
      // The newest of the chain takes the place that the match would have had.
      below = Math.max(below * SUCCESSOR_LEAD, byId.get(id)?.score ?? 0, successors.has(id) ? 0 : score);
      const successor = records.get(id);
      if (successor) byId.set(id, { record: successor, score: below });
    }
  }
  return [...byId.values()];
}

/** The top results in order. It finds the lowest score first, which is much faster than sorting every match. */
export function best<Entry extends Ranked>(all: readonly Entry[], count = Infinity): Entry[] {
  const highest: number[] = [];
  for (const { score } of count < all.length ? all : []) {
    if (highest.length === count && score <= (highest[0] ?? Infinity)) continue;
    highest.splice(highest.findLastIndex((other) => other < score) + 1, 0, score);
    if (highest.length > count) highest.shift();
  }
  const cut = highest[0] ?? 0;
  return all
    .filter(({ score }) => score >= cut)
    .sort((left, right) => right.score - left.score || compare(left.record.id, right.record.id))
    .slice(0, count);
}
