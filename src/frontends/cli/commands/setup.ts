import { diagnose } from '../../../features/setup/doctor.ts';
import { type InstallOptions, install, uninstall } from '../../../features/setup/install.ts';
import {
  CLIENT_NAMES,
  type Client,
  clientFile,
  clientLimits,
  clientSnippet,
  configureClient,
} from '../../../features/setup/other-clients.ts';
import { SCOPES, withOtherWays } from '../../../features/setup/scopes.ts';
import { abbreviateHome } from '../../../platform/files/paths.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { print, printMessage } from '../../output.ts';
import type { CommandSpec } from '../command.ts';
import { applyAfterPreview } from '../prompts.ts';
import { table } from '../table.ts';

const SCOPE_OPTION = {
  flags: '--scope <scope>',
  help: 'Which settings to change; your user settings by default',
  choices: SCOPES,
};

const CLIENT_OPTION = {
  flags: '--client <name>',
  help: 'Only the MCP server, for another client in this project',
  choices: CLIENT_NAMES,
};

type Options = InstallOptions & { readonly client?: Client };

export const installCommand: CommandSpec = {
  usage: 'install',
  summary: 'Add the hooks, rules, skills, MCP server and allow rules to Claude Code, after showing what will change',
  example: 'install --auto --status-line',
  options: [
    SCOPE_OPTION,
    { flags: '--auto', help: 'Apply the safe housekeeping fixes, compression among them, when a session starts' },
    { flags: '--no-auto', help: 'Stop applying them when a session starts' },
    { flags: '--status-line', help: "Also set Claude Code's status line, unless you have one" },
    {
      flags: '--permissions',
      help: 'Let our skills, and the tools that only read or can be undone, run without a prompt; the default',
    },
    { flags: '--no-permissions', help: 'Leave those allow rules out, now and at later installs' },
    {
      flags: '--strict-rules',
      help: 'Also add rules of conduct, such as "do only what was asked"; later installs keep them',
    },
    { flags: '--no-strict-rules', help: 'Take those rules out again' },
    CLIENT_OPTION,
  ],
  async run(invocation, _, { client, ...options }: Options) {
    const { workspace } = invocation;
    if (!client || clientFile(workspace, client)) {
      if (client) return applyAfterPreview(invocation, configureClient(client, true), 'Install?');
      return applyAfterPreview(invocation, install(options), 'Install?').catch((error) => {
        throw withOtherWays(workspace, options.scope, error);
      });
    }
    const place =
      client === 'cline'
        ? 'cline_mcp_settings.json (MCP Servers, Configure)'
        : '.zed/settings.json, which has comments';
    print(clientSnippet(workspace, client));
    printMessage(`Add this to ${place}. ${clientLimits(client)}`);
  },
};

export const uninstallCommand: CommandSpec = {
  usage: 'uninstall',
  summary: 'Remove all that install added. Your notes stay',
  example: 'uninstall --scope local',
  options: [SCOPE_OPTION, CLIENT_OPTION],
  async run(invocation, _, { scope, client }: Options) {
    await invocation.apply(client ? configureClient(client, false) : uninstall(scope));
  },
};

export const doctorCommand: CommandSpec = {
  usage: 'doctor',
  summary: 'Show where the files are, try the hooks, and name the fix for each problem',
  example: 'doctor',
  async run(invocation) {
    const { workspace, host } = invocation;
    const diagnosis = await diagnose(workspace);
    const { paths, hooks, lastRun, problems } = diagnosis;
    const trouble = problems.map(({ problem, fix }) => `! ${oneLine(problem)}${fix ? `\n  ${oneLine(fix)}` : ''}`);
    const parts = [
      paths.map(
        ({ name, path, why }) => `${name.padEnd(16)} ${oneLine(`${abbreviateHome(path, host.home)} (${why})`)}`,
      ),
      [
        table(hooks.map(({ name, works, state }) => [works ? '✓' : '✗', name, state])),
        `Last automatic handoff here: ${lastRun}`,
      ],
      trouble.length > 0 ? trouble : ['No problems.'],
    ];
    invocation.show(diagnosis, () => parts.map((lines) => lines.join('\n')).join('\n\n'));
    workspace.problems.clear();
    if (problems.length > 0) process.exitCode = 1;
  },
};
