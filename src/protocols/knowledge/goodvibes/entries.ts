import { asString, asStrings, isObject, type JsonObject } from '../../../platform/json.ts';
import { formatDay } from '../../../platform/text/dates.ts';
import { shorten } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { slugify } from '../../../platform/text/slug.ts';
import type { GoodvibesFile } from '../places.ts';
import type { Fields, RecordKind } from '../record.ts';

/** Only ISO dates are read, because 03/04 could be March or April. Otherwise the file's time is used. */
const ISO_DATE = /\d{4}-\d\d-\d\d.*/;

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

/** Real files stray from the schema, so the kind is told from an entry's keys. `undefined` for an empty entry. */
export function fromEntry(entry: JsonObject, name?: GoodvibesFile): Fields | undefined {
  const first = (...keys: string[]): string | undefined =>
    keys.map((key) => asString(entry[key])).find((text) => text?.trim());
  const date = Date.parse(ISO_DATE.exec(first('date', 'created_at', 'timestamp') ?? '')?.[0].trim() ?? '');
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
      status: first('status')?.trim().toLowerCase(),
    };
  }
  const pattern = [first('name', 'title'), first('description')].filter(Boolean).join(': ');
  return pattern ? { ...common, kind: 'pattern', content: pattern, rationale: first('when_to_use') } : undefined;
}

export function toEntry(record: Fields, id: string, date: Date): JsonObject {
  const { content, rationale = '', tags = [], files = [], context, kind } = record;
  const name = fileFor(kind);
  const title = shorten(oneLine(content), 60, '...');
  if (name === 'patterns')
    return { id, name: title, description: content, when_to_use: rationale, example_files: files, keywords: tags };
  if (name === 'preferences')
    return {
      id,
      key: record.key ?? `general.${slugify(title).replaceAll('-', '_')}`,
      value: content,
      reason: rationale,
    };
  if (name === 'failures') {
    const { cause = rationale, resolution = 'unresolved', prevention = '' } = record;
    return {
      id,
      date: formatDay(date),
      error: content,
      context: asString(context) ?? files.join(', '),
      root_cause: cause,
      resolution,
      prevention,
      keywords: tags,
    };
  }
  const category = ['library', 'pattern', 'convention'].find((known) => tags.includes(known)) ?? 'architecture';
  return {
    id,
    date: formatDay(date),
    category,
    what: content,
    why: rationale,
    scope: files,
    confidence: 'medium',
    status: record.status ?? 'active',
  };
}
