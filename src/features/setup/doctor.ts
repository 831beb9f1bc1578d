import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { describeError } from '../../platform/errors.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { userFolder } from '../../platform/host.ts';
import { formatAgo } from '../../platform/text/dates.ts';
import { surveyWorkspace } from '../housekeeping/find-findings.ts';
import { handoffsFolder, storedFiles } from '../sessions/stored-handoffs.ts';
import { readStatus } from '../status/read-status.ts';
import { blockingSettings } from './checks/blocking-settings.ts';
import { oldClient } from './checks/client-version.ts';
import { brokenHooks, checkHook, type HookState } from './checks/hooks.ts';
import { installProblems, installsIn } from './checks/installs.ts';
import { found, type Problem } from './checks/problem.ts';
import { readServers, serverProblems } from './checks/servers.ts';
import { HOOK_LIST } from './hook-commands.ts';

export type Diagnosis = {
  readonly version: 1;
  readonly paths: ReadonlyArray<{ readonly name: string; readonly path: string; readonly why: string }>;
  readonly hooks: readonly HookState[];
  /** When Claude Code last called a closing hook in this project. */
  readonly lastRun: string;
  readonly problems: readonly Problem[];
};

export async function diagnose(workspace: Workspace): Promise<Diagnosis> {
  const { claude } = workspace;
  const status = await readStatus(surveyWorkspace(workspace));
  const hooks = HOOK_LIST.filter(([, { isForGate }]) => !isForGate || status.gate).map(([name]) =>
    checkHook(workspace, name),
  );
  const installs = installsIn(claude.settings);
  const servers = readServers(workspace);
  const ignored = claude.ignoredSettings.map(({ error }) => error);
  const unread = [...new Set([...status.problems, ...workspace.problems.all()])];
  const problems = found([
    ...ignored.map(({ message, hint }) => ({ problem: `${message}.`, fix: hint })),
    ...unread.filter((line) => !ignored.map(describeError).includes(line)).map((problem) => ({ problem })),
    brokenHooks(workspace, hooks, installs.length > 0),
    oldClient(workspace),
    ...blockingSettings(workspace),
    ...serverProblems(workspace, servers, installs[0]?.scope),
    ...installProblems(workspace, installs, servers.entries),
    Boolean(status.gate?.fault) && {
      problem: `The gate is ${status.gate?.summary}`,
      fix: 'Correct the file, or run: claude-ws gate off',
    },
    claude.memoryOffReason !== undefined && {
      problem: `Auto memory is switched off by ${claude.memoryOffReason}, so Claude does not load MEMORY.md.`,
      fix: 'Remove that, if you did not mean it.',
    },
    status.memory.linesNotLoaded > 0 && {
      problem: `Claude does not load the last ${status.memory.linesNotLoaded} lines of MEMORY.md.`,
      fix: 'Run: claude-ws memory compress',
    },
  ]);
  return { version: 1, paths: pathsOf(workspace), hooks, lastRun: lastRunOf(workspace), problems };
}

function pathsOf(workspace: Workspace): Diagnosis['paths'] {
  const { root, checkout, folders, claude, host, launchFolder, stateFolder } = workspace;
  const byVariable = (name: string): string => (host.env[name] ? name : 'the default');
  const isPlanModeDefault = claude.planModeFolder === join(claude.configFolder, 'plans');
  const rows = [
    ['Workspace', root, checkout ? 'the top of the git work tree' : 'the launch folder, outside git'],
    ['Plans and notes', folders?.base, 'in the workspace'],
    ['Context', folders?.context, 'in the main checkout, so that it outlives a worktree'],
    ['Claude Code', claude.configFolder, byVariable('CLAUDE_CONFIG_DIR')],
    ['Memory', claude.memoryFolder, claude.memoryFolderReason],
    ['Transcripts', claude.transcriptFolder, `named for the launch folder, ${launchFolder}`],
    ['Plan mode', claude.planModeFolder, isPlanModeDefault ? 'the default, shared by all projects' : 'plansDirectory'],
    ['Private state', stateFolder, byVariable('XDG_STATE_HOME')],
    ['Settings', userFolder(host, 'config'), byVariable('XDG_CONFIG_HOME')],
    ['Cache', userFolder(host, 'cache'), byVariable('XDG_CACHE_HOME')],
  ] as const;
  return rows.flatMap(([name, path, why]) => (path ? [{ name, path, why }] : []));
}

function lastRunOf(workspace: Workspace): string {
  const folder = handoffsFolder(workspace);
  const automatic = namesIn(folder)
    .flatMap((name) => storedFiles(join(folder, name)))
    .filter(({ path }) => path.endsWith('.json'));
  const at = Math.max(0, ...automatic.map(({ modifiedAt }) => modifiedAt));
  return at > 0 ? formatAgo(at, workspace.now) : 'never';
}
