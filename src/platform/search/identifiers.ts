import { fold, type Term, termsOf } from './terms.ts';

/** A term of a question, with how much it counts. */
export type WeightedTerm = Term & { readonly weight: number };

const MAX_QUESTION_LENGTH = 4000;
const MAX_TERMS = 64;
const MAX_IDENTIFIERS = 16;
const IDENTIFIER_WEIGHT = 2;
/** For words such as "follow-up", which may as well be written apart. */
const HYPHENATED_WEIGHT = 0.5;

const JOINED_WORDS = /\w+(?:(?:[-./\\]|::|\/[.@])\w+)*(?:\+\+|#(?!\w))?/g;
const LOOKS_LIKE_CODE = /[^A-Za-z0-9]|[a-z0-9][A-Z]|[A-Z]{2}[a-z]{2}/;
const HYPHENATED = /^[A-Za-z][a-z]*-[a-z]+$/;
const ABBREVIATION = /^(e\.g|i\.e|and\/or)$/i;

/**
 * The words of a question in order, and then its identifiers, paths and codes, each as one term. Where `occurs` says
 * that one is written somewhere, its words share one word's weight, so that they cannot outweigh the thing itself.
 */
export function weighTerms(question: string, occurs: (term: Term) => boolean): WeightedTerm[] {
  const wholes = new Map<string, WeightedTerm>();
  const shares = new Map<string, number>();
  const rest = question.slice(0, MAX_QUESTION_LENGTH).replace(JOINED_WORDS, (name) => {
    if (!LOOKS_LIKE_CODE.test(name) || ABBREVIATION.test(name) || wholes.size >= MAX_IDENTIFIERS) return name;
    const found = spellingsOf(name).find(occurs);
    if (!found) return name;
    const isProse = HYPHENATED.test(name);
    wholes.set(found.text, { ...found, weight: isProse ? HYPHENATED_WEIGHT : IDENTIFIER_WEIGHT });
    if (isProse) return name;
    const words = termsOf(name);
    for (const { text } of words) shares.set(text, 1 / Math.max(2, words.length));
    return ' ';
  });
  if (shares.size > 0) for (const { text } of termsOf(rest)) shares.delete(text);
  const words = termsOf(question).slice(0, MAX_TERMS);
  return [...words.map((term) => ({ ...term, weight: shares.get(term.text) ?? 1 })), ...wholes.values()];
}

/** Longest first. A note may give only the end of a path, and a note's own name is searched without `.md`. */
function spellingsOf(name: string): Term[] {
  const folders = fold(name).split(/[/\\]/).slice(-8);
  const paths = folders.map((_, from) => folders.slice(from).join('/'));
  return [fold(name), ...paths.filter((path) => /[-./_]/.test(path))]
    .map((text) => text.replace(/([-_][^/]*)\.md$/, '$1'))
    .map((text) => ({ text, isWord: false, isWhole: true }));
}
