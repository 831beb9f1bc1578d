import { spawnSync } from 'node:child_process';
import { isDeepStrictEqual } from 'node:util';
import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { causeOf } from '../../../platform/errors.ts';
import { asString, parseObject } from '../../../platform/json.ts';
import { findProgram, windowsProgram } from '../../../platform/programs.ts';
import { shellWord } from '../../../platform/text/phrases.ts';
import { trustedEnvironment } from '../agent-path.ts';
import { hookCall } from '../calls.ts';
import {
  type Call,
  installedHooks,
  isGateHook,
  isPluginEnabled,
  type OwnHook,
  PROBE_FIELD,
  pathsIn,
  programPath,
  wordsOf,
} from '../hook-commands.ts';
import { commandFor, isScope } from '../scopes.ts';
import type { Problem } from './problem.ts';

export type HookState = {
  readonly name: string;
  readonly state: string;
  readonly works: boolean;
  readonly scope?: string;
};

const PROBE_TIMEOUT_MS = 5000;
const NOT_INSTALLED = 'not installed';
const IGNORED = 'its settings file is ignored';
const NOT_ON_PATH = 'is not on the PATH';

/** Leaves out what is reported with its cause: an ignored file, a missing program, and an older install. */
export function brokenHooks(
  { launchFolder, root }: Workspace,
  hooks: readonly HookState[],
  isInstalled: boolean,
): Problem | false {
  const isNewer = ({ name, state }: HookState): boolean => isInstalled && state === NOT_INSTALLED && !isGateHook(name);
  const isExplained = (hook: HookState): boolean =>
    hook.state === IGNORED || hook.state.includes(NOT_ON_PATH) || isNewer(hook);
  const broken = hooks.filter((hook) => !hook.works && !isExplained(hook));
  const scope = [...broken, ...hooks].find((hook) => hook.scope)?.scope ?? 'user';
  const remark = launchFolder === root ? '' : " A project's own hooks run only when Claude Code starts at its top.";
  return (
    broken.length > 0 && {
      problem: `Hooks that do not run: ${broken.map(({ name }) => name).join(', ')}.${remark}`,
      fix: `Run: ${commandFor('install', scope)}`,
    }
  );
}

export function checkHook(workspace: Workspace, name: string): HookState {
  const { claude, files, host } = workspace;
  const candidates = installedHooks(claude.settings).filter((installed) => installed.name === name);
  const hook = candidates.find(({ isShared }) => !isShared) ?? candidates[0];
  if (!hook) {
    const isInPlugin = isPluginEnabled(claude.settings) && !isGateHook(name);
    const isIgnored = installedHooks(claude.ignoredSettings).some((ignored) => ignored.name === name);
    if (isIgnored && !isInPlugin) return { name, state: IGNORED, works: false };
    const call = { command: 'node', args: [programPath(host), 'hook', name] };
    const fault = isInPlugin ? probe(workspace, call) : NOT_INSTALLED;
    return { name, state: fault ?? 'comes from the plugin', works: !fault };
  }
  const { call, layer } = hook;
  const gone = pathsIn(call).find((path) => !files.exists(path));
  const fault = gone
    ? `${gone} is gone`
    : isTrusted(workspace, hook, layer.scope)
      ? probe(workspace, call)
      : 'it names another claude-ws, and was not run';
  return {
    name,
    state: `${fault ?? 'runs'}, in ${displayPath(workspace, layer.path)}`,
    works: !fault,
    scope: layer.scope,
  };
}

/** A project's settings come with a clone, so a command in them is run only if we, or 0.1.0, would have written it. */
function isTrusted(workspace: Workspace, { name, call, isAuto }: OwnHook, scope: string): boolean {
  if (scope === 'user' || scope === 'managed') return true;
  if (isScope(scope) && isDeepStrictEqual(call, hookCall(workspace, scope, name, isAuto))) return true;
  const args = [programPath(workspace.host), 'hook', name, ...(isAuto ? ['--auto'] : [])];
  return isDeepStrictEqual(call, { command: [process.execPath, ...args].map(shellWord).join(' ') });
}

/** Runs the hook as Claude Code would. Returns what went wrong. */
function probe(workspace: Workspace, call: Call): string | undefined {
  const [name = '', ...args] = wordsOf(call);
  const env = trustedEnvironment(workspace);
  const program = /^[\w.-]+$/.test(name) ? findProgram(name, env, { isForShell: !call.args }) : name;
  if (!program) return `${name} ${NOT_ON_PATH}`;
  const options = {
    cwd: workspace.launchFolder,
    env,
    input: JSON.stringify({ [PROBE_FIELD]: true }),
    timeout: PROBE_TIMEOUT_MS,
    encoding: 'utf8',
  } as const;
  // The shell is needed to fill in the variables of a command that the user wrote, and to start npm's script on Windows.
  const needsFilling = !call.args && /(^| )~|\$/.test(call.command.replace(/'[^']*'/g, ''));
  const line = /\.(cmd|bat)$/i.test(program) ? `"${program}" ${args.join(' ')}` : needsFilling && call.command;
  const { stdout, stderr, error, status } = line
    ? spawnSync(line, { ...options, shell: process.platform === 'win32' ? windowsProgram('cmd', env) : true })
    : spawnSync(program, args, options);
  const reply = parseObject(stdout ?? '');
  const version = reply?.[PROBE_FIELD];
  if (version) return version === VERSION ? undefined : `it runs version ${version}, and this is ${VERSION}`;
  const said = asString(reply?.systemMessage) ?? stderr?.trim().split('\n')[0];
  return `it fails: ${said || (error ? causeOf(error) : `no answer, exit code ${status}`)}`;
}
