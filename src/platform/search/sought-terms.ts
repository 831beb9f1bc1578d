import { type WeightedTerm, weighTerms } from './identifiers.ts';
import { type Shelf, sum } from './shelf.ts';
import { phrasesIn, synonymsOf } from './synonyms.ts';
import type { Term } from './terms.ts';

/** A term of the question, weighed by its rarity. A synonym's weight is the share of one occurrence that it counts as. */
export type Sought = WeightedTerm & { readonly synonyms: readonly WeightedTerm[] };

const SYNONYM_WEIGHT = 0.5;
/** A pasted log has words enough without. */
const MAX_EXPANDED_TERMS = 24;
const MAX_PHRASE_TEXT = 400;

export function soughtIn(shelves: ReadonlyArray<Shelf<unknown>>, question: string, usesSynonyms: boolean): Sought[] {
  const noteCount = sum(shelves, (shelf) => shelf.noteCount);
  const holdersOf = (term: Term): number =>
    sum(shelves, (shelf) => shelf.countNotes(shelf.corpus.find(term).documents));
  const rarity = (holders: number): number => Math.log(1 + (noteCount - holders + 0.5) / (holders + 0.5));

  const phrases = usesSynonyms ? phrasesIn(question.slice(0, MAX_PHRASE_TEXT)) : [];
  const words = weighTerms(question, (term) => holdersOf(term) > 0);
  const asked = [...words, ...phrases.map((phrase) => ({ ...phrase, weight: 1 }))];
  const isAsked = new Set(asked.map(({ text }) => text));
  // A word that weighs less is part of an identifier, and there no other word can stand for it.
  const others = asked.map(({ text, isWord, weight }, index) =>
    usesSynonyms && isWord && weight === 1 && index < MAX_EXPANDED_TERMS
      ? synonymsOf(text).filter((other) => !isAsked.has(other.text))
      : [],
  );
  for (const { corpus } of shelves) corpus.expect([...asked, ...others.flat()]);
  return asked.map((term, index) => {
    const own = rarity(holdersOf(term));
    const synonyms = (others[index] ?? []).flatMap((other) => {
      const holders = holdersOf(other);
      // A common synonym says less than the rare word that it stands for.
      return holders > 0 ? [{ ...other, weight: SYNONYM_WEIGHT * Math.min(1, rarity(holders) / own) }] : [];
    });
    return { ...term, weight: term.weight * own, synonyms };
  });
}
