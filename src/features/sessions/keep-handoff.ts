import { join } from 'node:path';
import { planEdit } from '../../core/history/commit.ts';
import { gitCall } from '../../core/workspace/project.ts';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { withLock } from '../../platform/changes/lock.ts';
import { replaceFile } from '../../platform/changes/replace-file.ts';
import { type Digest, isEmptySession, quote } from '../../platform/claude/transcripts/digest.ts';
import { readDigest } from '../../platform/claude/transcripts/read-digest.ts';
import type { TranscriptFile } from '../../platform/claude/transcripts/transcript-files.ts';
import { WsError } from '../../platform/errors.ts';
import { isInside, resolveLinks } from '../../platform/files/paths.ts';
import { namesIn, removeOlderThan, writePrivate } from '../../platform/files/private-files.ts';
import { runGit } from '../../platform/git/run-git.ts';
import { userFolder } from '../../platform/host.ts';
import { DAY_MS, latestCredible } from '../../platform/text/dates.ts';
import { markAsAutomatic, sessionOfBlock, splitHandoffFile } from './automatic-block.ts';
import { handoffMarkdown } from './handoff-text.ts';
import { authorOf, earlierTaskOf } from './last-session.ts';
import { profileOf } from './profiles.ts';
import { readHandoffFile } from './read-handoff.ts';
import { automaticHandoff, keepsEarlierTask, kindOf, lastActive } from './session-handoff.ts';
import {
  handoffsFolder,
  readStoredSession,
  STORED_VERSION,
  type StoredSession,
  storedPath,
} from './stored-handoffs.ts';

/** Claude Code gives SessionEnd a second and a half in all. */
const LOCK_WAIT_MS = 250;

/** Brings a session's automatic handoff up to date. `lastReply` may not be in the transcript yet. */
export async function keepHandoff(workspace: Workspace, file: TranscriptFile, lastReply?: string): Promise<void> {
  const { folders, files, host } = workspace;
  const path = storedPath(workspace, file.sessionId, 'json');
  const known = readStoredSession(path);
  const digest = readDigest(file, known?.digest);
  if (lastReply?.trim()) digest.lastReply = quote(lastReply.trim(), 3000);
  if (isEmptySession(digest)) return;
  const [{ sessionId }, at] = [file, lastActive(digest, file)];
  const earlierTask =
    known?.earlierTask ??
    (keepsEarlierTask(digest) ? earlierTaskOf(workspace, sessionId, digest.startedAt ?? at) : undefined);
  const stored = { version: STORED_VERSION, sessionId, at, digest, profile: profileOf(workspace), earlierTask };
  writePrivate(path, stored);
  if (!folders || !files.info(folders.sessions)?.isFolder) return;

  const shared = join(folders.sessions, 'last-session.md');
  if (await mayBeCommitted(workspace, shared)) return;
  const edit = updateLastSession(shared, stored);
  try {
    // This is not journaled, because it happens every turn and the text that it replaces is also stored privately.
    await withLock(userFolder(host, 'state'), LOCK_WAIT_MS, async () => {
      for (const fileEdit of (await planEdit(workspace, edit)).change.edits) replaceFile(fileEdit);
    });
  } catch (error) {
    // The private copy is saved, and the next turn tries again.
    if (!(error instanceof WsError && (error.code === 'locked' || error.code === 'conflict'))) throw error;
  }
}

/** An automatic handoff quotes prompts. Git is asked each time, since any of its ignore files may have changed. */
async function mayBeCommitted(workspace: Workspace, path: string): Promise<boolean> {
  if (!workspace.checkout) return false;
  // It fails for a file that is tracked or not ignored, and also when git cannot tell. A link may lead to either.
  const names = [...new Set([path, resolveLinks(path)])].filter((name) => isInside(workspace.root, name));
  const checks = names.map((name) => runGit(gitCall(workspace), ['check-ignore', '--quiet', '--', name]));
  return (await Promise.allSettled(checks)).some(({ status }) => status === 'rejected');
}

function updateLastSession(path: string, stored: StoredSession): Edit {
  return (workspace) => {
    const parts = splitHandoffFile(workspace.files.read(path)?.text ?? '');
    if (sessionOfBlock(parts) === stored.sessionId || mayReplace(workspace, path, stored, parts.automatic?.at)) {
      const text = handoffMarkdown(workspace, automaticHandoff(workspace, stored, { source: 'handoff', path }));
      const written = parts.written.trim() ? `\n${parts.written}` : '';
      workspace.files.write(path, markAsAutomatic(text, stored.at) + written);
    }
    return { description: 'Kept the handoff' };
  };
}

/**
 * What somebody wrote is left alone during its own session. A later one that did some work goes above it. A script or
 * a question takes the place of nothing but another of its kind.
 */
function mayReplace(workspace: Workspace, path: string, stored: StoredSession, automaticAt?: number): boolean {
  const { sessionId, at, digest } = stored;
  const current = readHandoffFile(workspace, path);
  const isOwn = current?.sessionId === sessionId;
  const author = current && authorOf(workspace, current);
  const holdsWork = current !== undefined && (!author || kindOf(author.digest) === 'work');
  const isWork = kindOf(digest) === 'work';
  // What is dated in the future would otherwise stay until that day.
  const credible = (time = 0): number => (time > latestCredible(workspace.now) ? 0 : time);
  return current?.writtenPath
    ? !isOwn && isWork && supersedes(digest, credible(current.at))
    : isOwn || (isWork === holdsWork ? credible(at) >= credible(automaticAt) : isWork);
}

function supersedes({ startedAt = 0, workedAt }: Digest, writtenAt: number): boolean {
  return startedAt > writtenAt && workedAt !== undefined;
}

export function pruneHandoffs(workspace: Workspace): void {
  const folder = handoffsFolder(workspace);
  const oldest = workspace.now.getTime() - workspace.settings['history.keepDays'] * DAY_MS;
  const isAutomatic = (path: string): boolean => !path.endsWith('.md');
  for (const name of namesIn(folder)) removeOlderThan(join(folder, name), oldest, isAutomatic);
}
