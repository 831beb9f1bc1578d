import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { readPrivate, removePrivate, writePrivate } from '../../platform/files/private-files.ts';
import { fileSafe } from '../../platform/text/slug.ts';
import type { Handoff } from './handoff.ts';
import { findLastHandoff, handoffOfSession, withEarlierTask, workBefore } from './last-session.ts';
import { isWork } from './session-handoff.ts';
import { handedTo, noteHanded } from './session-marks.ts';

export type Opening = {
  readonly handoff?: Handoff;
  /** A question that was cleared, where the handoff is that of the work before it. */
  readonly aside?: Handoff;
};

/** The two hooks of a `/clear` follow each other at once, so an older note was left by something else. */
const CLEARED_FOR_MS = 5 * 60_000;

/** What a session is handed when it starts. `source` is Claude Code's word for how it started. */
export function openingHandoff(workspace: Workspace, sessionId: string | undefined, source: unknown): Opening {
  const { host, problems } = workspace;
  const isSameSession = source === 'resume' || source === 'compact';
  const ownId = source === 'clear' ? takeCleared(workspace) : isSameSession ? sessionId : undefined;
  // A session in which nothing was said stands for the one that it was handed.
  const [own] = [ownId, ownId && handedTo(host, ownId)?.sessionId].flatMap(
    (id) => (id && handoffOfSession(workspace, id)) || [],
  );
  if (!own) return { handoff: findLastHandoff(workspace, sessionId) };

  const isAside = source === 'clear' && !isWork(own);
  const work = isAside && own.sessionId ? workBefore(workspace, own.sessionId, own.at) : undefined;
  const handoff = { ...(work ?? withEarlierTask(workspace, own)), source: 'handoff' as const };
  const fromId = handoff.sessionId;
  if (sessionId && fromId) problems.attempt(() => noteHanded(host, sessionId, fromId));
  return { handoff, aside: work && own };
}

/** Only the client's process links the two sides of a `/clear`. An older client does not name it. */
function clearedPath({ stateFolder, host }: Workspace): string {
  return join(stateFolder, 'cleared', `${fileSafe(host.env.CLAUDE_PID || 'unknown')}.json`);
}

export function noteCleared(workspace: Workspace, sessionId: string): void {
  writePrivate(clearedPath(workspace), { version: 1, sessionId, at: workspace.now.getTime() });
}

function takeCleared(workspace: Workspace): string | undefined {
  const { sessionId, at } = readPrivate(clearedPath(workspace)) ?? {};
  removePrivate(clearedPath(workspace));
  const isFresh = typeof at === 'number' && workspace.now.getTime() - at < CLEARED_FOR_MS;
  return isFresh && typeof sessionId === 'string' ? sessionId : undefined;
}
