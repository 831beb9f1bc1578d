import { dirname, join, normalize } from 'node:path';
import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { Draft } from '../../../platform/changes/draft.ts';
import type { SettingsLayer } from '../../../platform/claude/settings.ts';
import { asObject, asStrings } from '../../../platform/json.ts';
import { plural, shellWord } from '../../../platform/text/phrases.ts';
import { isOnAgentPath, isOnPathHere } from '../agent-path.ts';
import { hasOutdatedGuidance } from '../guidance-files.ts';
import {
  type Call,
  callIn,
  HOOK_LIST,
  installedHooks,
  isGateHook,
  isPluginEnabled,
  ownArguments,
  ownHooksIn,
  pathsIn,
  programPath,
} from '../hook-commands.ts';
import { isMisplaced } from '../hook-entries.ts';
import { InstallRecord } from '../install-record.ts';
import { hasOutdatedLauncher, isLauncher } from '../launcher.ts';
import { isOwnServer } from '../mcp-config.ts';
import { rulesDue } from '../permissions.ts';
import { commandFor, isScope, isServedByPlugin, placesIn, type Scope } from '../scopes.ts';
import { agentPathName, unusableNode } from './node.ts';
import { found, type Problem } from './problem.ts';
import type { Server } from './servers.ts';

export type Install = SettingsLayer & { readonly scope: Scope };

/** The settings files that hold an install, narrowest first. The gate's hooks alone are none. */
export function installsIn(settings: readonly SettingsLayer[]): Install[] {
  return (
    settings
      .filter((layer): layer is Install => isScope(layer.scope))
      .filter(({ values }) => ownHooksIn(values).some(({ name }) => !isGateHook(name)))
      // In the home folder, the user's file is read as the project's too.
      .filter(({ path }, index, all) => all.findLastIndex((other) => other.path === path) === index)
  );
}

export function installProblems(
  workspace: Workspace,
  installs: readonly Install[],
  servers: readonly Server[],
): Problem[] {
  return found([
    ...installs.map((install) => outdated(workspace, install, servers)),
    ...doubles(workspace, installs, servers),
    installs.length > 0 && missingCommand(workspace, installs),
    (installs.length > 0 || isPluginEnabled(workspace.claude.settings)) && unusableNode(workspace),
  ]);
}

function outdated(workspace: Workspace, { scope, path, values }: Install, servers: readonly Server[]): Problem | false {
  const { settings } = workspace.claude;
  const { base, permissionsPath } = placesIn(dirname(path), scope);
  const record = new InstallRecord({ ...workspace, files: new Draft(workspace.disk, workspace.now) });
  const allowed = settings.flatMap((layer) => asStrings(asObject(layer.values.permissions).allow));
  const rules = rulesDue(workspace, record, scope, permissionsPath, allowed);
  const installed = installedHooks(settings).map(({ name }) => name);
  const server = servers.find((each) => each.scope === scope && isOwnServer(each.entry, scope));
  const calls = [...ownHooksIn(values).map(({ call }) => call), callIn(server?.entry), callIn(values.statusLine)];
  const reasons = [
    calls.some((call) => namesWhatMoves(workspace, scope, call)) &&
      (scope === 'project' ? 'it holds paths of one machine' : 'it will stop when Node or the package moves'),
    scope !== 'project' && hasOutdatedLauncher(workspace) && 'its launcher is that of another version',
    ...HOOK_LIST.filter(([name, { isForGate }]) => !isForGate && !installed.includes(name)).map(
      ([name]) => `it lacks the hook ${name}`,
    ),
    ...ownHooksIn(values)
      .filter((hook) => isMisplaced(values, hook))
      .map(({ name }) => `the hook ${name} has another matcher`),
    server && !asStrings(server.entry.args).includes('--tools') && 'the MCP server lists every tool',
    rules.length > 0 && `it lacks ${plural(rules.length, 'allow rule')}`,
    hasOutdatedGuidance(workspace, base) && 'its rules or skills are those of another version',
  ].filter(Boolean);
  return (
    reasons.length > 0 && {
      problem: `The install in ${displayPath(workspace, path)} is out of date: ${reasons.join('; ')}.`,
      fix: `Run: ${commandFor('install', scope)}`,
    }
  );
}

/** Node's full path is in order only while the PATH has no Node. */
function namesWhatMoves(workspace: Workspace, scope: Scope, call: Call): boolean {
  const paths = ownArguments(call).length > 0 ? pathsIn(call) : [];
  if (scope === 'project') return paths.length > 0;
  const others = paths.filter((path) => !isLauncher(normalize(path)));
  return others.some((path) => path.endsWith('claude-ws.cjs') || isOnAgentPath(workspace, 'node'));
}

function doubles(workspace: Workspace, installs: readonly Install[], servers: readonly Server[]): Problem[] {
  const { settings } = workspace.claude;
  // A project's install is there for the team, and its hooks give way to the user's own.
  const own = installs.filter(({ values }) => !ownHooksIn(values).every(({ isShared }) => isShared));
  const besidePlugin = isPluginEnabled(settings) ? servers[0] : undefined;
  return found([
    own.length > 1 && {
      problem: `claude-ws is installed twice, in ${own.map(({ path }) => displayPath(workspace, path)).join(' and ')}.`,
      fix: `Keep one. Run: ${own.map(({ scope }) => commandFor('uninstall', scope)).join(', or: ')}`,
    },
    besidePlugin && {
      problem: `Both the plugin and ${displayPath(workspace, besidePlugin.path)} bring the MCP server, so Claude gets each tool twice.`,
      fix:
        isServedByPlugin(settings, besidePlugin.scope) && isOwnServer(besidePlugin.entry, besidePlugin.scope)
          ? `To leave the server and the skills to the plugin, run: ${commandFor('install', besidePlugin.scope)}`
          : 'Run: claude plugin uninstall ws',
    },
  ]);
}

function missingCommand(workspace: Workspace, installs: readonly Install[]): Problem | false {
  const { host, claude } = workspace;
  // Claude Code puts a plugin's bin/ on the PATH of the agent's commands.
  const isNeededByHooks = installs.some(({ scope }) => scope === 'project');
  if ((isPluginEnabled(claude.settings) && !isNeededByHooks) || isOnPathHere(workspace, 'claude-ws')) return false;
  const link = `ln -s ${shellWord(programPath(host))} ${shellWord(join(host.home, '.local', 'bin', 'claude-ws'))}`;
  const loss = isNeededByHooks ? "the project's hooks fail" : 'the agent cannot run the commands that it is told of';
  return {
    problem: `claude-ws is not on ${agentPathName(workspace)}, so ${loss}.`,
    fix: `Add its folder to the PATH, or link it into a folder that is there, such as: ${link}`,
  };
}
