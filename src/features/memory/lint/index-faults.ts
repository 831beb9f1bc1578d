import { findCommentedRules } from '../../../platform/claude/commented-rules.ts';
import type { MarkdownDocument } from '../../../platform/markdown/document.ts';
import { headingAt } from '../../../platform/markdown/sections.ts';
import { locateLikelySecret, type SecretPlace } from '../../../platform/text/secrets.ts';
import { comparable, type Entry, findEntries } from '../entries.ts';

/** The faults that show in the index's text, without opening other files. Lines count from 0. */
export type IndexFaults = {
  readonly overlong: readonly number[];
  /** The characters by which those entries are too long, in all. */
  readonly excess: number;
  readonly repeated: ReadonlyArray<{ readonly line: number; readonly first: number }>;
  readonly secret?: SecretPlace;
  readonly commentedRules: readonly number[];
};

/** Claude Code asks for index lines under 200 characters. Entries that hold the fact itself are often longer. */
export const MAX_LENGTH = { indexLine: 200, entry: 400 } as const;

const MIN_REPEATED_LENGTH = 30;
const STEP = /^\s*(\d+[.)]|[-*+] \[.\])\s/;
const INSTRUCTION =
  /^(add|create|update|run|write|register|check|verify|test|build|commit|push|open|edit|import|export)\b/i;
const FIELD_OR_FILE = /^[^:.]{1,30}:|^`[^`]+`( |$)/;
const DATE = /\d{4}-\d\d-\d\d/;

export function findIndexFaults(document: MarkdownDocument, text: string): IndexFaults {
  const entries = findEntries(document).filter(({ isItem }) => isItem);
  const overlong = entries.filter((entry) => excessOf(entry) > 0);
  return {
    overlong: overlong.map(({ start }) => start),
    excess: overlong.reduce((sum, entry) => sum + excessOf(entry), 0),
    repeated: findRepeats(document, entries),
    secret: locateLikelySecret(text),
    commentedRules: findCommentedRules(document),
  };
}

function isIndexLine({ text }: Entry): boolean {
  return text.startsWith('[') && text.includes('.md)');
}

function excessOf(entry: Entry): number {
  return entry.text.length - (isIndexLine(entry) ? MAX_LENGTH.indexLine : MAX_LENGTH.entry);
}

function findRepeats(document: MarkdownDocument, entries: readonly Entry[]): IndexFaults['repeated'] {
  const firstSeen = new Map<string, number>();
  let [list, previousEnd] = [0, 0];
  return entries.flatMap((entry) => {
    const { text, start, end, isNested } = entry;
    if (isNested) return [];
    if (document.lines.slice(previousEnd, start).some((line) => line.trim() !== '')) list++;
    previousEnd = end;
    // A procedure may well do one thing twice, and two of them the same thing.
    if (end - start > 1 || STEP.test(document.lines[start] ?? '')) return [];
    const key = `${standsAlone(document, entry) ? '' : list}:${comparable(text)}`;
    const first = firstSeen.get(key);
    firstSeen.set(key, first ?? start);
    return first === undefined ? [] : [{ line: start, first }];
  });
}

/** "Status: done", a step or a line of a log says something else in each list that has it. */
function standsAlone(document: MarkdownDocument, entry: Entry): boolean {
  const { text, start } = entry;
  if (isIndexLine(entry)) return true;
  if (text.length < MIN_REPEATED_LENGTH || INSTRUCTION.test(text) || FIELD_OR_FILE.test(text)) return false;
  return !DATE.test(headingAt(document, start)?.title ?? '');
}
