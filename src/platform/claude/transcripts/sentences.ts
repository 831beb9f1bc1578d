const FENCED = /```[\s\S]*?(?:```|$)/g;
const SENTENCE_END = /(?<=[.!?؟]\*{0,2})(?<!\b(?:e\.g|i\.e|vs|etc|\d)\.|\.\.)\s+(?![)(])|(?<=[。！？])(?![)）」])/;
const LINE_MARK = /^[\s>]*(?:#+ |[-*+•] (?:\[ \] )?|\d{1,3}[.)] )?\s*/;

export const withoutCode = (text: string): string => text.replace(FENCED, '');

/** A line without its bullet, number, heading mark and bold marks. */
export const bareLine = (line: string): string => line.replace(LINE_MARK, '').replaceAll('**', '').trim();

export function sentencesOf(text: string): string[] {
  return withoutCode(text)
    .split('\n')
    .flatMap((line) => bareLine(line).split(SENTENCE_END))
    .map((sentence) => sentence.trim())
    .filter(Boolean);
}

export const endsInQuestion = (text: string): boolean => /[?？؟][\s*_)"”]{0,4}$/.test(text);

/** Chinese and Japanese have no spaces, so two of their characters count as a word. */
export function wordCount(text: string): number {
  return text.match(/[\u3040-\u9fff]{1,2}|[\w\u00c0-\u1fff\uac00-\ud7af][^\s\u3040-\u9fff]*/g)?.length ?? 0;
}

type Matcher = Pick<RegExp, 'test'>;

/** The patterns are in lower case, and so is the text that they get: the flag `i` doubles the time to compile one. */
export function anyOf(...patterns: readonly Matcher[]): Matcher {
  return {
    test(text) {
      const lowered = text.toLowerCase();
      return patterns.some((pattern) => pattern.test(lowered));
    },
  };
}

/** Compiling a pattern is most of a hook's work, so these wait for a text with one of the words that they all need. */
export function givenOneOf(words: string, ...patterns: readonly RegExp[]): Matcher {
  const hasWord = (text: string): boolean => words.split('|').some((word) => text.includes(word));
  return anyOf({ test: (text) => hasWord(text) && patterns.some((pattern) => pattern.test(text)) });
}

/** People type apostrophes in two ways or not at all, so patterns are written without them. */
export const withoutApostrophes = (text: string): string => text.replace(/['’]/g, '');
