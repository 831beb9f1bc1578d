import { basename } from 'node:path';
import { projectTranscripts } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { runningSessions } from '../../platform/claude/running-sessions.ts';
import { WsError } from '../../platform/errors.ts';
import { formatMinute, newestFirst } from '../../platform/text/dates.ts';
import type { Handoff } from './handoff.ts';
import { authorOf, findLastHandoff, handoffFiles, withEarlierTask } from './last-session.ts';
import { isOfOtherProfile, storedInProfile } from './profiles.ts';
import { isWork, readStoredHandoff, rebuild, type SessionHandoff } from './session-handoff.ts';

export type ListedSession = SessionHandoff & { readonly isRunning: boolean };

/** One handoff for each session, newest first, from whichever source knows the most. */
export function listSessions(workspace: Workspace, limit: number, idStart = ''): ListedSession[] {
  const files = handoffFiles(workspace);
  const byId = new Map<string, Handoff>();
  const add = (handoff: Handoff | undefined): void => {
    // A handoff saved outside a session has no id and is stored twice, so its time and task identify it.
    const id = handoff && (handoff.sessionId ?? `\0${formatMinute(new Date(handoff.at))} ${handoff.task}`);
    if (handoff && id?.startsWith(idStart) && handoff.at >= (byId.get(id)?.at ?? 0)) byId.set(id, handoff);
  };
  const stored: Array<{ readonly path: string }> = [];
  for (const file of storedInProfile(workspace)) if (stored.push(file) >= limit * 2 && !idStart) break;
  files.filter((file) => !isOfOtherProfile(workspace, authorOf(workspace, file))).forEach(add);
  for (const ending of ['.md', '.json']) {
    for (const { path } of stored) if (path.endsWith(ending)) add(readStoredHandoff(workspace, path, files));
  }
  let count = 0;
  for (const file of projectTranscripts(workspace, ({ sessionId }) => sessionId.startsWith(idStart))) {
    const rebuilt = rebuild(workspace, file, file.root, byId.get(file.sessionId), files);
    if (rebuilt) byId.set(file.sessionId, rebuilt);
    if (byId.has(file.sessionId) && ++count === limit) break;
  }
  const running = new Set<unknown>(runningSessions(workspace.claude.configFolder).map(({ sessionId }) => sessionId));
  return [...byId.values()]
    .sort(newestFirst(({ at }) => at, workspace.now))
    .slice(0, limit)
    .map((handoff) => ({ ...withEarlierTask(workspace, handoff), isRunning: running.has(handoff.sessionId) }));
}

/** By the start of its id; the last one by default. */
export function findSession(workspace: Workspace, idStart: string | undefined): Handoff {
  const [found, other] = idStart ? listSessions(workspace, 2, idStart) : [findLastHandoff(workspace)];
  if (found && (!other || found.sessionId === idStart)) return found;
  if (other) throw new WsError('refused', `"${idStart}" fits more than one session`, 'Give more of its id.');
  // A handoff that was saved outside a session goes by the name of its file.
  const [saved] = storedInProfile(workspace, (path) => basename(path) === `${idStart}.md`);
  const written = saved && readStoredHandoff(workspace, saved.path, []);
  if (written) return written;
  if (idStart) throw new WsError('not-found', `There is no session "${idStart}"`, 'See "claude-ws session list".');
  const hint = '"claude-ws install" keeps one for each session, and "claude-ws session save" writes one now.';
  throw new WsError('not-found', 'This project has no handoff, and no past conversation to rebuild one from', hint);
}

/** The session that a command is run in or beside: the one named, else this work tree's newest, real work first. */
export function currentSession(
  workspace: Workspace,
  sessionId = workspace.host.env.CLAUDE_CODE_SESSION_ID,
): Handoff | undefined {
  const files = handoffFiles(workspace);
  let lesser: SessionHandoff | undefined;
  for (const file of projectTranscripts(workspace, (found) => !sessionId || found.sessionId === sessionId)) {
    const handoff =
      sessionId || file.root === workspace.root ? rebuild(workspace, file, file.root, undefined, files) : undefined;
    if (handoff && isWork(handoff)) return withEarlierTask(workspace, handoff);
    lesser ??= handoff;
  }
  return lesser && withEarlierTask(workspace, lesser);
}
