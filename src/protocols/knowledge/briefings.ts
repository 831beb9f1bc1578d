import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { surveyWorkspace } from '../../features/housekeeping/find-findings.ts';
import { readStatus } from '../../features/status/read-status.ts';
import { statusBlock } from '../../features/status/status-block.ts';
import { readPrivate, writePrivate } from '../../platform/files/private-files.ts';
import { GitHistory } from '../../platform/git/history.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { findByWords, newestFirst, recall } from './recall.ts';
import { hasFailed, isCaution, type KnowledgeRecord } from './record.ts';
import { bearsOn } from './relevance/cautions.ts';
import { otherWordsFor, wordingOf } from './relevance/wording.ts';
import { type Result, toResult } from './result.ts';
import { checkRules } from './rules.ts';
import { liveRecords, readStore, type Store, stillHolds } from './store.ts';

const FORMAT_VERSION = 1;
const FEW = 5;
/** Preferences are short, and each applies until it is withdrawn. */
const MAX_PREFERENCES = 20;

function groups(
  store: Store,
  all: readonly KnowledgeRecord[],
): Record<'decisions' | 'warnings' | 'failed_approaches' | 'patterns' | 'preferences', Result[]> {
  const current = all.filter((record) => stillHolds(store, record));
  const few = (isWanted: (record: KnowledgeRecord) => boolean, most = FEW): Result[] =>
    current
      .filter(isWanted)
      .slice(0, most)
      .map((record) => toResult(store, record, true));
  return {
    decisions: few(({ kind }) => kind === 'decision'),
    warnings: few(({ kind }) => kind === 'warning'),
    failed_approaches: few(hasFailed),
    patterns: few(({ kind }) => kind === 'pattern' || kind === 'constraint'),
    preferences: few(({ kind }) => kind === 'preference', MAX_PREFERENCES),
  };
}

export function countByKind(store: Store): Record<string, number> {
  const counts = new Map<string, number>();
  for (const { kind, archived } of store.records.values()) if (!archived) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return Object.fromEntries(counts);
}

export async function readBriefing(workspace: Workspace, focusAreas: readonly string[] = []): Promise<object> {
  const { host, now, root, stateFolder, checkout, problems } = workspace;
  const store = readStore(workspace);
  const path = join(stateFolder, 'briefed.json');
  const since = Number(readPrivate(path)?.at) || now.getTime() - 7 * DAY_MS;
  const survey = surveyWorkspace(workspace);
  const [status, commits] = await Promise.all([
    readStatus(survey),
    checkout ? new GitHistory(root, host.env).commitsSince(since) : [],
  ]);
  problems.attempt(() => writePrivate(path, { version: FORMAT_VERSION, at: now.getTime() }));
  return {
    status: statusBlock(status, { home: host.home, now, asksQuestion: false, maxLength: 4000 }),
    counts: countByKind(store),
    ...groups(store, newestFirst(liveRecords(store))),
    git_changes: {
      since: new Date(since).toISOString(),
      commits: commits.slice(0, 10),
      uncommitted: (await survey.git)?.changedPaths.slice(0, 20) ?? [],
    },
    focus_areas: focusAreas
      .slice(0, FEW)
      .map((topic) => ({ topic, results: recall(workspace, { topic, limit: 3, condensed: true }).results })),
  };
}

/** The warnings, failures, preferences and rules that apply to a planned action. */
export function checkContext(workspace: Workspace, description: string): object {
  const store = readStore(workspace);
  const planned = wordingOf(description);
  const found = findByWords(workspace, store, [description, ...otherWordsFor(planned)].join(' ')).map(
    ({ record }) => record,
  );
  // The agent must acknowledge each warning, so for those a chance match is not enough.
  const relevant = found.filter((record) => !isCaution(record) || bearsOn(record, planned));
  return {
    ...groups(store, relevant),
    rules: checkRules(workspace, description),
  };
}
