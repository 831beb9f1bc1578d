import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { diagnose } from '../../src/features/setup/doctor.ts';
import { install } from '../../src/features/setup/install.ts';
import { shortHash } from '../../src/platform/text/hash.ts';
import { PACKAGE_ROOT, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const [USER, LOCAL, STATE] = ['~/.claude/settings.json', '.claude/settings.local.json', '~/.claude.json'];
const MANAGED = '~/managed/managed-settings.json';

async function installed(scope = 'user') {
  const box = new Sandbox();
  box.env.CLAUDE_WS_MANAGED_DIR = box.path('~/managed');
  box.env.PATH += `:${PACKAGE_ROOT}/bin`;
  await box.commit(install({ scope }));
  return box;
}

const valuesOf = (box, file) => (box.has(file) ? JSON.parse(box.read(file)) : {});
const add = (file, values) => (box) => box.write(file, { ...valuesOf(box, file), ...values });
const problemsOf = async (box) => (await diagnose(box.workspace())).problems;
const only = (problem, fix) => [{ problem: expect.stringMatching(problem), fix: expect.stringMatching(fix) }];

test.each(['user', 'project', 'local'])('a fresh %s install has no problems', async (scope) => {
  expect(await problemsOf(await installed(scope))).toEqual([]);
});

test.each([
  [/disableAllHooks in .*managed/, /administrator/, add(MANAGED, { disableAllHooks: true })],
  [/disableAllHooks in .*local/, /^Remove/, add(LOCAL, { disableAllHooks: true })],
  [
    /allowManagedHooksOnly/,
    /administrator/,
    add('~/managed/managed-settings.d/it.json', { allowManagedHooksOnly: true }),
  ],
  [/allowManagedPermissionRulesOnly/, /administrator/, add(MANAGED, { allowManagedPermissionRulesOnly: true })],
  [/strictPluginOnlyCustomization/, /plugin/, add(MANAGED, { strictPluginOnlyCustomization: true })],
  [/deniedMcpServers/, /administrator/, add(MANAGED, { deniedMcpServers: [{ serverName: 'claude-ws' }] })],
  [/allowedMcpServers/, /administrator/, add(MANAGED, { allowedMcpServers: [] })],
  [/managed-mcp.json/, /administrator/, add('~/managed/managed-mcp.json', { mcpServers: {} })],
  [/permissions.deny/, /^Remove/, add(LOCAL, { permissions: { deny: ['mcp__claude-ws'] } })],
  [/ignores all of .* for model/, /Make model a string/, add(USER, { model: 4 })],
  [/server is not registered/, /claude-ws install$/, add(STATE, { mcpServers: {} })],
  [/old-node is gone/, /remove it/, add(STATE, { mcpServers: { 'claude-ws': { command: '/no/old-node' } } })],
  [/disabled/, /\/mcp/, (box) => add(STATE, { projects: { [box.root]: { disabledMcpServers: ['claude-ws'] } } })(box)],
  [/not on the PATH that .*settings.json sets/, /ln -s/, add(USER, { env: { PATH: dirname(process.execPath) } })],
  [/not on the PATH that .*local.json sets/, /ln -s/, add(LOCAL, { env: { PATH: dirname(process.execPath) } })],
  [/installed twice/, /uninstall --scope local/, (box) => box.commit(install({ scope: 'local' }))],
])('it finds %s, once and with its fix', async (problem, fix, spoil) => {
  const box = await installed();
  await spoil(box);
  expect(await problemsOf(box)).toEqual(only(problem, fix));
});

test.each([
  ['a policy for administrators in the settings of a user', add(USER, { allowManagedHooksOnly: true })],
  ['a list of allowed servers with ours', add(MANAGED, { allowedMcpServers: [{ serverName: 'claude-ws' }] })],
  ['another server that is denied', add(MANAGED, { deniedMcpServers: [{ serverName: 'tickets' }] })],
  ['one tool that is denied', add(LOCAL, { permissions: { deny: ['mcp__claude-ws__undo'] } })],
])('%s is no problem', async (_, change) => {
  const box = await installed();
  change(box);
  expect(await problemsOf(box)).toEqual([]);
});

test('a server in .mcp.json needs approval', async () => {
  const box = await installed('project');
  add(LOCAL, { enabledMcpjsonServers: [] })(box);
  expect(await problemsOf(box)).toEqual(only(/not approved yet/, /enabledMcpjsonServers/));
  add(LOCAL, { enableAllProjectMcpServers: true })(box);
  expect(await problemsOf(box)).toEqual([]);
  add(LOCAL, { disabledMcpjsonServers: ['claude-ws'] })(box);
  expect(await problemsOf(box)).toEqual(only(/disabledMcpjsonServers/, /^Move/));
});

test('the plugin beside an install is a double, which install resolves', async () => {
  const box = await installed();
  add(USER, { enabledPlugins: { 'ws@ws': true } })(box);
  expect(await problemsOf(box)).toContainEqual(only(/each tool twice/, /claude-ws install$/)[0]);
  await box.commit(install({}));
  expect(await problemsOf(box)).toEqual([]);
});

test('an install by version 0.1.0 is out of date, and install renews all of it', async () => {
  const box = await installed();
  const [settings, state] = [valuesOf(box, USER), valuesOf(box, STATE)];
  const { PostToolUse, ...hooks } = settings.hooks;
  const [ours, theirs] = [hooks.PreToolUse[0].hooks[0], { type: 'command', command: 'lint-staged' }];
  const matcher = 'Write|Edit|MultiEdit|NotebookEdit';
  const oldSettings = (...group) => ({ hooks: { ...hooks, PreToolUse: [{ matcher, hooks: group }] } });
  const server = state.mcpServers['claude-ws'];
  box.write(USER, oldSettings(ours));
  box.write(STATE, { mcpServers: { 'claude-ws': { ...server, args: server.args.slice(0, 2) } } });
  box.write('~/.claude/rules/claude-ws.md', `Old\n\n<!-- claude-ws:installed v1 ${shortHash('Old\n')} -->\n`);
  fs.rmSync(box.path('~/.local/state/claude-ws/installs.json'));
  const reasons = /out of date: .*plan-approved.*matcher.*every tool.*allow rules.*another version/;
  expect(await problemsOf(box)).toEqual(only(reasons, /claude-ws install$/));

  await box.commit(install({}));
  expect([valuesOf(box, USER), valuesOf(box, STATE)]).toEqual([settings, state]);
  expect(server.args.slice(1)).toEqual(['mcp', '--tools', 'auto']);
  expect(await problemsOf(box)).toEqual([]);

  // The user's own hook must not get our wider matcher.
  box.write(USER, oldSettings(ours, theirs));
  await box.commit(install({}));
  expect(valuesOf(box, USER).hooks.PreToolUse).toEqual([{ matcher, hooks: [theirs] }, ...settings.hooks.PreToolUse]);
});

test('install keeps the sets of tools that the user chose', async () => {
  const box = await installed();
  box.write(STATE, box.read(STATE).replace('"auto"', '"workspace,code"'));
  await box.commit(install({}));
  expect(box.read(STATE)).toContain('"workspace,code"');
});

test('doctor names a Claude Code that is too old for the hooks, until a newer one has run', async () => {
  const box = await installed();
  new Transcript(box, 'old', { extra: { version: '2.1.98' } }).user('Add the export');
  expect(await problemsOf(box)).toEqual(only(/Claude Code 2\.1\.98.*2\.1\.139 or later/, /Update/));
  new Transcript(box, 'new', { minutesAgo: 5, extra: { version: '2.1.139' } }).user('Go on');
  expect(await problemsOf(box)).toEqual([]);
});
