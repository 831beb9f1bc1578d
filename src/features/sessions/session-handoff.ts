// The handoff of one given session, from what the hooks stored or from its transcript.
import { digestOf } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { type Digest, isEmptySession } from '../../platform/claude/transcripts/digest.ts';
import { continuesEarlierWork, type SessionKind, sessionKind } from '../../platform/claude/transcripts/session-kind.ts';
import type { TranscriptFile } from '../../platform/claude/transcripts/transcript-files.ts';
import { type Handoff, handoffFrom, withWritten } from './handoff.ts';
import { isOfOtherProfile } from './profiles.ts';
import { readHandoffFile } from './read-handoff.ts';
import { readStoredSession, type StoredSession, storedPath } from './stored-handoffs.ts';

/** An agent that writes a handoff makes a few more calls before it stops. */
export const WRAP_UP_MS = 60_000;

export type SessionHandoff = Handoff & {
  /** A handoff that somebody wrote has none, and counts as work. */
  readonly kind?: SessionKind;
  /** When the session began, if it began with "continue" and the task that it continued is not known yet. */
  readonly continuesFrom?: number;
};

export const isWork = ({ kind = 'work', writtenPath }: SessionHandoff): boolean =>
  kind === 'work' || Boolean(writtenPath);

/** A "continue" that changed nothing has only asked where things stand. */
export function kindOf(digest: Digest): SessionKind {
  const kind = sessionKind(digest);
  const isIdle = digest.files.length + digest.commits.length === 0;
  return kind === 'work' && isIdle && !digest.summary && continuesEarlierWork(digest) ? 'question' : kind;
}

export const keepsEarlierTask = (digest: Digest): boolean =>
  continuesEarlierWork(digest) && kindOf(digest) !== 'question';

export function automaticHandoff(
  workspace: Workspace,
  { digest, sessionId, at, earlierTask }: Omit<StoredSession, 'version'>,
  origin: Pick<Handoff, 'source' | 'path'>,
): SessionHandoff {
  const handoff = { ...handoffFrom(workspace, digest, { ...origin, at, sessionId }), kind: kindOf(digest) };
  if (!keepsEarlierTask(digest)) return handoff;
  if (earlierTask === undefined) return { ...handoff, continuesFrom: digest.startedAt ?? at };
  return { ...handoff, task: earlierTask || handoff.task };
}

/** `files` are the work tree's handoff files, of which one may have been written during the session. */
export function readStoredHandoff(
  workspace: Workspace,
  path: string,
  files: readonly Handoff[],
): SessionHandoff | undefined {
  if (path.endsWith('.md')) return readHandoffFile(workspace, path);
  const stored = readStoredSession(path);
  return stored && storedHandoff(workspace, path, stored, files);
}

export function storedHandoff(
  workspace: Workspace,
  path: string,
  stored: StoredSession,
  files: readonly Handoff[],
): SessionHandoff {
  const { digest, sessionId, at } = stored;
  const handoff = automaticHandoff(workspace, stored, { source: 'handoff', path });
  const written = writtenDuring(workspace, digest, sessionId, path.replace(/json$/, 'md'), files);
  if (!written) return handoff;
  return { ...withWritten(handoff, written), at: Math.max(at, written.at), writtenPath: written.path };
}

/** The newest handoff. In a tie, the later one in the list. */
export function latest<Found extends Handoff>(handoffs: readonly Found[]): Found | undefined {
  return handoffs.toSorted((left, right) => left.at - right.at).at(-1);
}

function writtenDuring(
  workspace: Workspace,
  { startedAt = Infinity, activeAt = 0 }: Digest,
  sessionId: string,
  savedPath: string,
  files: readonly Handoff[],
): Handoff | undefined {
  const isOwn = ({ at, sessionId: id }: Handoff): boolean =>
    id ? id === sessionId : at >= startedAt && at <= activeAt + WRAP_UP_MS;
  const saved = readHandoffFile(workspace, savedPath);
  return latest([...(saved ? [saved] : []), ...files.filter((file) => file.writtenPath && isOwn(file))]);
}

export function lastActive(digest: Digest, { modifiedAt }: TranscriptFile): number {
  return Math.min(digest.activeAt ?? Infinity, Math.floor(modifiedAt));
}

/** `undefined` if the session is empty, or holds nothing that came after `known`. */
export function rebuild(
  workspace: Workspace,
  file: TranscriptFile,
  root: string,
  known: Handoff | undefined,
  files: readonly Handoff[],
): SessionHandoff | undefined {
  const { sessionId, path, size } = file;
  const found = readStoredSession(storedPath(workspace, sessionId, 'json', root));
  const { digest: stored, earlierTask } = (isOfOtherProfile(workspace, found) ? undefined : found) ?? {};
  if (known && stored?.offset === size) return undefined;
  const digest = digestOf(workspace, file, stored);
  if (!digest || isEmptySession(digest) || (known && digest.events === stored?.events)) return undefined;
  const at = lastActive(digest, file);
  const { askedAt = digest.activeAt ? 0 : at, workedAt = 0 } = digest;
  const slack = known?.writtenPath ? WRAP_UP_MS : 0;
  if (
    known &&
    Math.min(at, Math.max(askedAt, workedAt - slack)) <= known.at &&
    !(stored && known.sessionId === sessionId && !slack)
  )
    return undefined;

  const handoff = automaticHandoff(workspace, { digest, sessionId, at, earlierTask }, { source: 'transcript', path });
  const written = writtenDuring(workspace, digest, sessionId, storedPath(workspace, sessionId, 'md', root), files);
  if (!written) return handoff;
  // If the user asked for something after the handoff was written, its task and next steps are out of date.
  const stillTrue = askedAt > written.at ? { decisions: written.decisions, failed: written.failed } : written;
  return { ...withWritten(handoff, stillTrue), writtenPath: written.path };
}
