import { openWorkspace } from '../core/workspace/open-workspace.ts';
import { findProject, gitStatusOf, type Project, sessionProject } from '../core/workspace/project.ts';
import { surveyWorkspace } from '../features/housekeeping/find-findings.ts';
import { oneLineStatus, tmuxStatus } from '../features/status/one-line-status.ts';
import { readStatus } from '../features/status/read-status.ts';
import { statusBlock } from '../features/status/status-block.ts';
import { readPayload } from '../platform/claude/hook-payload.ts';
import { WsError } from '../platform/errors.ts';
import type { Host } from '../platform/host.ts';
import { print, printJson } from './output.ts';
import { openOptions, type PlaceFlags } from './place-flags.ts';

export type StatusFlags = PlaceFlags & { readonly json?: boolean; readonly line?: boolean; readonly tmux?: boolean };

const BAR_GIT_TIMEOUT_MS = 1000;
const STATUS_GIT_TIMEOUT_MS = 5000;
const STDIN_WAIT_MS = 250;

export async function printStatus(host: Host, flags: StatusFlags): Promise<void> {
  if ([flags.json, flags.line, flags.tmux].filter(Boolean).length > 1) {
    throw new WsError('usage', '--json, --line and --tmux are different forms', 'Pass one of them.');
  }
  const timeoutMs = flags.line || flags.tmux ? BAR_GIT_TIMEOUT_MS : STATUS_GIT_TIMEOUT_MS;
  const project = flags.line && !flags.cwd ? await statusLineProject(host) : findProject(host, flags.cwd, timeoutMs);
  const git = gitStatusOf(project);
  const workspace = openWorkspace(project, openOptions(flags));
  const status = await readStatus(surveyWorkspace(workspace, git));
  if (flags.json) printJson(status);
  else if (flags.line) print(oneLineStatus(status, Number(host.env.COLUMNS) || Infinity));
  else print(flags.tmux ? tmuxStatus(status) : statusBlock(status, { home: host.home, now: workspace.now }));
}

/** A status bar should show something, so input that is not Claude Code's is ignored. */
async function statusLineProject(host: Host): Promise<Project> {
  const payload = await readPayload(STDIN_WAIT_MS).catch(() => undefined);
  return sessionProject(host, payload?.projectFolder ?? host.env.CLAUDE_PROJECT_DIR, payload?.cwd, BAR_GIT_TIMEOUT_MS);
}
