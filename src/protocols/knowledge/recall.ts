import { requireInProject } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { oneOf } from '../../platform/one-of.ts';
import type { Corpus } from '../../platform/search/corpus.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { readDocuments } from './documents.ts';
import { isAbout } from './file-cautions.ts';
import { compare } from './log.ts';
import { best, Candidate, corpusOf, matchesIn, type Ranked, withSuccessors } from './ranking.ts';
import { isCaution, type KnowledgeRecord, RECORD_KINDS } from './record.ts';
import { type Result, toResult } from './result.ts';
import { liveRecords, readStore, type Store } from './store.ts';

export type Query = {
  /** Without a topic, every record that passes the filters is returned, newest first. */
  readonly topic?: string;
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

const corpora = new WeakMap<object, Corpus<Candidate>>();

function keptCorpus(owner: object, records: () => readonly KnowledgeRecord[]): Corpus<Candidate> {
  const corpus = corpora.get(owner) ?? corpusOf(records());
  corpora.set(owner, corpus);
  return corpus;
}

/** Records and the workspace's Markdown, best first. */
export function findRanked(workspace: Workspace, store: Store, topic: string): Ranked[] {
  return best(findMatches(workspace, store, topic));
}

function findMatches(workspace: Workspace, store: Store, topic: string): Ranked[] {
  const documents = readDocuments(workspace);
  const both = [
    keptCorpus(store, () => liveRecords(store)),
    keptCorpus(documents, () => documents.filter(({ kind }) => kind !== 'rule')),
  ];
  return withSuccessors(store, matchesIn(both, topic, workspace.now));
}

export function newestFirst(records: readonly KnowledgeRecord[]): KnowledgeRecord[] {
  return records.toReversed().sort((left, right) => compare(right.createdAt, left.createdAt));
}

export function recall(workspace: Workspace, query: Query): Recalled {
  const { topic, file, offset = 0, limit = 10, condensed } = query;
  const store = readStore(workspace);
  const passes = filterFor(workspace, query);
  const urgency = (record: KnowledgeRecord): number =>
    file ? Number(isCaution(record)) * 10 + new Candidate(record).weightAt(workspace.now.getTime()) : 0;
  const matches = topic?.trim()
    ? findMatches(workspace, store, topic).filter(({ record }) => passes(record))
    : undefined;
  const all =
    matches ??
    newestFirst(liveRecords(store).filter(passes))
      .sort((left, right) => urgency(right) - urgency(left))
      .map((record) => ({ record, score: undefined }));
  const results = (matches ? best(matches, offset + limit) : all)
    .slice(offset, offset + limit)
    .map(({ record, score }) => toResult(store, record, condensed, score));
  return { results, total: all.length, has_more: all.length > offset + limit };
}

function filterFor(
  workspace: Workspace,
  { kinds, tags, file, since, until }: Query,
): (record: KnowledgeRecord) => boolean {
  const wanted = kinds?.map((kind) => oneOf([...RECORD_KINDS, 'section'], kind, 'kind of record'));
  const lowerTags = tags?.map((tag) => tag.toLowerCase());
  const path = file ? requireInProject(workspace, file) : undefined;
  const [from, to] = [
    timeOf(since) ?? -Infinity,
    (timeOf(until) ?? Infinity) + (until?.length === 10 ? DAY_MS - 1 : 0),
  ];
  const isInTime = ({ createdAt }: KnowledgeRecord): boolean =>
    Date.parse(createdAt) >= from && Date.parse(createdAt) <= to;
  return (record) =>
    (!wanted?.length || wanted.some((kind) => kind === record.kind)) &&
    (!lowerTags?.length || record.tags.some((tag) => lowerTags.includes(tag.toLowerCase()))) &&
    (!path || isAbout(record, path)) &&
    (!(since || until) || isInTime(record));
}

function timeOf(text: string | undefined): number | undefined {
  if (!text) return undefined;
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
  if (Number.isNaN(time)) throw new WsError('usage', `"${text}" is not a date`, 'Write it as 2026-06-10.');
  return time;
}
