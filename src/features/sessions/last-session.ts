import { join } from 'node:path';
import { digestOf, projectTranscripts } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { runningSessions } from '../../platform/claude/running-sessions.ts';
import { type Digest, isEmptySession } from '../../platform/claude/transcripts/digest.ts';
import type { TranscriptFile } from '../../platform/claude/transcripts/transcript-files.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { type Handoff, handoffFrom, withWritten } from './handoff.ts';
import { handoffPaths, readHandoffFile } from './read-handoff.ts';
import { handoffsFolder, readStoredSession, storedFiles, storedPath, worktreeHandoffs } from './stored-handoffs.ts';

/** An agent that writes a handoff makes a few more calls before it stops. */
const WRAP_UP_MS = 60_000;

/** The newest handoff, or the last conversation if it went on after that. This work tree's come first. */
export function findLastHandoff(workspace: Workspace, ownSessionId?: string): Handoff | undefined {
  const { root, claude, host } = workspace;
  const running = new Set(runningSessions(claude.configFolder).map(({ sessionId }) => sessionId));
  const isOver = ({ sessionId }: TranscriptFile): boolean =>
    !running.has(sessionId) && sessionId !== (ownSessionId ?? host.env.CLAUDE_CODE_SESSION_ID);

  const newest = (folders: readonly string[], files: Handoff[], isHere: boolean): Handoff | undefined => {
    const known = latest([...files, ...folders.flatMap((folder) => newestStored(workspace, folder, files) ?? [])]);
    const mayBeNewer = (file: TranscriptFile): boolean => isOver(file) && file.modifiedAt > (known?.at ?? 0);
    let found = known;
    for (const file of projectTranscripts(workspace, mayBeNewer)) {
      // The session ended at the file's time or earlier, since Claude Code also appends to old transcripts.
      if (file.modifiedAt <= (found?.at ?? 0)) break;
      const rebuilt = (file.root === root) === isHere ? rebuild(workspace, file, file.root, known, files) : undefined;
      if (rebuilt && (found === known || rebuilt.at > (found?.at ?? 0))) found = rebuilt;
      if (rebuilt && file.modifiedAt - rebuilt.at < WRAP_UP_MS) break;
    }
    return found;
  };
  const others = (): string[] =>
    namesIn(handoffsFolder(workspace)).map((name) => join(handoffsFolder(workspace), name));
  return newest([worktreeHandoffs(workspace)], handoffFiles(workspace), true) ?? newest(others(), [], false);
}

export function handoffFiles(workspace: Workspace): Handoff[] {
  return handoffPaths(workspace).flatMap((path) => readHandoffFile(workspace, path) ?? []);
}

/** The newest handoff. In a tie, the later one in the list. */
function latest(handoffs: readonly Handoff[]): Handoff | undefined {
  return handoffs.toSorted((left, right) => left.at - right.at).at(-1);
}

function newestStored(workspace: Workspace, folder: string, files: readonly Handoff[]): Handoff | undefined {
  let found: Handoff | undefined;
  for (const { path, modifiedAt } of storedFiles(folder)) {
    if (found && modifiedAt <= found.at) break;
    const handoff = readStoredHandoff(workspace, path, files);
    if (handoff && handoff.at > (found?.at ?? 0)) found = handoff;
  }
  return found;
}

/** `files` are the work tree's handoff files, of which one may have been written during the session. */
export function readStoredHandoff(workspace: Workspace, path: string, files: readonly Handoff[]): Handoff | undefined {
  if (path.endsWith('.md')) return readHandoffFile(workspace, path);
  const stored = readStoredSession(path);
  if (!stored) return undefined;
  const { digest, sessionId, at } = stored;
  const handoff = handoffFrom(workspace, digest, { source: 'handoff', path, at, sessionId });
  const written = writtenDuring(workspace, digest, sessionId, path.replace(/json$/, 'md'), files);
  return written
    ? { ...withWritten(handoff, written), at: Math.max(at, written.at), writtenPath: written.path }
    : handoff;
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
): Handoff | undefined {
  const { sessionId, path, size } = file;
  const stored = readStoredSession(storedPath(workspace, sessionId, 'json', root))?.digest;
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

  const handoff = handoffFrom(workspace, digest, { source: 'transcript', path, at, sessionId });
  const written = writtenDuring(workspace, digest, sessionId, storedPath(workspace, sessionId, 'md', root), files);
  if (!written) return handoff;
  // If the user asked for something after the handoff was written, its task and next steps are out of date.
  const stillTrue = askedAt > written.at ? { decisions: written.decisions, failed: written.failed } : written;
  return { ...withWritten(handoff, stillTrue), writtenPath: written.path };
}
