import {
  formsOf,
  isWordCode,
  type Joined,
  normalizeAll,
  startOf,
  stemOf,
  type Term,
  termsOf,
  WORD_CLASS,
} from './terms.ts';

/** Where a term occurs: the documents' indexes and the offsets in the text, side by side and in order. */
export type Occurrences = { readonly documents: number[]; readonly offsets: number[] };

const K1 = 1.2;
const B = 0.75;
/** Two words of the query that stand this close, in characters, count for a little more. */
const NEAR = 30;
const NEAR_WEIGHT = 0.15;
const MAX_TERMS = 64;
const SCANS_BEFORE_INDEX = MAX_TERMS;
/** One pass for many words takes about as long as this many scans for one. */
const SCANS_IN_A_PASS = 8;
const MAX_REMEMBERED_TERMS = 5000;

/**
 * Documents to search. No index is stored: a term is looked for in one long string, which for ten thousand notes is
 * quicker than loading an index would be. Only a corpus that is asked again and again builds one.
 */
export class Corpus<Item> {
  readonly text: string;
  /** Where each document starts, and last where the text ends. */
  readonly starts: Int32Array;
  private readonly known = new Map<string, Occurrences>();
  /** The offsets of the stems that `expect` was told of, or of every stem once there is an index. */
  private byStem = new Map<string, number[]>();
  private scans = 0;

  constructor(
    readonly items: readonly Item[],
    textOf: (item: Item) => string,
    join: (texts: readonly string[]) => Joined = normalizeAll,
  ) {
    ({ text: this.text, starts: this.starts } = join(items.map(textOf)));
  }

  /** Looks for many words in one pass, which makes `find` quick for each of them. */
  expect(terms: readonly Term[]): void {
    if (this.isIndexed) return;
    const words = terms.filter(({ text, isWord }) => isWord && !isPhrase(text) && !this.known.has(text));
    if (words.length < SCANS_IN_A_PASS || !this.mayScan(SCANS_IN_A_PASS)) return;
    this.byStem = offsetsOfStems(this.text, [...new Set(words.flatMap(({ text }) => formsOf(text)))]);
  }

  find({ text: term, isWord, isWhole }: Term): Occurrences {
    const key = isWord ? term : `${isWhole ? '=' : '*'}${term}`;
    let found = this.known.get(key);
    if (found) return found;
    const [first = [], ...others] = (isWord ? formsOf(term) : [term]).map((form) => this.scan(form, isWord));
    const all = others.length > 0 ? first.concat(...others).sort((left, right) => left - right) : first;
    const offsets = isWhole ? all.filter((at) => standsAlone(this.text, at, at + term.length)) : all;
    found = { documents: documentsAt(this.starts, offsets), offsets };
    if (this.known.size >= MAX_REMEMBERED_TERMS) this.known.clear();
    this.known.set(key, found);
    return found;
  }

  private get isIndexed(): boolean {
    return this.scans > SCANS_BEFORE_INDEX;
  }

  /** Counts the scans, and builds the index in their place once there have been many. */
  private mayScan(count: number): boolean {
    if (this.isIndexed) return false;
    this.scans += count;
    if (this.isIndexed) this.byStem = offsetsByStem(this.text);
    return !this.isIndexed;
  }

  private scan(term: string, isWord: boolean): number[] {
    if (isWord && !isPhrase(term) && (this.byStem.has(term) || !this.mayScan(1))) return this.byStem.get(term) ?? [];
    return isWord ? offsetsOfStem(this.text, term) : offsetsOf(this.text, term);
  }
}

function offsetsOf(text: string, part: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) offsets.push(at);
  return offsets;
}

function offsetsOfStem(text: string, stem: string): number[] {
  const start = startOf(stem);
  const offsets: number[] = [];
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
    if (at > 0 && isWordCode(text.charCodeAt(at - 1))) continue;
    let end = at + start.length;
    while (end < text.length && isWordCode(text.charCodeAt(end))) end++;
    if (stemOf(text.slice(at, end)) === stem) offsets.push(at);
  }
  return offsets;
}

function documentsAt(starts: Int32Array, offsets: readonly number[]): number[] {
  const documents = offsets.slice();
  for (let at = 0, document = 0; at < offsets.length; at++) {
    while ((starts[document + 1] ?? Infinity) <= (offsets[at] ?? 0)) document++;
    documents[at] = document;
  }
  return documents;
}

/** BM25 over the corpora as if they were one. In no order. */
export function search<Item, Hit>(
  corpora: ReadonlyArray<Corpus<Item>>,
  query: string,
  toHit: (item: Item, score: number) => Hit,
): Hit[] {
  const hits: Hit[] = [];
  const terms = termsOf(query).slice(0, MAX_TERMS);
  const count = corpora.reduce((total, { items }) => total + items.length, 0);
  const averageLength = corpora.reduce((total, { text }) => total + text.length + 1, 0) / count;
  const found = corpora.map((corpus) => terms.map((term) => corpus.find(term)));
  const weights = terms.map((_, index) => {
    const holders = found.reduce((total, own) => total + countDistinct(own[index]?.documents ?? []), 0);
    return Math.log(1 + (count - holders + 0.5) / (holders + 0.5));
  });

  corpora.forEach(({ items, starts }, which) => {
    const scores = new Float64Array(items.length);
    const add = (documents: readonly number[], weight: number): void => {
      for (let at = 0, end = 0; at < documents.length; at = end) {
        const document = documents[at] ?? 0;
        while (documents[end] === document) end++;
        const length = (starts[document + 1] ?? 0) - (starts[document] ?? 0);
        const gain = (weight * (end - at) * (K1 + 1)) / (end - at + K1 * (1 - B + (B * length) / averageLength));
        scores[document] = (scores[document] ?? 0) + gain;
      }
    };
    for (const [index, occurrences] of (found[which] ?? []).entries()) {
      const [weight = 0, next] = [weights[index], found[which]?.[index + 1]];
      add(occurrences.documents, weight);
      if (next) add(nearby(occurrences, next), NEAR_WEIGHT * (weight + (weights[index + 1] ?? 0)) * 0.5);
    }
    items.forEach((item, index) => {
      const score = scores[index];
      if (score) hits.push(toHit(item, score));
    });
  });
  return hits;
}

/** An underscore joins two words into one name, but at the edge of a name it is only Markdown's emphasis. */
function standsAlone(text: string, start: number, end: number): boolean {
  const goesOn = (at: number, step: number): boolean => isWordCode(text.charCodeAt(text[at] === '_' ? at + step : at));
  return !goesOn(start - 1, -1) && !goesOn(end, 1);
}

const isPhrase = (stem: string): boolean => /[ -]/.test(stem);

function offsetsOfStems(text: string, stems: readonly string[]): Map<string, number[]> {
  const byStem = new Map(stems.map((stem): [string, number[]] => [stem, []]));
  const words = new RegExp(`(?<!${WORD_CLASS})(?:${stems.map(startOf).join('|')})${WORD_CLASS}*`, 'g');
  for (let match = words.exec(text); match; match = words.exec(text)) byStem.get(stemOf(match[0]))?.push(match.index);
  return byStem;
}

function offsetsByStem(text: string): Map<string, number[]> {
  const byStem = new Map<string, number[]>();
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    while (isWordCode(text.charCodeAt(end))) end++;
    if (end === start) continue;
    const stem = stemOf(text.slice(start, end));
    if (!byStem.get(stem)?.push(start)) byStem.set(stem, [start]);
  }
  return byStem;
}

function countDistinct(sorted: readonly number[]): number {
  let count = 0;
  for (let at = 0; at < sorted.length; at++) if (sorted[at] !== sorted[at + 1]) count++;
  return count;
}

/** The document of each occurrence of one term that has the other close by. */
export function nearby(first: Occurrences, second: Occurrences): number[] {
  const near: number[] = [];
  for (let at = 0, other = 0; at < first.offsets.length && other < second.offsets.length; ) {
    const document = first.documents[at] ?? 0;
    const distance = (second.offsets[other] ?? 0) - (first.offsets[at] ?? 0);
    if (distance < -NEAR || (second.documents[other] ?? 0) < document) {
      other++;
      continue;
    }
    if (second.documents[other] === document && distance <= NEAR) near.push(document);
    at++;
  }
  return near;
}
