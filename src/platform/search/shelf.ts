import { Corpus } from './corpus.ts';

/** Which note a passage is in, counted from 0, and whether it says what the whole note is about, as a title does. */
export type Place = { readonly note: number; readonly isHead: boolean };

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

export function sum(shelves: ReadonlyArray<Shelf<unknown>>, count: (shelf: Shelf<unknown>) => number): number {
  return shelves.reduce((total, shelf) => total + count(shelf), 0);
}
