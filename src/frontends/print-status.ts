import { openWorkspace } from '../core/workspace/open-workspace.ts';
import { findProject, gitStatusOf, type Project, sessionProject } from '../core/workspace/project.ts';
import { surveyWorkspace } from '../features/housekeeping/find-findings.ts';
import { readLiveSessions } from '../features/sessions/live-sessions.ts';
import { describeWaiting, oneLineStatus } from '../features/status/one-line-status.ts';
import { readStatus } from '../features/status/read-status.ts';
import type { Status } from '../features/status/status.ts';
import { statusBlock } from '../features/status/status-block.ts';
import { type Payload, readPayload } from '../platform/claude/hook-payload.ts';
import { WsError } from '../platform/errors.ts';
import type { Host } from '../platform/host.ts';
import { asObject } from '../platform/json.ts';
import { print, printJson } from './output.ts';
import { openOptions, type PlaceFlags } from './place-flags.ts';
import { truncate, widthOf } from './text-width.ts';

export type StatusFlags = PlaceFlags & { readonly json?: boolean; readonly line?: boolean; readonly tmux?: boolean };

const BAR_GIT_TIMEOUT_MS = 1000;
const STATUS_GIT_TIMEOUT_MS = 5000;
const TMUX_COLUMNS = 80;
const STDIN_WAIT_MS = 250;

export async function printStatus(host: Host, flags: StatusFlags): Promise<void> {
  if ([flags.json, flags.line, flags.tmux].filter(Boolean).length > 1) {
    throw new WsError('usage', '--json, --line and --tmux are different forms', 'Pass one of them.');
  }
  const timeoutMs = flags.line || flags.tmux ? BAR_GIT_TIMEOUT_MS : STATUS_GIT_TIMEOUT_MS;
  // A status bar should show something, so input that is not Claude Code's is ignored.
  const payload = flags.line ? await readPayload(STDIN_WAIT_MS).catch(() => undefined) : undefined;
  const project = flags.line && !flags.cwd ? statusLineProject(host, payload) : findProject(host, flags.cwd, timeoutMs);
  const git = gitStatusOf(project);
  const workspace = openWorkspace(project, openOptions(flags));
  const running = flags.json || flags.tmux ? readLiveSessions(workspace) : [];
  const status = await readStatus(surveyWorkspace(workspace, git));
  if (flags.json) printJson({ ...status, running });
  else if (flags.line) print(barLine(status, contextUse(payload), Number(host.env.COLUMNS) || Infinity));
  // In a tmux format `#` starts a style or a shell command.
  else if (flags.tmux) print(barLine(status, describeWaiting(running), TMUX_COLUMNS).replaceAll('#', '##'));
  else print(statusBlock(status, { home: host.home, now: workspace.now }));
}

function barLine(status: Status, lead: string, columns: number): string {
  // No character is wider than two columns, and measuring loads a library.
  const fits = (line: string): boolean => line.length * 2 <= columns || widthOf(line) <= columns;
  const line = oneLineStatus(status, lead, fits);
  return fits(line) ? line : truncate(line, columns);
}

/** Empty before the session's first reply. */
function contextUse(payload: Payload | undefined): string {
  const percent = asObject(payload?.fields.context_window).used_percentage;
  return typeof percent === 'number' ? `ctx ${Math.round(percent)}%` : '';
}

function statusLineProject(host: Host, payload: Payload | undefined): Project {
  return sessionProject(host, payload?.projectFolder ?? host.env.CLAUDE_PROJECT_DIR, payload?.cwd, BAR_GIT_TIMEOUT_MS);
}
