import { join } from 'node:path';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { WsError } from '../../../platform/errors.ts';
import { isPresent } from '../../../platform/files/paths.ts';
import {
  appendPrivate,
  namesIn,
  readPrivateBytes,
  readPrivateText,
  removePrivate,
  writePrivate,
} from '../../../platform/files/private-files.ts';
import { parseObject } from '../../../platform/json.ts';
import { DAY_MS } from '../../../platform/text/dates.ts';
import { shortHash } from '../../../platform/text/hash.ts';
import { readLastSeen, VERSIONS_FORMAT, versionsFolder } from './last-seen.ts';

/** One change to one memory file. */
export type MemoryChange = {
  readonly id: number;
  readonly path: string;
  readonly at: string;
  /** The names of the two versions; `null` for no file. */
  readonly before: string | null;
  readonly after: string | null;
  readonly added: number;
  readonly removed: number;
  /** Set when it was made through claude-ws: what the history calls it. */
  readonly by?: string;
  /** The file went, or a third of it did, with this change or starting with it. */
  readonly isLoss?: boolean;
  /** When the user was told how to take it back. Its 90 days count from then. */
  readonly toldAt?: string;
};

const KEEP_DAYS = 90;
const MAX_BYTES = 50_000_000;
/** Each file also takes a block of the disk, and a line of the log. */
const BYTES_OF_OVERHEAD = 4096;

const logPath = (workspace: Workspace): string => join(versionsFolder(workspace), 'changes.jsonl');
const textsFolder = (workspace: Workspace): string => join(versionsFolder(workspace), 'texts');

/** A version is named for its content, so equal ones are kept once. The name ends in its size. */
export function hashOf(bytes: Buffer): string {
  return `${shortHash(bytes.toString('latin1'))}-${bytes.length}`;
}

export function keepVersion(workspace: Workspace, bytes: Buffer): string {
  const hash = hashOf(bytes);
  const path = join(textsFolder(workspace), hash);
  if (!isPresent(path)) writePrivate(path, bytes);
  return hash;
}

/** `undefined` if it is gone or damaged. */
export function findVersion(workspace: Workspace, hash: string | null): Buffer | undefined {
  const bytes = hash && /^[\w-]+$/.test(hash) ? readPrivateBytes(join(textsFolder(workspace), hash)) : undefined;
  return bytes && hashOf(bytes) === hash ? bytes : undefined;
}

export function requireVersion(workspace: Workspace, { id, before }: MemoryChange): Buffer {
  const bytes = findVersion(workspace, before);
  if (bytes) return bytes;
  const cause = before
    ? 'The version before it is damaged or gone'
    : 'It made the file, so there is no version before it';
  throw new WsError(
    'not-found',
    `Change ${id} cannot be taken back. ${cause}`,
    '"claude-ws memory changes" lists the others.',
  );
}

/** Oldest first. A damaged line is skipped, and a later line with the same id replaces an earlier one. */
export function readChanges(workspace: Workspace): MemoryChange[] {
  const lines = (readPrivateText(logPath(workspace)) ?? '').split('\n').map((line) => parseObject(line));
  const whole = lines.filter((line) => line?.v === VERSIONS_FORMAT && typeof line.path === 'string') as MemoryChange[];
  return [...new Map(whole.map((change) => [change.id, change])).values()];
}

export function logChange(workspace: Workspace, change: MemoryChange): void {
  appendPrivate(logPath(workspace), { v: VERSIONS_FORMAT, ...change });
}

/** Drops what is too old, and then what does not fit: ordinary edits before losses, and the oldest first. */
export function pruneVersions(workspace: Workspace, maxBytes = MAX_BYTES): void {
  const { files, toldId } = readLastSeen(workspace);
  const all = readChanges(workspace);
  const oldest = workspace.now.getTime() - KEEP_DAYS * DAY_MS;
  const worth = ({ isLoss, id }: MemoryChange): number => (isLoss ? 2 : Number(id > toldId));
  const hashes = new Set<string>();
  let total = 0;
  const take = (names: ReadonlyArray<string | null>, limit: number): boolean => {
    const fresh = [...new Set(names)].filter((name): name is string => name !== null && !hashes.has(name));
    const size = fresh.reduce((sum, name) => sum + Number(name.split('-')[1]) + BYTES_OF_OVERHEAD, 0);
    if (total + size > limit) return false;
    total += size;
    for (const name of fresh) hashes.add(name);
    return true;
  };
  take(
    Object.values(files).map(({ hash }) => hash),
    Infinity,
  );
  const kept = all
    .filter(({ id, at, toldAt, isLoss }) => (isLoss && id > toldId) || Date.parse(toldAt ?? at) >= oldest)
    .sort((left, right) => worth(right) - worth(left) || right.id - left.id)
    .filter(({ before, after }) => take([before, after], maxBytes));
  if (kept.length === all.length) return;

  const lines = kept.sort((left, right) => left.id - right.id).map((change) => `${JSON.stringify(change)}\n`);
  writePrivate(logPath(workspace), lines.join(''));
  for (const name of namesIn(textsFolder(workspace)))
    if (!hashes.has(name)) removePrivate(join(textsFolder(workspace), name));
}
