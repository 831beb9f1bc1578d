import { shorten } from '../text/phrases.ts';
import { Corpus } from './corpus.ts';
import type { Query } from './query.ts';
import { fold, foldAll } from './terms.ts';

/** How much of the excerpt may come before its first match. */
const LEAD = 60;

/** The stretch of one line of text that has most of the query. `undefined` if the text has none of it. */
export function excerptOf(text: string, { keywords, phrases }: Query, length: number): string | undefined {
  // Folding moves offsets, so the text is searched in small pieces whose places are known.
  const pieces = [...text.matchAll(/\S{1,40}/gu)];
  const corpus = new Corpus(pieces, ([piece]) => piece, foldAll);
  const places = keywords.flatMap((keyword, which) => {
    const exact = corpus.find(keyword).documents;
    const loose =
      exact.length === 0 && keyword.start ? corpus.find({ text: keyword.start, isWord: false }).documents : [];
    const weight = keyword.weight * (exact.length > 0 ? 1 : 0.5);
    return [...exact, ...loose].map((piece) => ({ which, weight, at: pieces[piece]?.index ?? 0 }));
  });
  const hasPhrase = (part: string): boolean => phrases.some((phrase) => fold(part).search(phrase) >= 0);
  if (phrases.length > 0 ? !hasPhrase(text) : places.length === 0) return undefined;

  places.sort((left, right) => left.at - right.at);
  let best = { at: 0, score: 0 };
  places.forEach(({ at }, first) => {
    const inView = places.slice(first, first + length).filter((place) => place.at < at + length - 1.5 * LEAD);
    const weights = new Map(inView.map(({ which, weight }) => [which, weight]));
    const bonus = hasPhrase(text.slice(at, at + length - LEAD)) ? keywords.length : 0;
    const score = [...weights.values()].reduce((total, weight) => total + weight, bonus);
    if (score > best.score) best = { at, score };
  });
  const isNearStart = best.at <= LEAD || text.length <= length;
  const start = isNearStart ? 0 : (pieces.find(({ index }) => index >= best.at - LEAD)?.index ?? 0);
  return `${start > 0 ? '…' : ''}${shorten(text.slice(start), length)}`;
}
