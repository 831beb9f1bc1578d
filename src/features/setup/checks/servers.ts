import { isAbsolute, join } from 'node:path';
import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { clientStatePath, readClientState } from '../../../platform/claude/known-projects.ts';
import { managedFolder } from '../../../platform/claude/managed.ts';
import { clientSpelling } from '../../../platform/claude/project-name.ts';
import { isPlaceholder } from '../../../platform/claude/sandbox.ts';
import { findSetting } from '../../../platform/claude/settings.ts';
import { asArray, asObject, asString, asStrings, type JsonObject, parseObject } from '../../../platform/json.ts';
import { parseStrictly } from '../../../platform/json-edit.ts';
import { isOnAgentPath } from '../agent-path.ts';
import { serverRule } from '../allow-rules.ts';
import { isPluginEnabled } from '../hook-commands.ts';
import { isOwnServer, SERVER_NAME } from '../mcp-config.ts';
import { commandFor, type Scope } from '../scopes.ts';
import { fixIn, found, type Problem } from './problem.ts';

export type Server = { readonly scope: Scope; readonly path: string; readonly entry: JsonObject };

export type Servers = {
  /** The entries under our name. Claude Code starts the first. */
  readonly entries: readonly Server[];
  /** What `.claude.json` says of this project. */
  readonly project: JsonObject;
};

const PLUGIN_SERVER_NAME = `plugin:ws:${SERVER_NAME}`;

export function readServers({ host, claude, files, problems, root, projectPath }: Workspace): Servers {
  const [statePath, sharedPath] = [clientStatePath(host, claude.configFolder), join(root, '.mcp.json')];
  const state = readClientState(host, claude.configFolder);
  const project = asObject(asObject(state.projects)[clientSpelling(projectPath)]);
  const shared = isPlaceholder(sharedPath)
    ? undefined
    : problems.attempt(() => parseStrictly(files.read(sharedPath)?.text.trimEnd() || '{}', sharedPath));
  const configs = [
    ['local', statePath, project],
    ['project', sharedPath, shared],
    ['user', statePath, state],
  ] as const;
  const entries = configs.flatMap(([scope, path, config]) => {
    const entry = asObject(config?.mcpServers)[SERVER_NAME];
    return entry === undefined ? [] : [{ scope, path, entry: asObject(entry) }];
  });
  return { entries, project };
}

/** Why the agent would not get our tools. `scope` is that of the install, if there is one. */
export function serverProblems(workspace: Workspace, { entries, project }: Servers, scope?: Scope): Problem[] {
  const { claude, files, host } = workspace;
  const [server] = entries;
  const managedPath = join(managedFolder(host.env), 'managed-mcp.json');
  if (files.exists(managedPath)) {
    const managed = parseObject(workspace.problems.attempt(() => files.read(managedPath))?.text ?? '');
    if (SERVER_NAME in asObject(managed?.mcpServers)) return policyProblems(workspace, SERVER_NAME);
    const problem = `${managedPath} names the only MCP servers that may run, and ours is not among them.`;
    return [{ problem, fix: `Ask your administrator to add ${SERVER_NAME} there.` }];
  }
  if (!server && !isPluginEnabled(claude.settings)) {
    const problem = 'The MCP server is not registered, so the agent has none of our tools.';
    return scope ? [{ problem, fix: `Run: ${commandFor('install', scope)}` }] : [];
  }
  const name = server ? SERVER_NAME : PLUGIN_SERVER_NAME;
  return found([
    server && missingProgram(workspace, server),
    server?.scope === 'project' && lackOfApproval(workspace, project),
    asStrings(project.disabledMcpServers).includes(name) && {
      problem: 'The MCP server is disabled for this project.',
      fix: `In Claude Code, open /mcp and enable ${name}.`,
    },
    ...policyProblems(workspace, name, server && commandLineOf(server)),
  ]);
}

const commandLineOf = ({ entry }: Server): string[] => [asString(entry.command) ?? '', ...asStrings(entry.args)];

/** The command is never run, since a project's entry comes with a clone. */
function missingProgram(workspace: Workspace, server: Server): Problem | undefined {
  const [program = '', ...args] = commandLineOf(server);
  const paths = [program, ...args.filter((arg) => arg.endsWith('claude-ws.cjs'))].filter(isAbsolute);
  const gone = paths.find((path) => !workspace.files.exists(path));
  // What our own entry lacks on the PATH is reported with its cause.
  const isUnknown =
    !isOwnServer(server.entry, server.scope) && /^[\w.-]+$/.test(program) && !isOnAgentPath(workspace, program);
  if (!gone && !isUnknown) return undefined;
  const place = displayPath(workspace, server.path);
  const command = commandFor('install', server.scope);
  return {
    problem: `The MCP server in ${place} cannot start: ${gone ? `${gone} is gone` : `${program} is not on the PATH`}.`,
    fix: isOwnServer(server.entry, server.scope)
      ? `Run: ${command}`
      : `Correct that entry, or remove it and run: ${command}`,
  };
}

function lackOfApproval(workspace: Workspace, project: JsonObject): Problem | undefined {
  const { claude, host } = workspace;
  const sources = [
    ...claude.settings,
    { scope: 'user', path: clientStatePath(host, claude.configFolder), values: project },
  ];
  const listing = (key: string): (typeof sources)[number] | undefined =>
    sources.find(({ values }) => asStrings(values[key]).includes(SERVER_NAME));
  const refusal = listing('disabledMcpjsonServers');
  if (refusal) {
    return {
      problem: `The MCP server in .mcp.json was not approved: disabledMcpjsonServers in ${refusal.path} lists it.`,
      fix: fixIn(refusal, `move "${SERVER_NAME}" from that list to enabledMcpjsonServers`),
    };
  }
  const approvesAll =
    findSetting(claude.settings, 'enableAllProjectMcpServers')?.value ?? project.enableAllProjectMcpServers;
  if (approvesAll === true || listing('enabledMcpjsonServers')) return undefined;
  return {
    problem: 'The MCP server in .mcp.json is not approved yet, so interactive sessions go without it.',
    fix: `Approve it when Claude Code asks, or add "enabledMcpjsonServers": ["${SERVER_NAME}"] to .claude/settings.local.json.`,
  };
}

function policyProblems({ claude: { settings } }: Workspace, name: string, commandLine?: readonly string[]): Problem[] {
  const isOurs = (entry: unknown): boolean => {
    const { serverName, serverCommand } = asObject(entry);
    return (
      serverName === name ||
      (commandLine !== undefined && asStrings(serverCommand).join('\0') === commandLine.join('\0'))
    );
  };
  const denial = settings.find(({ values }) => asArray(values.deniedMcpServers).some(isOurs));
  const allowLists = settings.filter(({ values }) => Array.isArray(values.allowedMcpServers));
  const isAllowed = allowLists.some(({ values }) => asArray(values.allowedMcpServers).some(isOurs));
  const rule = serverRule(name === SERVER_NAME ? 'install' : 'plugin');
  const wholeRules = [rule, `${rule}__*`, 'mcp__*'];
  const permissions = (['deny', 'ask'] as const).flatMap((list) =>
    settings.map((layer) => {
      const whole = asStrings(asObject(layer.values.permissions)[list]).find((each) => wholeRules.includes(each));
      const effect = list === 'deny' ? 'denies' : 'makes Claude Code ask before';
      return (
        whole !== undefined && {
          problem: `"${whole}" in permissions.${list} of ${layer.path} ${effect} every tool of the MCP server.`,
          fix: fixIn(layer, 'remove that rule'),
        }
      );
    }),
  );
  return found([
    denial && {
      problem: `deniedMcpServers in ${denial.path} denies the MCP server.`,
      fix: fixIn(denial, `take ${name} off that list`),
    },
    !isAllowed &&
      allowLists[0] && {
        problem: `allowedMcpServers in ${allowLists[0].path} leaves the MCP server out.`,
        fix: fixIn(allowLists[0], `add {"serverName": "${name}"} to that list`),
      },
    ...permissions,
  ]);
}
