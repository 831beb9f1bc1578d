import type { Corpus, Occurrences } from './corpus.ts';
import { fold, type QueryTerm, type Term, termsOf } from './terms.ts';

export type Keyword = Term & {
  /** Its first letters. They find the endings that the English stemmer does not know, and a word that is half typed. */
  readonly start?: string;
  readonly weight: number;
};

export type Query = { readonly keywords: readonly Keyword[]; readonly phrases: readonly RegExp[] };

const QUOTED = /"([^"]+)"|[“„]([^“”]+)[”“]|«([^»]+)»|「([^」]+)」/g;
const MAX_KEYWORDS = 64;
/** Words with which one asks about a conversation, whatever it was about. */
const ASKING = /^(session|convers|discuss|talk|rememb|decid|ago|again|get|got|go|went|make|made|happen)$/;
const HIRAGANA = /[\u3040-\u309f]/g;

export function parseQuery(text: string): Query {
  const quoted = [...text.matchAll(QUOTED)].map(([whole]) => whole.slice(1, -1).trim()).filter(Boolean);
  const terms = termsOf(text).slice(0, MAX_KEYWORDS);
  // A query of signs alone, such as "=>" or an emoji, is looked for as it is.
  const signs = terms.length > 0 ? [] : (fold(text).match(/[^\s"]+/g) ?? []).slice(0, MAX_KEYWORDS);
  const keywords = [...terms.map(keywordOf), ...signs.map((sign) => ({ text: sign, isWord: false, weight: 1 }))];
  return { keywords, phrases: quoted.map(patternOf) };
}

function keywordOf({ text, isWord, typed }: QueryTerm): Keyword {
  // Japanese writes its grammar in hiragana, and its subjects in the other scripts.
  if (!isWord) return { text, isWord, weight: 0.4 ** (text.match(HIRAGANA)?.length ?? 0) };
  const isLatin = typed < '\u0250';
  const length = Math.max(isLatin ? 5 : 3, typed.length - (typed.length > 6 ? 3 : 2));
  const start = typed.length > (isLatin ? 2 : 1) ? typed.slice(0, /\d/.test(typed) ? undefined : length) : undefined;
  return { text, isWord, start, weight: ASKING.test(text) ? 0.4 : 1 };
}

/** For folded text. A line break or Markdown's emphasis between two words does not end a phrase. */
function patternOf(phrase: string): RegExp {
  const plain = fold(phrase);
  const words = plain.split(/\s+/).map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const letter = '[a-z0-9\\u00df-\\u052f]';
  const before = new RegExp(`^${letter}`).test(plain) ? `(?<!${letter})` : '';
  const after = new RegExp(`${letter}$`).test(plain) ? `(?!${letter})` : '';
  return new RegExp(before + words.join('[*`]{0,3}\\s+[*`]{0,3}') + after, 'g');
}

export function findPhrase({ text, starts }: Corpus<unknown>, phrase: RegExp): Occurrences {
  const found: Occurrences = { documents: [], offsets: [] };
  let document = 0;
  for (const { index, 0: words } of text.matchAll(phrase)) {
    while ((starts[document + 1] ?? Infinity) <= index) document++;
    if (index + words.length >= (starts[document + 1] ?? Infinity)) continue;
    found.documents.push(document);
    found.offsets.push(index);
  }
  return found;
}
