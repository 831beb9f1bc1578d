import type { Edit, Outcome } from '../../core/workspace/workspace.ts';
import { comparable } from '../../features/memory/entries.ts';
import { WsError } from '../../platform/errors.ts';
import { daysSince } from '../../platform/text/dates.ts';
import { plural } from '../../platform/text/phrases.ts';
import { findByWords, newestFirst } from './recall.ts';
import { isPermanent, type KnowledgeRecord } from './record.ts';
import { findRecord, liveRecords, type RecordName } from './store.ts';
import { editLog, type LogWriter } from './writer.ts';

/** Archived records stay in the log, and out of every result. */
export type Upkeep = Outcome & { readonly count: number; readonly ids: readonly string[] };

export function archive(writer: LogWriter, records: readonly KnowledgeRecord[], description: string): Upkeep {
  for (const { id } of records) writer.set(id, { archived: true });
  return { description, count: records.length, ids: records.map(({ id }) => id) };
}

export const ownRecords = ({ store }: LogWriter): KnowledgeRecord[] =>
  liveRecords(store).filter(({ source }) => !source);

export type PruneOptions = {
  readonly kinds?: readonly string[];
  /** Whether a record stays that is marked as having worked, although it has no written outcome. */
  readonly keepsSuccesses?: boolean;
};

/** What is permanent, pinned, linked or has an outcome stays. */
export function pruneRecords(olderThanDays = 90, { kinds, keepsSuccesses = true }: PruneOptions = {}): Edit<Upkeep> {
  return editLog((writer) => {
    const all = ownRecords(writer);
    const linked = new Set(all.flatMap(({ id, links }) => links.flatMap(({ target }) => [id, target])));
    const isSpent = (record: KnowledgeRecord): boolean =>
      (!kinds || kinds.includes(record.kind)) &&
      !isPermanent(record) &&
      !record.outcome &&
      (record.worked === undefined || (record.worked && !keepsSuccesses)) &&
      !linked.has(record.id) &&
      daysSince(Date.parse(record.createdAt), writer.workspace.now) > olderThanDays;
    const old = all.filter(isSpent);
    return archive(writer, old, `Archived ${plural(old.length, 'record')} older than ${plural(olderThanDays, 'day')}`);
  });
}

/** The newest of each set stays, and gains the tags, links, rationale and outcome that it lacks. */
export const mergeDuplicates: Edit<Upkeep> = editLog((writer) => {
  const [keepers, keeperOf] = [new Map<string, KnowledgeRecord>(), new Map<string, string>()];
  const all = newestFirst(ownRecords(writer));
  const repeats = all.filter((record) => {
    const key = JSON.stringify([record.kind, comparable(record.content), record.files]);
    const keeper = keepers.get(key);
    keepers.set(key, keeper ?? record);
    if (!keeper) return false;
    const {
      rationale = record.rationale,
      outcome = record.outcome,
      worked = record.worked,
      pinned = record.pinned,
    } = keeper;
    const gained = { rationale, outcome, worked, pinned, tags: [...new Set([...keeper.tags, ...record.tags])] };
    writer.set(keeper.id, gained);
    keepers.set(key, { ...keeper, ...gained });
    keeperOf.set(record.id, keeper.id);
    return true;
  });
  for (const { id, links } of all) {
    for (const { relation, target, description } of links) {
      const [from, to] = [keeperOf.get(id) ?? id, keeperOf.get(target) ?? target];
      if ((from !== id || to !== target) && from !== to) writer.link(from, relation, to, description);
    }
  }
  return archive(writer, repeats, `Merged ${plural(repeats.length, 'duplicate')}`);
});

/** Puts one summary in place of the oldest decaying records. A decision that waits for its outcome stays. */
export function compactRecords(summary: string, limit = 10, topic?: string): Edit<Upkeep> {
  return editLog((writer) => {
    if (!summary.trim()) throw new WsError('usage', 'The summary is empty', 'Say what the records come to.');
    const own = new Set(ownRecords(writer));
    const pool = topic
      ? findByWords(writer.workspace, writer.store, topic).map(({ record }) => record)
      : newestFirst([...own]).reverse();
    const isSettled = (record: KnowledgeRecord): boolean =>
      record.worked !== false && (record.kind !== 'decision' || record.worked === true);
    const records = pool
      .filter((record) => own.has(record) && !isPermanent(record) && isSettled(record))
      .slice(0, limit);
    if (records.length === 0) return archive(writer, [], 'No record can be compacted');
    const id = writer.add({ kind: 'learning', content: summary.trim(), tags: ['compacted'] });
    for (const record of records) writer.link(id, 'supersedes', record.id, 'compacted');
    return archive(writer, records, `Compacted ${plural(records.length, 'record')} into ${id}`);
  });
}

export function forgetRecord(name: RecordName): Edit<Upkeep> {
  return editLog((writer) => {
    const record = findRecord(writer.store, name);
    return archive(writer, record.archived ? [] : [record], `Archived ${record.kind} ${record.id}`);
  });
}
