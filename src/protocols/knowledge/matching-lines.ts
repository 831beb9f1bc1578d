import { Corpus } from '../../platform/search/corpus.ts';
import { excerptOf } from '../../platform/search/excerpt.ts';
import type { WeightedTerm } from '../../platform/search/identifiers.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import type { Note } from './documents.ts';

export type MatchingLine = { readonly line: number; readonly text: string };

const MAX_LENGTH = 200;
const MAX_LINES = 3;

const corpora = new WeakMap<Note, Corpus<number>>();

/** What a result says of a note, besides its best section. */
export function aboutNote(
  note: Note,
  terms: readonly WeightedTerm[],
  isCondensed = false,
): { title?: string; matches: MatchingLine[] } {
  return {
    title: note.title && shorten(maskSecrets(note.title), MAX_LENGTH),
    matches: matchingLines(note, terms, isCondensed ? 1 : MAX_LINES),
  };
}

function searchedLines({ lines, head, loose, parts }: Note): Corpus<number> {
  const body = parts.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, at) => start + at));
  return new Corpus([...new Set([...head, ...loose, ...body])], (line) => lines[line] ?? '');
}

/** It is masked with the lines around it, because a key may run over several. */
function maskedLine({ lines, parts }: Note, line: number): string {
  const { start, end } = parts.find((part) => part.start <= line && line < part.end) ?? { start: 0, end: line + 1 };
  return (maskSecrets(lines.slice(start, end).join('\n'), true).split('\n')[line - start] ?? '').trim();
}

/** The lines of a note that have most of the terms, in the order of the file. A long one is cut around its match. */
function matchingLines(note: Note, terms: readonly WeightedTerm[], count: number): MatchingLine[] {
  const corpus = corpora.get(note) ?? searchedLines(note);
  corpora.set(note, corpus);
  const scores = new Map<number, number>();
  for (const term of terms) {
    for (const at of new Set(corpus.find(term).documents)) scores.set(at, (scores.get(at) ?? 0) + term.weight);
  }
  const cut = (text: string): string =>
    text.length <= MAX_LENGTH
      ? text
      : (excerptOf(text, { keywords: terms, phrases: [] }, MAX_LENGTH) ?? shorten(text, MAX_LENGTH));
  return [...scores]
    .sort(([left, leftScore], [right, rightScore]) => rightScore - leftScore || left - right)
    .slice(0, count)
    .flatMap(([at]) => corpus.items[at] ?? [])
    .sort((left, right) => left - right)
    .map((line) => ({ line: line + 1, text: cut(maskedLine(note, line)) }));
}
