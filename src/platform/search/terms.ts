import { stemmer } from 'stemmer';

/** The stem of a word or a phrase, one or two characters of a script that has no spaces, or an identifier. */
export type Term = {
  readonly text: string;
  readonly isWord: boolean;
  /** It must stand as it is written, and not inside a longer name. */
  readonly isWhole?: boolean;
};

/** A term of a query, with the word that it was made from. */
export type QueryTerm = Term & { readonly typed: string };

const UNSPACED = '\\u0e00-\\u109f\\u1780-\\u17ff\\u3040-\\u30ff\\u3400-\\u9fff\\uac00-\\ud7af\\uf900-\\ufaff';
/** The characters for which `isWordCode` holds, as a class of a regular expression. */
export const WORD_CLASS = '[a-z0-9\\u00df-\\u0dff\\u10a0-\\u177f\\u1800-\\u1fff]';
const TOKEN = new RegExp(`([${UNSPACED}]+)|${WORD_CLASS}+`, 'g');

const STOP_WORDS = new Set(
  `a about after all also am an and any are as at be been before being but by can could d did do does doing for from
  had has have having he her here hers him his how i if in into is it its just ll m many may me might much my of on or
  our re s shall she should so some t than that the their them then there these they this those to us ve was we were
  what when where whether which who whom whose why will with would you your`.split(/\s+/),
);

/** Forms that no suffix rule joins. */
const IRREGULAR = `choose chose chosen,break broke broken,write wrote written,run ran,build built,send sent,keep kept,
  lose lost,find found,take took taken,make made,hang hung,throw threw thrown,freeze froze frozen,hide hid hidden,
  go went gone,get got,buy bought,meet met,give gave given,see saw seen,say said,tell told,think thought,begin began,
  hold held,catch caught,pay paid,spend spent,grow grew grown,leave left,feel felt,win won,teach taught,child children,
  person people,index indices,fail failure,decide decision`
  .split(',')
  .map((group) => group.trim().split(' '));

/** Dashes, quotation marks, arrows and ticks are in most notes, and have no plainer form. */
const MAY_HAVE_ACCENTS = /[^\t\n -~\u2012-\u2015\u2018-\u2022\u2190-\u2199\u2500-\u27bf]/;
/** Starts with the capital, which is the rarer letter and so the quicker to look for. */
const INNER_CAPITAL = /[A-Z](?:(?<=[a-z0-9].)|(?<=[A-Z].)[a-z]{2})/g;
const MAX_NAME_LENGTH = 200;

/** Lower case and without accents, with the parts of each `camelCase` name added at the end. */
export function normalize(text: string): string {
  const whole = text + partsOfNames(text);
  return (MAY_HAVE_ACCENTS.test(text) ? withoutAccents(whole) : whole).toLowerCase();
}

const NEEDS_NORMALIZING = new RegExp(`${MAY_HAVE_ACCENTS.source}|${INNER_CAPITAL.source}`, 'g');

/** Texts with a line break between them, and where each starts. The last start is past the end. */
export type Joined = { readonly text: string; readonly starts: Int32Array };

export const normalizeAll = (texts: readonly string[]): Joined => prepareAll(texts, normalize, NEEDS_NORMALIZING);

/** Most texts need only lower case, which is quicker for all at once. `needsMore` finds the others. */
function prepareAll(texts: readonly string[], prepare: (text: string) => string, needsMore: RegExp): Joined {
  const joined = texts.join('\n');
  const nextFrom = (offset: number): number => {
    needsMore.lastIndex = offset;
    return needsMore.exec(joined)?.index ?? joined.length + 1;
  };
  const starts = new Int32Array(texts.length + 1);
  let prepared: string[] | undefined;
  for (let index = 0, end = 0, next = nextFrom(0); index < texts.length; index++) {
    let text = texts[index] ?? '';
    end += text.length + 1;
    if (next < end) {
      next = nextFrom(end);
      text = prepare(text);
      prepared ??= [...texts];
      prepared[index] = text;
    }
    starts[index + 1] = (starts[index] ?? 0) + text.length + 1;
  }
  return { text: (prepared?.join('\n') ?? joined).toLowerCase(), starts };
}

const isInName = (code: number): boolean => (code >= 65 && code <= 90) || (code < 128 && isWordCode(code));

/** Each with a space before it. */
function partsOfNames(text: string): string {
  let parts = '';
  INNER_CAPITAL.lastIndex = 0;
  while (INNER_CAPITAL.test(text)) {
    let start = INNER_CAPITAL.lastIndex;
    let end = start;
    while (isInName(text.charCodeAt(start - 1))) start--;
    while (isInName(text.charCodeAt(end))) end++;
    if (end - start < MAX_NAME_LENGTH) parts += ` ${text.slice(start, end)}`;
    INNER_CAPITAL.lastIndex = end;
  }
  return parts.replace(/([a-z0-9])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4');
}

function withoutAccents(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

/** The alphabets that have accents or other forms of a letter, as far as the next ASCII letter. */
const FOLDED_LETTERS = '\\u00aa-\\u1fff\\ufb00-\\ufdff\\uff10-\\uff19\\uff21-\\uff9f';
const FOLDED_RUN = new RegExp(`[${FOLDED_LETTERS}][ -@${FOLDED_LETTERS}]*`, 'g');

/** Lower case and without accents. Several times quicker than `normalize`, as it leaves names and signs as they are. */
export function fold(text: string): string {
  return text.replace(FOLDED_RUN, withoutAccents).toLowerCase();
}

export const foldAll = (texts: readonly string[]): Joined => prepareAll(texts, fold, FOLDED_RUN);

export function isWordCode(code: number): boolean {
  if (code < 0xdf) return (code >= 97 && code <= 122) || (code >= 48 && code <= 57);
  return code <= 0xdff || (code >= 0x10a0 && code <= 0x177f) || (code >= 0x1800 && code <= 0x1fff);
}

/** Stemming is slow, and every ending that Porter's rules take off or change has one of these as its last letter. */
const LAST_LETTERS = 'cdegilmnrstuy';

const stems = new Map<string, string>();

export function stemOf(word: string): string {
  let stem = stems.get(word);
  if (stem === undefined) {
    stem = LAST_LETTERS.includes(word.slice(-1)) ? stemmer(word) : word;
    stems.set(word, stem);
  }
  return stem;
}

/** What every word with this stem starts with. Porter's rules change at most a stem's last letter. */
export function startOf(stem: string): string {
  return /..[el]$|.i$/.test(stem) ? stem.slice(0, -1) : stem;
}

export function formsOf(stem: string): readonly string[] {
  const start = startOf(stem);
  const forms = IRREGULAR.find((words) => words.some((word) => word.startsWith(start) && stemOf(word) === stem));
  return forms ? [...new Set(forms.map(stemOf))] : [stem];
}

/** In order, without repeats, and without small words unless there are no others. */
export function termsOf(query: string): QueryTerm[] {
  const tokens = [...normalize(query).matchAll(TOKEN)];
  const telling = tokens.filter(([word]) => !STOP_WORDS.has(word));
  const terms = (telling.length > 0 ? telling : tokens).flatMap(([word, run]): QueryTerm[] => {
    if (!run) return [{ text: stemOf(word), isWord: true, typed: word }];
    return Array.from({ length: Math.max(1, run.length - 1) }, (_, at) => ({
      text: run.slice(at, at + 2),
      isWord: false,
      typed: run,
    }));
  });
  return [...new Map(terms.map((term) => [term.text, term])).values()];
}
