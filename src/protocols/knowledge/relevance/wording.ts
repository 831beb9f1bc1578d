import { stemOf, termsOf } from '../../../platform/search/terms.ts';
import { COMMON_WORDS, DEEDS, type Deed, EMPTY_WORDS, PLACE_WORDS, SYNONYMS } from './vocabulary.ts';

/** A short text, with its word stems sorted by how much they say about its subject. */
export type Wording = {
  readonly specific: readonly string[];
  readonly common: readonly string[];
  readonly places: readonly string[];
  readonly deeds: readonly Deed[];
  readonly names: readonly string[];
  readonly fileNames: readonly string[];
  /** All its stems, with the parts of `UserService` and the joined form of "user service". */
  readonly mentions: ReadonlySet<string>;
};

const FILE_NAME = /(?<![\w-])([\w-]{2,100})\.[a-z][a-z0-9]{0,4}\b/gi;
/** `Redis` within a sentence, `useEffect`, `S3`, `MAX_ROWS` or anything in backticks. */
const PROPER_NAME = /(?<=[a-z,] )[A-Z]\w+|\b[A-Za-z][a-z]*[A-Z\d_]\w*|`[^`\n]+`/g;
/** In "editing generated files" the second verb says which files, and not what is done. */
const DESCRIBING = /(?<=\b(?:the|an?|any|all|\w+ing) |\/)[a-z]+ed\b/gi;
const PULL_REQUEST = /\b(?:pull|merge)[ -]requests?\b|\bPRs\b/gi;
const ALL_DEEDS = Object.keys(DEEDS) as Deed[];
const STANDS_FOR = new Map(SYNONYMS.flatMap((group) => group.map((word) => [stemOf(word), stemOf(group[0] ?? word)])));

const spaced = (text: string): string => text.replace(/[^\p{L}\p{M}\p{N}]+/gu, ' ');

export function stemsOf(text: string): string[] {
  return [...new Set(termsOf(spaced(text).toLowerCase()).map((term) => STANDS_FOR.get(term.text) ?? term.text))];
}

export function wordingOf(given: string): Wording {
  const text = given.replace(PULL_REQUEST, 'pr');
  const bare = text.replace(FILE_NAME, '$1');
  const stems = stemsOf(bare).filter((stem) => !EMPTY_WORDS.has(stem));
  const describing = stemsOf(bare.match(DESCRIBING)?.join(' ') ?? '');
  const isDeed = (stem: string, deed: Deed): boolean => DEEDS[deed].has(stem) && !describing.includes(stem);
  const nouns = stems.filter((stem) => !ALL_DEEDS.some((deed) => isDeed(stem, deed)));
  const words = spaced(bare).split(' ');
  const joined = words.slice(1).map((word, index) => `${words[index]}${word}`);
  const parts = text.replace(/([a-z0-9])([A-Z])/g, '$1 $2');
  return {
    specific: nouns.filter((stem) => !COMMON_WORDS.has(stem) && !PLACE_WORDS.has(stem)),
    common: nouns.filter((stem) => COMMON_WORDS.has(stem)),
    places: nouns.filter((stem) => PLACE_WORDS.has(stem)),
    deeds: ALL_DEEDS.filter((deed) => stems.some((stem) => isDeed(stem, deed))),
    names: stemsOf(text.match(PROPER_NAME)?.join(' ') ?? ''),
    fileNames: text.toLowerCase().match(FILE_NAME) ?? [],
    mentions: new Set([bare, parts, joined.join(' ')].flatMap(stemsOf)),
  };
}

/** The close synonyms of what a text mentions, for a search by exact words. */
export function otherWordsFor({ mentions }: Wording): string[] {
  return SYNONYMS.filter(([first = '']) => mentions.has(stemOf(first))).flat();
}

export const mentionedIn = ({ mentions }: Wording, stems: readonly string[]): string[] =>
  stems.filter((stem) => mentions.has(stem));

export const shareFile = (left: Wording, right: Wording): boolean =>
  left.fileNames.some((name) => right.fileNames.includes(name));
