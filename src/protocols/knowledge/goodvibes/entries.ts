import { asString, asStrings, isObject, type JsonObject } from '../../../platform/json.ts';
import { termsOf } from '../../../platform/search/terms.ts';
import { shorten } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { slugify } from '../../../platform/text/slug.ts';
import type { GoodvibesFile } from '../places.ts';
import type { Fields, RecordKind } from '../record.ts';

/** Only ISO dates are read, because 03/04 could be March or April. Otherwise the id's or the file's time is used. */
const ISO_DATE = /\d{4}-\d\d-\d\d.*/;

const TIME_IN_ID = /^[a-z]+_(\d{4})(\d\d)(\d\d)(?:_([01]\d|2[0-3])([0-5]\d)([0-5]\d))?(?!\d)/;
const UNRESOLVED = /^\s*(unresolved\b|$)/i;
const NAME_WORDS = 5;
const MAX_KEYWORDS = 8;

export const ID_PREFIXES = { decisions: 'dec', patterns: 'pat', failures: 'fail', preferences: 'pref' } as const;

export function fileFor(kind: RecordKind): GoodvibesFile {
  if (kind === 'decision' || kind === 'constraint') return 'decisions';
  if (kind === 'failure' || kind === 'warning') return 'failures';
  return kind === 'preference' ? 'preferences' : 'patterns';
}

/** Where the entries are: the file is a bare list, or wraps one. */
export function listIn(content: unknown, name?: string): { key?: string; entries: readonly unknown[] } | undefined {
  if (Array.isArray(content)) return { entries: content };
  const wrapper = isObject(content) ? content : {};
  const key = [name ?? '', ...Object.keys(wrapper)].find((candidate) => Array.isArray(wrapper[candidate]));
  return key === undefined ? undefined : { key, entries: wrapper[key] as unknown[] };
}

/** An id holds the local time at which its entry was made. */
function timeInId(id: string | undefined): number {
  const [, year, month, day, hour = '12', minute = '00', second = '00'] = TIME_IN_ID.exec(id ?? '') ?? [];
  return year ? Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}`) : Number.NaN;
}

/** Real files stray from the schema, so the kind is told from an entry's keys. `undefined` for an empty entry. */
export function fromEntry(entry: JsonObject, name?: GoodvibesFile): Fields | undefined {
  const first = (...keys: string[]): string | undefined =>
    keys.map((key) => asString(entry[key])).find((text) => text?.trim());
  const date =
    Date.parse(ISO_DATE.exec(first('date', 'created_at', 'timestamp') ?? '')?.[0].trim() ?? '') ||
    timeInId(first('id'));
  const common = {
    createdAt: Number.isNaN(date) ? undefined : new Date(date).toISOString(),
    tags: [entry.category, entry.keywords, entry.tags].flatMap(asStrings),
    files: [entry.scope, entry.files, entry.example_files].flatMap(asStrings),
  };
  const failure = first('error', 'approach', ...(name === 'failures' ? ['what', 'title', 'description'] : []));
  if (failure) {
    const [cause, prevention] = [first('root_cause', 'reason'), first('prevention', 'suggestion')];
    return {
      ...common,
      kind: 'failure',
      content: failure,
      context: entry.context,
      cause,
      prevention,
      resolution: first('resolution') ?? 'unresolved',
    };
  }
  const key = first('key');
  if (key && entry.value !== undefined) {
    return {
      ...common,
      kind: 'preference',
      content: `${key}: ${asString(entry.value) ?? JSON.stringify(entry.value)}`,
      rationale: first('reason'),
    };
  }
  const decision = name === 'patterns' ? undefined : first('what', 'decision', 'title');
  if (decision) {
    return {
      ...common,
      kind: 'decision',
      content: decision,
      rationale: first('why', 'rationale'),
      context: entry.alternatives,
      status: first('status')?.trim().toLowerCase().replace('deprecated', 'superseded'),
    };
  }
  const pattern = [first('name', 'title'), first('description')].filter(Boolean).join(': ');
  return pattern ? { ...common, kind: 'pattern', content: pattern, rationale: first('when_to_use') } : undefined;
}

/** goodvibes marks an open error with `UNRESOLVED`, in capitals. A warning has nothing to resolve. */
export function resolutionOf({ kind, resolution = '' }: Fields): string {
  return kind === 'warning' && !resolution
    ? 'None needed: this is a warning'
    : resolution.replace(UNRESOLVED, 'UNRESOLVED');
}

const wordsIn = (text: string): string[] => [...new Set(termsOf(text.toLowerCase()).map(({ typed }) => typed))];

/** goodvibes finds an entry by its keywords alone, so the first words of the text join the tags. */
function keywordsOf({ tags = [], content }: Fields): string[] {
  const words = wordsIn(content).filter((word) => /\D./.test(word));
  return [...new Set([...tags, ...(words.length > 0 ? words : [content]).slice(0, MAX_KEYWORDS)])];
}

/** The name that the text starts with, as in "RetryLoop: …", or else its first words in PascalCase. */
function patternName(content: string): string {
  const words = wordsIn(content)
    .filter((word) => /^[a-z][a-z0-9]*$/.test(word))
    .slice(0, NAME_WORDS);
  const made = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
  return /^(?:[A-Z][a-z0-9]+){2,}(?=:)/.exec(content)?.[0] ?? (made || 'Pattern');
}

export function toEntry(record: Fields, id: string, date: Date): JsonObject {
  const { content, rationale = '', tags = [], files = [], context, kind } = record;
  const name = fileFor(kind);
  const time = date.toISOString().replace(/\.\d+/, '');
  const title = shorten(oneLine(content), 60, '...');
  if (name === 'patterns')
    return {
      id,
      name: patternName(content),
      description: content,
      when_to_use: rationale,
      example_files: files,
      keywords: keywordsOf(record),
    };
  if (name === 'preferences')
    return {
      id,
      key: record.key ?? `general.${slugify(title).replaceAll('-', '_')}`,
      value: content,
      reason: rationale,
    };
  if (name === 'failures') {
    const { cause = rationale, prevention = '' } = record;
    return {
      id,
      date: time,
      error: content,
      context: asString(context) ?? files.join(', '),
      root_cause: cause,
      resolution: resolutionOf(record),
      prevention,
      keywords: keywordsOf(record),
    };
  }
  const category = ['library', 'pattern', 'convention'].find((known) => tags.includes(known)) ?? 'architecture';
  return {
    id,
    date: time,
    category,
    what: content,
    why: rationale,
    scope: files,
    confidence: 'medium',
    status: record.status ?? 'active',
  };
}
