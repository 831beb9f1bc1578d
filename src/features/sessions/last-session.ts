// Which session's handoff is the last one.

import { dirname, join } from 'node:path';
import { projectTranscripts } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { runningSessions } from '../../platform/claude/running-sessions.ts';
import type { TranscriptFile } from '../../platform/claude/transcripts/transcript-files.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { latestCredible } from '../../platform/text/dates.ts';
import { sessionOfBlock, splitHandoffFile } from './automatic-block.ts';
import { type Handoff, NOT_RECORDED } from './handoff.ts';
import { isFileOfOtherProfile, isOfOtherProfile } from './profiles.ts';
import { handoffPaths, readHandoffFile } from './read-handoff.ts';
import {
  isWork,
  kindOf,
  latest,
  readStoredHandoff,
  rebuild,
  type SessionHandoff,
  storedHandoff,
  WRAP_UP_MS,
} from './session-handoff.ts';
import { handedTo } from './session-marks.ts';
import {
  handoffsFolder,
  readStoredSession,
  type StoredSession,
  storedFiles,
  storedPath,
  worktreeHandoffs,
} from './stored-handoffs.ts';

type Wanted = {
  readonly onlyWork: boolean;
  /** Sessions whose work is not for anyone else to take up. */
  readonly busy: ReadonlySet<string | undefined>;
  /** The session that asks. Its transcript is still being written, so only what the hooks stored of it counts. */
  readonly askerId?: string;
  readonly before: number;
};

/**
 * The newest handoff, or the last conversation if it went on after that. Real work comes before scripts and questions,
 * and then this work tree's before the others'. What is going on in another terminal does not count.
 */
export function findLastHandoff(
  workspace: Workspace,
  askerId = workspace.host.env.CLAUDE_CODE_SESSION_ID,
): SessionHandoff | undefined {
  const wanted = { busy: runningBesides(workspace, askerId), askerId, before: latestCredible(workspace.now) };
  const found =
    newest(workspace, { ...wanted, onlyWork: true }) ??
    newest(workspace, { ...wanted, onlyWork: false }) ??
    newest(workspace, { ...wanted, onlyWork: false, before: Infinity });
  const handed = askerId ? handedTo(workspace.host, askerId) : undefined;
  const given = handed && handed.at > (found?.at ?? 0) ? handoffOfSession(workspace, handed.sessionId) : undefined;
  // Outside a session nobody takes the work up, so a running one is better than nothing.
  const isOnlooker = !found && !askerId && wanted.busy.size > 0;
  const last = given ?? (isOnlooker ? newestStoredHere(workspace) : found);
  return last && withEarlierTask(workspace, last);
}

/** The real work that a session came after: what it was handed, or else the last that was done before `time`. */
export function workBefore(workspace: Workspace, sessionId: string, time: number): SessionHandoff | undefined {
  const fromId = handedTo(workspace.host, sessionId)?.sessionId;
  const handed = fromId && fromId !== sessionId ? handoffOfSession(workspace, fromId) : undefined;
  const busy = runningBesides(workspace, undefined).add(sessionId);
  const found = handed && handed.at < time ? handed : newest(workspace, { onlyWork: true, busy, before: time });
  return found && withEarlierTask(workspace, found);
}

/** Empty if there is none. It is remembered, since one "continue" often follows another. */
export function earlierTaskOf(workspace: Workspace, sessionId: string, startedAt: number): string {
  return workspace.cache.remember(`earlier-task:${sessionId}`, String(startedAt), () => {
    const task = workBefore(workspace, sessionId, startedAt)?.task ?? '';
    return task === NOT_RECORDED ? '' : task;
  });
}

/** A session that began with "continue" has the task of the work before it, unless somebody wrote down another. */
export function withEarlierTask(workspace: Workspace, { continuesFrom, ...handoff }: SessionHandoff): SessionHandoff {
  const { sessionId, writtenPath, task } = handoff;
  if (continuesFrom === undefined || !sessionId || writtenPath) return handoff;
  return { ...handoff, task: earlierTaskOf(workspace, sessionId, continuesFrom) || task };
}

/** From its transcript, or from what the hooks stored if that has gone. */
export function handoffOfSession(workspace: Workspace, sessionId: string): SessionHandoff | undefined {
  const files = handoffFiles(workspace);
  const [file] = projectTranscripts(workspace, (found) => found.sessionId === sessionId);
  const stored = (['json', 'md'] as const)
    .map((ending) => storedPath(workspace, sessionId, ending, file?.root))
    .reduce<SessionHandoff | undefined>((found, path) => found ?? readStoredHandoff(workspace, path, files), undefined);
  return (file && rebuild(workspace, file, file.root, stored, files)) ?? stored;
}

export function handoffFiles(workspace: Workspace): Handoff[] {
  return handoffPaths(workspace)
    .filter((path) => !repeatsStoredSession(workspace, path))
    .flatMap((path) => readHandoffFile(workspace, path) ?? []);
}

/** The hooks rewrite our own file at every turn, so it is never in the parse cache, and what they store says more. */
function repeatsStoredSession(workspace: Workspace, path: string): boolean {
  const { folders, files, problems } = workspace;
  if (dirname(path) !== folders?.sessions) return false;
  const sessionId = sessionOfBlock(splitHandoffFile(problems.attempt(() => files.read(path))?.text ?? ''));
  return authorOf(workspace, { sessionId }) !== undefined;
}

/** The session that a handoff file names, if the hooks stored it. */
export function authorOf(workspace: Workspace, { sessionId }: Pick<Handoff, 'sessionId'>): StoredSession | undefined {
  return sessionId ? readStoredSession(storedPath(workspace, sessionId, 'json')) : undefined;
}

function runningBesides({ claude, host }: Workspace, sessionId: string | undefined): Set<string> {
  // A client's file may still name the session that it has just left.
  const others = runningSessions(claude.configFolder).filter(({ pid }) => String(pid) !== host.env.CLAUDE_PID);
  return new Set(others.map((session) => session.sessionId).filter((id) => id !== sessionId));
}

function newestStoredHere(workspace: Workspace): SessionHandoff | undefined {
  const anything = { onlyWork: false, busy: new Set<string>(), before: Infinity };
  return newestStored(workspace, worktreeHandoffs(workspace), handoffFiles(workspace), anything, new Map());
}

function newest(workspace: Workspace, wanted: Wanted): SessionHandoff | undefined {
  const { onlyWork, busy, askerId, before } = wanted;
  /** How far each stored session that is not wanted has been read. Its transcript matters only if it has grown. */
  const passedOver = new Map<string, number>();

  const newestIn = (folders: readonly string[], files: Handoff[], isHere: boolean): SessionHandoff | undefined => {
    const known = latest([
      ...files.filter((file) => isWantedFile(workspace, file, wanted)),
      ...folders.flatMap((folder) => newestStored(workspace, folder, files, wanted, passedOver) ?? []),
    ]);
    const mayBeNewer = ({ sessionId, size, modifiedAt }: TranscriptFile): boolean =>
      modifiedAt > (known?.at ?? 0) &&
      !busy.has(sessionId) &&
      sessionId !== askerId &&
      passedOver.get(sessionId) !== size;
    let found: SessionHandoff | undefined = known;
    for (const file of projectTranscripts(workspace, mayBeNewer)) {
      // The session ended at the file's time or earlier, since Claude Code also appends to old transcripts.
      if (file.modifiedAt <= (found?.at ?? 0)) break;
      const rebuilt =
        (file.root === workspace.root) === isHere ? rebuild(workspace, file, file.root, known, files) : undefined;
      if (!rebuilt || rebuilt.at >= before || (onlyWork && !isWork(rebuilt))) continue;
      if (found === known || rebuilt.at > (found?.at ?? 0)) found = rebuilt;
      if (file.modifiedAt - rebuilt.at < WRAP_UP_MS) break;
    }
    return found;
  };
  const here = worktreeHandoffs(workspace);
  const others = (): string[] =>
    namesIn(handoffsFolder(workspace))
      .map((name) => join(handoffsFolder(workspace), name))
      .filter((folder) => folder !== here);
  return newestIn([here], handoffFiles(workspace), true) ?? newestIn(others(), [], false);
}

/** A handoff that somebody saved is meant to be taken up, even from a running session, unless that has gone on since. */
function isWantedFile(
  workspace: Workspace,
  file: Handoff,
  { onlyWork, busy, before }: Wanted,
  author = authorOf(workspace, file),
): boolean {
  if (file.at >= before || isOfOtherProfile(workspace, author)) return false;
  if (file.writtenPath) return !busy.has(file.sessionId) || (author?.digest.askedAt ?? 0) <= file.at;
  return !busy.has(file.sessionId) && !(onlyWork && author && kindOf(author.digest) !== 'work');
}

function newestStored(
  workspace: Workspace,
  folder: string,
  files: readonly Handoff[],
  wanted: Wanted,
  passedOver: Map<string, number>,
): SessionHandoff | undefined {
  const readSaved = (path: string): Handoff | undefined => {
    const saved = isFileOfOtherProfile(workspace, path) ? undefined : readHandoffFile(workspace, path);
    const author = readStoredSession(path.replace(/md$/, 'json'));
    return saved && isWantedFile(workspace, saved, wanted, author) ? saved : undefined;
  };
  const readAutomatic = (path: string): SessionHandoff | undefined => {
    const stored = readStoredSession(path);
    if (!stored || wanted.busy.has(stored.sessionId) || isOfOtherProfile(workspace, stored)) return undefined;
    if (!wanted.onlyWork || kindOf(stored.digest) === 'work') return storedHandoff(workspace, path, stored, files);
    passedOver.set(stored.sessionId, stored.digest.offset);
    return undefined;
  };
  let found: SessionHandoff | undefined;
  for (const { path, modifiedAt } of storedFiles(folder)) {
    if (found && modifiedAt <= found.at) break;
    const handoff = path.endsWith('.md') ? readSaved(path) : readAutomatic(path);
    if (handoff && handoff.at < wanted.before && handoff.at > (found?.at ?? 0)) found = handoff;
  }
  return found;
}
