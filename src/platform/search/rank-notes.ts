import { Corpus, nearby } from './corpus.ts';
import { type WeightedTerm, weighTerms } from './identifiers.ts';

/** Which note a passage is in, counted from 0, and whether it says what the whole note is about, as a title does. */
export type Place = { readonly note: number; readonly isHead: boolean };

const K1 = 1.6;
const B = 0.75;
/** A word in a note's head, against one in its body. */
const HEAD_WEIGHT = 3;
/** The share of a note's score that comes from its best passage. The rest comes from the whole of it. */
const PASSAGE_SHARE = 0.5;
/** Two words of the question that stand close count for a little more. */
const NEAR_WEIGHT = 0.15;

/** Passages, in the order of their notes and with each note's head first. Without `places`, each is a note. */
export class Shelf<Item> {
  readonly corpus: Corpus<Item>;
  /** The length of each note's body. */
  private readonly lengths: number[] = [];

  constructor(
    passages: readonly Item[],
    textOf: (passage: Item) => string,
    readonly places?: readonly Place[],
  ) {
    this.corpus = new Corpus(passages, textOf);
    places?.forEach(({ note, isHead }, passage) => {
      this.lengths[note] = (this.lengths[note] ?? 0) + (isHead ? 0 : this.passageLength(passage));
    });
  }

  get noteCount(): number {
    return this.places ? this.lengths.length : this.corpus.items.length;
  }

  noteOf(passage: number): number {
    return this.places ? (this.places[passage]?.note ?? 0) : passage;
  }

  noteLength(note: number): number {
    return this.places ? (this.lengths[note] ?? 0) : this.passageLength(note);
  }

  passageLength(passage: number): number {
    return (this.corpus.starts[passage + 1] ?? 0) - (this.corpus.starts[passage] ?? 0);
  }

  countNotes(passages: readonly number[]): number {
    let [count, last] = [0, -1];
    for (let at = 0; at < passages.length; at++) {
      const note = this.noteOf(passages[at] ?? 0);
      if (note !== last) count++;
      last = note;
    }
    return count;
  }
}

/** What one shelf scored. A note's score is its own plus that of its best passage. */
export type Scores = { readonly notes: Float64Array; readonly passages: Float64Array };

export type Ranking = {
  /** One for each shelf. */
  readonly scores: readonly Scores[];
  /** What was looked for. Rare terms have the most weight. */
  readonly terms: readonly WeightedTerm[];
};

type Averages = { readonly note: number; readonly passage: number };

/**
 * BM25 over the shelves as if they were one. A note is scored as a whole, since its words may lie far apart, and by
 * its best passage, so that a long note is not punished for its other subjects. Its head counts towards both.
 */
export function rankNotes(shelves: ReadonlyArray<Shelf<unknown>>, question: string): Ranking {
  const sum = (count: (shelf: Shelf<unknown>) => number): number =>
    shelves.reduce((total, shelf) => total + count(shelf), 0);
  const [noteCount, length] = [sum((shelf) => shelf.noteCount), sum(({ corpus }) => corpus.text.length + 1)];
  const averages = { note: length / noteCount, passage: length / sum(({ corpus }) => corpus.items.length) };
  const terms = weighTerms(question, (term) => sum(({ corpus }) => corpus.find(term).offsets.length) > 0).map(
    (term) => {
      const holders = sum((shelf) => shelf.countNotes(shelf.corpus.find(term).documents));
      return { ...term, weight: term.weight * Math.log(1 + (noteCount - holders + 0.5) / (holders + 0.5)) };
    },
  );

  const scores = shelves.map((shelf) => {
    const { corpus } = shelf;
    const own = { notes: new Float64Array(shelf.noteCount), passages: new Float64Array(corpus.items.length) };
    terms.forEach((term, index) => {
      const [found, next] = [corpus.find(term), terms[index + 1]];
      addTerm(shelf, own, averages, found.documents, term.weight);
      if (!next || next.isWhole) return;
      addTerm(shelf, own, averages, nearby(found, corpus.find(next)), (NEAR_WEIGHT * (term.weight + next.weight)) / 2);
    });
    return own;
  });
  return { scores, terms };
}

const gain = (count: number): number => (count * (K1 + 1)) / (count + K1);
const size = (length: number, average: number): number => 1 - B + (B * length) / average;

/** `found` has the passage of each occurrence, in order. */
function addTerm(
  shelf: Shelf<unknown>,
  { notes, passages }: Scores,
  averages: Averages,
  found: readonly number[],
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
      if (shelf.places?.[passage]?.isHead) {
        inHead += HEAD_WEIGHT * (at - from);
        continue;
      }
      inBody += at - from;
      const added = gain(inHead + (at - from) / size(shelf.passageLength(passage), averages.passage)) - gain(inHead);
      passages[passage] = (passages[passage] ?? 0) + PASSAGE_SHARE * weight * added;
    }
    const whole = gain(inHead + inBody / size(shelf.noteLength(note), averages.note));
    notes[note] = (notes[note] ?? 0) + weight * ((1 - PASSAGE_SHARE) * whole + PASSAGE_SHARE * gain(inHead));
  }
}
