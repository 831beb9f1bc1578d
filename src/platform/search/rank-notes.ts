import { nearby } from './corpus.ts';
import type { WeightedTerm } from './identifiers.ts';
import { type Shelf, sum } from './shelf.ts';
import { type Sought, soughtIn } from './sought-terms.ts';

const K1 = 1.6;
const B = 0.75;
/** A word in a note's head, against one in its body. */
const HEAD_WEIGHT = 3;
/** A word in the first passage of the body, where a note states its point, against a later one. */
const OPENING_WEIGHT = 3;
/** A long text holds some rare word of a question by chance, so in notes the rarest words count for less than in BM25. */
const RARITY_POWER = 0.6;
/** The share of a note's score that comes from its best passage. The rest comes from the whole of it. */
const PASSAGE_SHARE = 0.5;
/** Two words of the question that stand close count for a little more. */
const NEAR_WEIGHT = 0.15;
/** So few words are meant as they are: synonyms reorder what they find, and add to it only if that is nothing. */
const MAX_KEYWORDS = 3;

/** What one shelf scored. A note's score is its own plus that of its best passage. */
export type Scores = { readonly notes: Float64Array; readonly passages: Float64Array };

export type Ranking = {
  /** One for each shelf. */
  readonly scores: readonly Scores[];
  /** What was looked for. Rare terms have the most weight. */
  readonly terms: readonly WeightedTerm[];
};

type Averages = { readonly note: number; readonly passage: number };

/** The passages that hold a term, in order. `shares` says how often each does; without it, each is listed that often. */
type Counts = { readonly passages: ArrayLike<number>; readonly shares?: Float64Array };

/**
 * BM25 over the shelves as if they were one. A note is scored as a whole, since its words may lie far apart, and by
 * its best passage, so that a long note is not punished for its other subjects. Its head counts towards both.
 */
export function rankNotes(shelves: ReadonlyArray<Shelf<unknown>>, question: string, usesSynonyms: boolean): Ranking {
  const length = sum(shelves, ({ corpus }) => corpus.text.length + 1);
  const averages = {
    note: length / sum(shelves, (shelf) => shelf.noteCount),
    passage: length / sum(shelves, ({ corpus }) => corpus.items.length),
  };
  const terms = soughtIn(shelves, question, usesSynonyms);
  const isFound = (term: Sought): boolean => shelves.some(({ corpus }) => corpus.find(term).offsets.length > 0);
  const keepsToItsWords = terms.length <= MAX_KEYWORDS && terms.some(isFound);
  const scores = shelves.map((shelf) => {
    const { corpus } = shelf;
    const candidates = keepsToItsWords ? notesWithAny(shelf, terms) : undefined;
    const own = { notes: new Float64Array(shelf.noteCount), passages: new Float64Array(corpus.items.length) };
    const given = terms.map(({ weight }) => weight);
    const weights = shelf.places ? evened(given) : given;
    terms.forEach((term, index) => {
      const [weight = 0, nextWeight = 0] = weights.slice(index);
      addTerm(shelf, own, averages, countsOf(shelf, term, candidates), weight);
      const next = terms[index + 1];
      if (!next || next.isWhole || next.text.includes(' ')) return;
      const passages = nearby(corpus.find(term), corpus.find(next));
      addTerm(shelf, own, averages, { passages }, (NEAR_WEIGHT * (weight + nextWeight)) / 2);
    });
    return own;
  });
  const synonyms = terms.flatMap((term) => term.synonyms.map((one) => ({ ...one, weight: one.weight * term.weight })));
  return { scores, terms: [...terms, ...synonyms] };
}

/** The same total weight, shared out more evenly. */
function evened(weights: readonly number[]): number[] {
  const total = (list: readonly number[]): number => list.reduce((all, weight) => all + weight, 0);
  const flattened = weights.map((weight) => weight ** RARITY_POWER);
  const scale = total(weights) / total(flattened);
  return flattened.map((weight) => weight * scale);
}

function notesWithAny(shelf: Shelf<unknown>, terms: readonly Sought[]): Uint8Array {
  const notes = new Uint8Array(shelf.noteCount);
  for (const term of terms) for (const passage of shelf.corpus.find(term).documents) notes[shelf.noteOf(passage)] = 1;
  return notes;
}

function countsOf(shelf: Shelf<unknown>, term: Sought, candidates: Uint8Array | undefined): Counts {
  const { corpus } = shelf;
  if (term.synonyms.length === 0) return { passages: corpus.find(term).documents };
  const shares = new Float64Array(corpus.items.length);
  const passages: number[] = [];
  for (const one of [{ ...term, weight: 1 }, ...term.synonyms]) {
    for (const passage of corpus.find(one).documents) {
      if (candidates?.[shelf.noteOf(passage)] === 0) continue;
      if (!shares[passage]) passages.push(passage);
      shares[passage] = (shares[passage] ?? 0) + one.weight;
    }
  }
  return { passages: new Int32Array(passages).sort(), shares };
}

const gain = (count: number): number => (count * (K1 + 1)) / (count + K1);
const size = (length: number, average: number): number => 1 - B + (B * length) / average;

function addTerm(
  shelf: Shelf<unknown>,
  { notes, passages }: Scores,
  averages: Averages,
  { passages: found, shares }: Counts,
  weight: number,
): void {
  for (let at = 0; at < found.length; ) {
    const note = shelf.noteOf(found[at] ?? 0);
    let inHead = 0;
    let inBody = 0;
    while (at < found.length && shelf.noteOf(found[at] ?? 0) === note) {
      const passage = found[at] ?? 0;
      const from = at;
      while (at < found.length && found[at] === passage) at++;
      const count = shares?.[passage] ?? at - from;
      if (shelf.places?.[passage]?.isHead) {
        inHead += HEAD_WEIGHT * count;
        continue;
      }
      inBody += shelf.places?.[passage - 1]?.isHead ? OPENING_WEIGHT * count : count;
      const added = gain(inHead + count / size(shelf.passageLength(passage), averages.passage)) - gain(inHead);
      passages[passage] = (passages[passage] ?? 0) + PASSAGE_SHARE * weight * added;
    }
    const whole = gain(inHead + inBody / size(shelf.noteLength(note), averages.note));
    notes[note] = (notes[note] ?? 0) + weight * ((1 - PASSAGE_SHARE) * whole + PASSAGE_SHARE * gain(inHead));
  }
}
