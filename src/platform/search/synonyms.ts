import { SYNONYM_GROUPS } from './synonym-groups.ts';
import { normalize, startOf, stemOf, type Term } from './terms.ts';

const MAX_PHRASE_WORDS = 3;

/** A phrase is stemmed as one word, so only its last word may be inflected. */
const termOf = (words: string): Term => ({ text: stemOf(words), isWord: true });

/** The groups that have an entry which starts like this. Looking in the text spares parsing all the others. */
function groupsWith(start: string): string[][] {
  const groups: string[][] = [];
  for (let at = SYNONYM_GROUPS.indexOf(` ${start}`); at >= 0; ) {
    const end = SYNONYM_GROUPS.indexOf(',', at);
    const group = SYNONYM_GROUPS.slice(SYNONYM_GROUPS.lastIndexOf(',', at) + 1, end < 0 ? undefined : end);
    groups.push(group.trim().split(' '));
    at = end < 0 ? end : SYNONYM_GROUPS.indexOf(` ${start}`, end);
  }
  return groups;
}

/** The other words and phrases of every group that holds this stem. A phrase comes with spaces and with hyphens. */
export function synonymsOf(stem: string): Term[] {
  const own = stem.replaceAll(' ', '-');
  const start = startOf(own);
  const isOwn = (entry: string): boolean => entry.startsWith(start) && stemOf(entry) === own;
  const entries = groupsWith(start)
    .filter((group) => group.some(isOwn))
    .flatMap((group) => group.filter((entry) => !isOwn(entry)));
  const terms = entries.flatMap((entry) => [entry, entry.replaceAll('-', ' ')]).map(termOf);
  return [...new Map(terms.map((term) => [term.text, term])).values()];
}

/** The phrases of a question that have synonyms, such as "pull request". */
export function phrasesIn(question: string): Term[] {
  const words = normalize(question).match(/[a-z]+/g) ?? [];
  const phrases = words.flatMap((word, at) => {
    if (!SYNONYM_GROUPS.includes(` ${word}-`)) return [];
    return Array.from({ length: MAX_PHRASE_WORDS - 1 }, (_, more) => words.slice(at, at + more + 2).join(' '));
  });
  return [...new Set(phrases)].map(termOf).filter(({ text }) => text.includes(' ') && synonymsOf(text).length > 0);
}
