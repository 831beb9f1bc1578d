import { requireInProject } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { oneOf } from '../../platform/one-of.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { concernsFile, listForFile } from './about-file.ts';
import { findMatches } from './find-matches.ts';
import { compare } from './log.ts';
import { aboutNote } from './matching-lines.ts';
import { best, type Ranked } from './ranking.ts';
import { type KnowledgeRecord, RECORD_KINDS } from './record.ts';
import { type Result, toResult } from './result.ts';
import { liveRecords, readStore, type Store } from './store.ts';

export type Query = {
  /** Without a topic, every record that passes the filters is returned, newest first. */
  readonly topic?: string;
  /** Other ways to say the topic. Each is searched, and the results are merged. */
  readonly wordings?: readonly string[];
  readonly kinds?: readonly string[];
  readonly tags?: readonly string[];
  readonly file?: string;
  readonly since?: string;
  readonly until?: string;
  readonly offset?: number;
  readonly limit?: number;
  readonly condensed?: boolean;
};

export type Recalled = { readonly results: readonly Result[]; readonly total: number; readonly has_more: boolean };

const MAX_WORDINGS = 10;

/** Records and the workspace's notes, best first. */
export function findRanked(workspace: Workspace, store: Store, topic: string): Ranked[] {
  return best(findMatches(workspace, store, [topic]).matches);
}

/** The same without synonyms, for a caller that acts on whatever is found. */
export function findByWords(workspace: Workspace, store: Store, topic: string): Ranked[] {
  return best(findMatches(workspace, store, [topic], { usesSynonyms: false }).matches);
}

export function newestFirst(records: readonly KnowledgeRecord[]): KnowledgeRecord[] {
  return records.toReversed().sort((left, right) => compare(right.createdAt, left.createdAt));
}

export function recall(workspace: Workspace, query: Query): Recalled {
  const { file, offset = 0, limit = 10, condensed } = query;
  const store = readStore(workspace);
  const passes = filterFor(workspace, query);
  const page = (results: Result[], total: number): Recalled => ({ results, total, has_more: total > offset + limit });
  const wordings = wordingsOf(query);
  if (wordings.length > 0) {
    const { matches, terms } = findMatches(workspace, store, wordings, { passes });
    const results = best(matches, offset + limit)
      .slice(offset)
      .map(({ record, score, note }) => ({
        ...toResult(store, record, condensed, score),
        ...(note && aboutNote(note, terms, condensed)),
      }));
    return page(results, matches.length);
  }
  const records = newestFirst(liveRecords(store).filter(passes));
  const all = file ? listForFile(workspace, requireInProject(workspace, file), records, passes) : records;
  const results = all.slice(offset, offset + limit).map((record) => toResult(store, record, condensed));
  return page(results, all.length);
}

function wordingsOf({ topic = '', wordings = [] }: Query): string[] {
  if (wordings.length > MAX_WORDINGS)
    throw new WsError('usage', `${wordings.length} wordings are too many`, `Give at most ${MAX_WORDINGS}.`);
  return [...new Set([topic, ...wordings].map((wording) => wording.trim()))].filter(Boolean);
}

function filterFor(
  workspace: Workspace,
  { kinds, tags, file, since, until }: Query,
): (record: KnowledgeRecord) => boolean {
  const wanted = kinds?.map((kind) => oneOf([...RECORD_KINDS, 'section'], kind, 'kind of record'));
  const lowerTags = tags?.map((tag) => tag.toLowerCase());
  const concerns = file ? concernsFile(workspace, requireInProject(workspace, file)) : undefined;
  const [from, to] = [
    timeOf(since) ?? -Infinity,
    (timeOf(until) ?? Infinity) + (until?.length === 10 ? DAY_MS - 1 : 0),
  ];
  const isInTime = ({ createdAt }: KnowledgeRecord): boolean =>
    Date.parse(createdAt) >= from && Date.parse(createdAt) <= to;
  return (record) =>
    (!wanted?.length || wanted.some((kind) => kind === record.kind)) &&
    (!lowerTags?.length || record.tags.some((tag) => lowerTags.includes(tag.toLowerCase()))) &&
    (!concerns || concerns(record)) &&
    (!(since || until) || isInTime(record));
}

function timeOf(text: string | undefined): number | undefined {
  if (!text) return undefined;
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
  if (Number.isNaN(time)) throw new WsError('usage', `"${text}" is not a date`, 'Write it as 2026-06-10.');
  return time;
}
