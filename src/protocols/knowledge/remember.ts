import { join } from 'node:path';
import { requireInProject } from '../../core/workspace/project.ts';
import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import { describeError, WsError } from '../../platform/errors.ts';
import { oneOf } from '../../platform/one-of.ts';
import { listSome, plural, shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { findSecret, maskSecrets } from '../../platform/text/secrets.ts';
import { isGateOn } from '../gate/policy.ts';
import { commandIn, evidenceCheck } from './evidence.ts';
import { scopeKey } from './file-cautions.ts';
import { mirrorRecord, mirrorStatus } from './goodvibes/write-goodvibes.ts';
import { type Fields, RECORD_KINDS, STATUSES } from './record.ts';
import { findRecord, liveRecords } from './store.ts';
import { editLog, type LogWriter } from './writer.ts';

type Given =
  | 'content'
  | 'rationale'
  | 'context'
  | 'tags'
  | 'files'
  | 'cause'
  | 'resolution'
  | 'prevention'
  | 'evidence'
  | 'key'
  | 'outcome'
  | 'worked';

export type NewRecord = Pick<Fields, Given> & { readonly kind: string };

export type Remembered = Outcome & {
  readonly ids: readonly string[];
  /** The entries of a batch that were refused, by their place in it. */
  readonly errors: ReadonlyArray<{ readonly index: number; readonly error: string }>;
};

const MAX_LENGTH = 100_000;
const INFERRED_TAGS = {
  bugfix: /\b(fix(es|ed|ing)?|bugs?|errors?|issues?|broken|crash(es|ed|ing)?)\b/i,
  'tech-debt': /\b(todos?|hack(s|y)?|workarounds?|temporar(y|ily))\b/i,
  perf: /\b(cach(e|es|ed|ing)|performance|slow(er|ly)?|fast(er)?|optimi[sz](e[sd]?|ing|ation))\b/i,
};

async function validated(workspace: Workspace, given: NewRecord, isDryRun: boolean): Promise<Fields> {
  const kind = oneOf(RECORD_KINDS, given.kind, 'kind of record');
  const content = given.content.trim();
  if (!content) throw new WsError('usage', 'A record needs content');
  if (JSON.stringify(given).length > MAX_LENGTH) {
    throw new WsError(
      'limit',
      `A record may have ${MAX_LENGTH} characters`,
      'Keep a document in a file, and ingest that.',
    );
  }
  if (!given.rationale?.trim() && (kind === 'constraint' || (kind === 'decision' && isGateOn(workspace)))) {
    throw new WsError('usage', `A ${kind} needs a rationale`, 'Say why, and try again.');
  }
  if (kind === 'fact' && !given.evidence?.length) {
    throw new WsError(
      'usage',
      'A fact needs evidence',
      'Give some, such as file_exists::PATH, or record it as a claim.',
    );
  }
  const files = given.files?.map((file) => requireInProject(workspace, file));
  // A command may change anything, so a dry run takes it as holding.
  const evidence = (given.evidence ?? []).filter((piece) => !(isDryRun && commandIn(piece)));
  const failed = (await evidenceCheck(workspace, evidence)()).find(({ holds }) => !holds);
  if (failed)
    throw new WsError(
      'refused',
      `The evidence ${failed.evidence} does not hold: ${failed.detail}`,
      'Record it as a claim until it does.',
    );

  const inferred = Object.entries(INFERRED_TAGS).flatMap(([tag, words]) => (words.test(content) ? [tag] : []));
  const tags = [
    ...new Set([...(given.tags ?? []).map(oneLine), ...inferred, ...(kind === 'warning' ? ['warning'] : [])]),
  ].filter(Boolean);
  const resolution = given.resolution ?? (kind === 'failure' ? 'unresolved' : undefined);
  return { ...given, kind, content, files, tags, resolution };
}

/** Checks the evidence first, so that the lock is not held while it runs. A bad entry is refused by itself. */
export async function prepareRecords(
  workspace: Workspace,
  records: readonly NewRecord[],
  isDryRun = false,
): Promise<Edit<Remembered>> {
  const [valid, errors]: [Fields[], Array<Remembered['errors'][number]>] = [[], []];
  for (const [index, record] of records.entries()) {
    try {
      valid.push(await validated(workspace, record, isDryRun));
    } catch (error) {
      if (records.length === 1) throw error;
      errors.push({ index, error: describeError(error) });
    }
  }
  return editLog((writer) => {
    const notes: string[] = [];
    const ids = valid.map((fields) => addRecord(writer, fields, notes));
    const { files, root } = writer.workspace;
    const absent = valid
      .flatMap((fields) => fields.files ?? [])
      .filter((path) => !files.exists(join(root, scopeKey(path))));
    if (absent.length > 0) notes.push(`It is about ${listSome([...new Set(absent)], 3)}, which does not exist yet.`);
    const [only] = records.length === 1 ? valid : [];
    const description = only
      ? `Remembered ${only.kind} ${ids[0]}: ${shorten(oneLine(maskSecrets(only.content)), 60)}`
      : `Remembered ${plural(ids.length, 'record')}`;
    return { description, notes: [...new Set(notes)], ids, errors };
  });
}

export function addRecord(writer: LogWriter, fields: Fields, notes: string[], id?: string): string {
  const secret = findSecret(`${fields.content}\n${fields.rationale ?? ''}`);
  if (secret) notes.push(`It seems to hold a secret (${secret}), and the log is in the repository. Undo takes it out.`);
  const added = writer.add({ ...fields, mirror: mirrorRecord(writer.workspace, fields, notes) }, id);
  const isReplaced = (other: Fields & { id: string }): boolean =>
    other.key === fields.key && !writer.store.successors.has(other.id);
  for (const old of fields.key ? liveRecords(writer.store).filter(isReplaced) : [])
    writer.link(added, 'supersedes', old.id, '');
  return added;
}

export function recordOutcome(id: string | number, result: Pick<Fields, 'outcome' | 'worked' | 'status'>): Edit {
  return editLog((writer) => {
    const record = findRecord(writer.store, id);
    const status = result.status && oneOf(STATUSES, result.status, 'status');
    writer.set(record.id, { ...result, status });
    if (status) mirrorStatus(writer.workspace, record, status);
    const verdict = result.worked === undefined ? `is ${status ?? 'noted'}` : result.worked ? 'worked' : 'failed';
    return { description: `Recorded that ${record.id} ${verdict}` };
  });
}
