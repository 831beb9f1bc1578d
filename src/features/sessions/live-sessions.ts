import { basename, dirname, isAbsolute, join } from 'node:path';
import { findProject } from '../../core/workspace/project.ts';
import { signatureOf } from '../../core/workspace/project-transcripts.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { contextWindowOf } from '../../platform/claude/context-window.ts';
import { projectFolderName } from '../../platform/claude/project-name.ts';
import { type RunningSession, runningSessions } from '../../platform/claude/running-sessions.ts';
import { quote } from '../../platform/claude/transcripts/digest.ts';
import { readTail, type ToolCall } from '../../platform/claude/transcripts/read-tail.ts';
import { isScriptEntrypoint } from '../../platform/claude/transcripts/session-kind.ts';
import { type TranscriptFile, transcriptAt } from '../../platform/claude/transcripts/transcript-files.ts';
import { Problems } from '../../platform/files/files.ts';
import { isInside, isPresent } from '../../platform/files/paths.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { planUsed } from './handoff.ts';
import { readStoredSession, storedPath } from './stored-handoffs.ts';

/** An entry of `running` in `status --json`. */
export type LiveSession = {
  readonly sessionId: string;
  readonly name: string;
  /** As Claude Code says it: `busy`, `waiting` or `idle`. */
  readonly status: string;
  readonly waitingFor: string | null;
  readonly contextTokens: number | null;
  readonly contextWindow: number;
  readonly lastAction: string | null;
  /** Its task in progress, or the next step of the plan that it works on, as of its last reply. */
  readonly step: string | null;
  /** When its transcript last grew. */
  readonly activeAt: string | null;
  readonly pid: number;
  /** The work tree that it runs in. */
  readonly root: string;
  /** Where its transcript is, or will be after the first prompt. */
  readonly transcript: string;
  /** A script started it, so nobody sits in front of it. */
  readonly isScript: boolean;
};

/** From this share of the context on, Claude Code may soon compact it. */
const NEAR_LIMIT = 0.75;

export const isWaiting = ({ status }: Pick<LiveSession, 'status'>): boolean => status === 'waiting';
export const contextFill = ({ contextTokens, contextWindow }: LiveSession): number =>
  (contextTokens ?? 0) / contextWindow;
export const isNearLimit = (session: LiveSession): boolean => contextFill(session) >= NEAR_LIMIT;

/** The sessions that run in any of the project's work trees. Those that wait come first. */
export function readLiveSessions(workspace: Workspace): LiveSession[] {
  const { host, claude, projectPath } = workspace;
  const sessions = runningSessions(claude.configFolder).flatMap((client) => {
    const project = client.cwd ? new Problems().attempt(() => findProject(host, client.cwd)) : undefined;
    const root = project ? project.projectPath === projectPath && project.root : goneRootOf(workspace, client);
    return root ? [describe(workspace, client, root)] : [];
  });
  return sessions.sort((left, right) => Number(isWaiting(right)) - Number(isWaiting(left)) || left.pid - right.pid);
}

/** A session goes on when its folder is removed. It is ours if that was in the project, or the hooks filed it here. */
function goneRootOf(workspace: Workspace, { cwd, sessionId }: RunningSession): string | undefined {
  if (!cwd) return undefined;
  if (isPresent(storedPath(workspace, sessionId, 'json', cwd))) return cwd;
  return [workspace.root, workspace.mainRoot].find((root) => workspace.checkout && isInside(root, cwd));
}

function describe(workspace: Workspace, client: RunningSession, root: string): LiveSession {
  const { pid, sessionId, name, cwd = root, status = 'idle', waitingFor, entrypoint } = client;
  const { transcriptFolder } = workspace.claude;
  const folders = [cwd, root].map((folder) => join(dirname(transcriptFolder), projectFolderName(folder)));
  const paths = [...folders, transcriptFolder].map((folder) => join(folder, `${basename(sessionId)}.jsonl`));
  const file = paths.map(transcriptAt).find(Boolean);
  const { contextTokens, model, lastAction } = (file && activityIn(workspace, file)) ?? {};
  return {
    sessionId,
    name: oneLine(name ?? '') || oneLine(sessionId).slice(0, 8),
    status: oneLine(status),
    waitingFor: (isWaiting({ status }) && oneLine(waitingFor ?? '')) || null,
    contextTokens: contextTokens ?? null,
    contextWindow: contextWindowOf(model, contextTokens),
    lastAction: lastAction ?? null,
    step: stepOf(workspace, sessionId, root) ?? null,
    activeAt: file ? new Date(file.modifiedAt).toISOString() : null,
    pid,
    root,
    transcript: file?.path ?? paths[0] ?? '',
    isScript: entrypoint !== undefined && isScriptEntrypoint(entrypoint),
  };
}

/** From what the hooks stored, because a running session's transcript is too long to read at every change. */
function stepOf(workspace: Workspace, sessionId: string, root: string): string | undefined {
  const digest = readStoredSession(storedPath(workspace, sessionId, 'json', root))?.digest;
  const task = digest?.todos.find(({ status }) => status === 'in_progress');
  const step = task ?? (digest && planUsed(workspace, digest)?.next);
  return step ? oneLine(quote(step.text, 200)) : undefined;
}

type Activity = { readonly contextTokens?: number; readonly model?: string; readonly lastAction?: string };

function activityIn(workspace: Workspace, file: TranscriptFile): Activity | undefined {
  return workspace.problems.attempt(() =>
    workspace.cache.remember(`tail:${file.path}`, signatureOf(file), () => {
      const { lastCall, ...context } = readTail(file.path);
      return { ...context, lastAction: lastCall && describeCall(workspace, lastCall) };
    }),
  );
}

function describeCall(workspace: Workspace, { tool, path, subject = '' }: ToolCall): string {
  const target = path && isAbsolute(path) ? displayPath(workspace, path) : (path ?? subject);
  return oneLine(quote(`${tool.replace(/^mcp__.*?__/, '')} ${target}`, 120));
}
