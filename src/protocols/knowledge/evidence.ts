import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { requireInProject } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { isRunByAgent } from '../../platform/claude/agent.ts';
import { causeOf, WsError } from '../../platform/errors.ts';
import { type CommandResult, runCommand } from '../../platform/run-command.ts';

export type Checked = { readonly evidence: string; readonly holds: boolean; readonly detail: string };

const REGEX_TIMEOUT_MS = 1000;
const FORMS = 'The forms are file_exists::PATH, grep_hit::REGEX::FILE, cmd_exit0::COMMAND and test_pass::COMMAND.';

/** The user may run anything from their own command line. An agent may run only what their settings list. */
export function assertMayRun({ host, settings }: Workspace, command: string): void {
  if (!isRunByAgent(host) || settings['commands.allowed'].includes(command.trim())) return;
  const hint = `The user can allow it in a terminal: claude-ws config set commands.allowed '${JSON.stringify([...settings['commands.allowed'], command.trim()])}'`;
  throw new WsError('refused', `"${command}" was not run, because the user's settings do not list it`, hint);
}

export function runInProject(
  { root, host, settings }: Workspace,
  command: string,
  input?: string,
): Promise<CommandResult> {
  return runCommand(
    command,
    { cwd: root, env: host.env, timeoutMs: settings['commands.timeoutSeconds'] * 1000 },
    input,
  );
}

export const describeExit = ({ timedOut, exitCode }: CommandResult): string =>
  timedOut ? 'timed out' : `exit code ${exitCode}`;

/** Validates all the evidence before any of it runs, and returns the function that runs it. */
export function evidenceCheck(workspace: Workspace, pieces: readonly string[]): () => Promise<Checked[]> {
  const checks = pieces.map((evidence) => ({ evidence, check: checkFor(workspace, evidence) }));
  return async () => {
    const results: Checked[] = [];
    for (const { evidence, check } of checks) results.push({ evidence, ...(await check()) });
    return results;
  };
}

/** The command that a piece of evidence runs, if it runs one. */
export function commandIn(evidence: string): string | undefined {
  return /^(?:cmd_exit0|test_pass)::(.*)$/s.exec(evidence)?.[1]?.trim();
}

function checkFor(workspace: Workspace, evidence: string): () => Promise<Omit<Checked, 'evidence'>> {
  const { disk, root } = workspace;
  const [type, ...parts] = evidence.split('::');
  const [rest, file = ''] = [parts.join('::').trim(), parts.at(-1)];
  const pathOf = (given: string): string => join(root, requireInProject(workspace, given));
  if (rest && type === 'file_exists') {
    pathOf(rest);
    return async () =>
      disk.exists(pathOf(rest)) ? { holds: true, detail: 'it exists' } : { holds: false, detail: 'it does not exist' };
  }
  if (commandIn(evidence)) {
    assertMayRun(workspace, rest);
    return async () => {
      const result = await runInProject(workspace, rest);
      return { holds: result.exitCode === 0, detail: describeExit(result) };
    };
  }
  if (type !== 'grep_hit' || parts.length < 2) throw new WsError('usage', `"${evidence}" is no evidence`, FORMS);
  pathOf(file);
  const pattern = compile(parts.slice(0, -1).join('::'));
  return async () => {
    const text = disk.read(pathOf(file))?.text;
    if (text === undefined) return { holds: false, detail: `${file} does not exist` };
    try {
      const holds = runInNewContext('pattern.test(text)', { pattern, text }, { timeout: REGEX_TIMEOUT_MS }) === true;
      return { holds, detail: holds ? 'it matches' : 'nothing matches' };
    } catch {
      return { holds: false, detail: 'the pattern took over a second' };
    }
  };
}

function compile(source: string): RegExp {
  try {
    return new RegExp(source, 'm');
  } catch (error) {
    throw new WsError('usage', causeOf(error), FORMS);
  }
}
