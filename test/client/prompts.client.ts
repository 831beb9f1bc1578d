import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../support/sandbox.ts';
import { withClient } from './client.ts';
import { call, ownTool, say } from './mock-api.ts';

const SETTINGS = '~/.claude/settings.json';

const bookkeeping = () => [
  ownTool('plan_new', { title: 'Returns', steps: ['Print a label', 'Refund'] }),
  ownTool('plan_check', { plan: 'returns' }),
  ownTool('remember', { category: 'decision', content: 'Labels are PDF files' }),
  ownTool('memory_add', { text: 'Refunds go to the card that paid' }),
  call('Skill', { skill: 'save-checkpoint' }),
  ownTool('checkpoint_save', { left_off: 'The refund is next' }),
];

function addSettings(box, values) {
  box.write(SETTINGS, { ...JSON.parse(box.read(SETTINGS)), ...values });
}

test.each(['user', 'project', 'local'])('after a %s install, bookkeeping needs no approval', async (scope) => {
  const { box, api, converse } = await withClient({ installs: ['--scope', scope] });
  api.steps.push(...bookkeeping());
  expect((await converse('Plan the returns')).asked).toEqual([]);
  expect([api.results.length, api.failures]).toEqual([6, []]);
  expect(box.memory).toContain('card that paid');
});

test('in a terminal no dialog opens for bookkeeping or for the server, but one does for the shell', async () => {
  const { box, api, terminal } = await withClient({ installs: ['--scope', 'project'] });
  // The first request can leave before the server has connected.
  api.steps.push(say('Ready when you are.'));
  const session = terminal('Hello');
  await session.shows('Ready when you are.');
  api.steps.push(...bookkeeping(), call('Bash', { command: 'claude-ws plan check returns' }), say('All written down.'));
  await session.press('Plan the returns', 'Enter');
  await session.shows(/claude-ws plan check returns[\s\S]*Do you want to proceed\?/);
  expect([api.results.length, api.failures]).toEqual([6, []]);
  expect(box.json('status').plans).toMatchObject([{ done: 1 }]);
  await session.press('Enter');
  await session.shows('All written down.');
  expect(box.json('plan list').plans).toMatchObject([{ done: 2 }]);
});

test('with --no-permissions, a tool opens a dialog', async () => {
  const { api, terminal } = await withClient({ installs: ['--no-permissions'] });
  api.steps.push(say('Ready when you are.'), ownTool('workspace_status'));
  const session = terminal('Hello');
  await session.shows('Ready when you are.');
  await session.press('Where are we?', 'Enter');
  await session.shows(/workspace.status[\s\S]*Do you want to proceed\?/i);
});

test('the tools that run a command or change the gate ask', async () => {
  const { box, api, converse } = await withClient();
  box.run(['config', 'set', 'mcp.toolSets', '["gate"]']);
  const risky = [
    ownTool('memory_ralph', { task: 'Pass', command: 'true' }),
    ownTool('memory_write', { type: 'note', summary: 'A note' }),
    ownTool('initialize_protocol_config', { scope: 'project' }),
  ];
  api.steps.push(ownTool('get_protocol_config'), ...risky);
  expect((await converse('Tighten things up')).asked).toEqual(risky.map(({ name }) => name));
});

test("the rules for the plugin have the names that the client gives the plugin's tools and skills", async () => {
  const { box, api, converse } = await withClient({ installs: false });
  box.write(SETTINGS, { enabledPlugins: { 'ws@ws': true } });
  box.run('install --yes');
  // Loaded from the checkout, since a marketplace would copy all of it.
  addSettings(box, { enabledPlugins: {} });
  api.steps.push(call('Skill', { skill: 'ws:save-checkpoint' }), call('mcp__plugin_ws_claude-ws__workspace_status'));
  const { asked, init } = await converse('Save', { flags: ['--plugin-dir', PACKAGE_ROOT] });
  expect([asked, api.failures, init.mcp_servers.length]).toEqual([[], [], 1]);
});

test("the agent's undo takes back its own change, and stops at the install", async () => {
  const { box, api, converse } = await withClient();
  const before = box.read(SETTINGS);
  api.steps.push(ownTool('plan_new', { title: 'Returns' }), ownTool('undo'), ownTool('undo'));
  expect((await converse('Never mind')).asked).toEqual([]);
  expect(api.failures).toEqual([expect.stringContaining('Only the user may undo')]);
  expect([box.read(SETTINGS), box.json('status').plans]).toEqual([before, []]);
});

test('in the Bash sandbox, reading is clean, and a write names the tool that works', async () => {
  const { box, api, converse } = await withClient();
  addSettings(box, { sandbox: { enabled: true, autoAllowBashIfSandboxed: true } });
  const shell = (command) => call('Bash', { command });
  api.steps.push(
    shell('test -c .bashrc && claude-ws status --json'),
    shell('claude-ws doctor'),
    shell('claude-ws plan new Returns'),
    ownTool('plan_new', { title: 'Returns' }),
  );
  await converse('Plan the returns');
  const [status, doctor] = api.results;
  expect(JSON.parse(status)).toMatchObject({ git: { dirty: false }, problems: [] });
  expect(doctor).toContain('No problems.');
  expect(api.failures).toEqual([expect.stringMatching(/sandbox[\s\S]*MCP tool plan_new/)]);
  expect(box.json('status').plans).toHaveLength(1);
});
