import { expect, test } from 'vitest';
import { ALLOWED_TOOLS } from '../../src/features/setup/allow-rules.ts';
import { install, uninstall } from '../../src/features/setup/install.ts';
import { TOOLS } from '../../src/frontends/mcp/all-tools.ts';
import { annotationsOf } from '../../src/frontends/mcp/annotations.ts';
import { connect } from '../support/mcp.ts';
import { Sandbox } from '../support/sandbox.ts';

const [USER, LOCAL] = ['~/.claude/settings.json', '.claude/settings.local.json'];
const valuesOf = (box, file) => JSON.parse(box.read(file));
const rulesIn = (box, file = USER) => valuesOf(box, file).permissions?.allow ?? [];
const setRules = (box, allow) => box.write(USER, { ...valuesOf(box, USER), permissions: { allow } });

test('the allowed tools agree with the server and its annotations', () => {
  const served = Object.values(TOOLS).flatMap((tools) => tools.map(({ name }) => name));
  const asking = served.filter((name) => !ALLOWED_TOOLS.includes(name));
  expect(ALLOWED_TOOLS.filter((name) => !served.includes(name))).toEqual([]);
  expect(ALLOWED_TOOLS.filter((name) => annotationsOf(name).openWorldHint)).toEqual([]);
  expect(asking.filter((name) => annotationsOf(name).readOnlyHint)).toEqual([]);
  // A new tool must be put on one side or the other on purpose.
  expect(asking.sort()).toEqual([
    'authorize_file_operation',
    'initialize_protocol_config',
    'memory_ralph',
    'memory_set_mode',
    'memory_write',
    'verify_protocol_compliance',
  ]);
});

test('each rule names one skill or one tool, and the preview shows them', () => {
  const box = new Sandbox();
  expect(box.run('install').stdout).toMatch(/^\+ +"mcp__claude-ws__remember",$/m);
  box.run('install --yes');
  expect(rulesIn(box)).toContain('Skill(save-checkpoint)');
  expect(rulesIn(box).filter((rule) => !/^(Skill\([\w-]+\)|mcp__claude-ws__\w+)$/.test(rule))).toEqual([]);
});

test("uninstall leaves the user's rules, also those that look like ours", async () => {
  const box = new Sandbox();
  const [early, late] = [['mcp__claude-ws__recall', 'Read(docs/**)'], 'mcp__claude-ws__memory_write'];
  box.write(USER, { permissions: { allow: early } });
  await box.commit(install({}));
  expect(rulesIn(box).filter((rule) => rule === early[0])).toHaveLength(1);
  setRules(box, [...rulesIn(box), late]);
  await box.commit(install({}));
  await box.commit(uninstall());
  expect(valuesOf(box, USER)).toEqual({ permissions: { allow: [...early, late] } });
});

test.each(['{"permissions":{"allow":[]}}', '{\n\t"permissions": {}\n}', '{"permissions":{"deny":["Bash(rm *)"]}}'])(
  '%j comes back as it was',
  async (original) => {
    const box = new Sandbox();
    box.write(USER, original);
    await box.commit(install({}));
    await box.commit(uninstall());
    expect(box.read(USER)).toBe(original);
  },
);

test('--no-permissions takes the rules out and is remembered, until --permissions', () => {
  const box = new Sandbox();
  box.run('install --yes');
  box.run('install --yes --no-permissions');
  box.run('install --yes');
  expect(valuesOf(box, USER).permissions).toBeUndefined();
  expect(box.run('doctor').stdout).not.toContain('allow rule');
  box.run('install --yes --permissions');
  expect(rulesIn(box)).toContain('mcp__claude-ws__plan_new');
});

test('a rule that the user deleted stays deleted, but settings that were reset get all again', async () => {
  const box = new Sandbox();
  await box.commit(install({}));
  const all = rulesIn(box);
  const fewer = all.filter((rule) => !rule.endsWith('memory_forget'));
  setRules(box, fewer);
  await box.commit(install({}));
  expect(rulesIn(box)).toEqual(fewer);
  box.write(USER, {});
  await box.commit(install({}));
  expect(rulesIn(box)).toEqual(all);
});

test.each([
  ['project', 'local'],
  ['local', 'project'],
])(
  'the rules of a project are personal, and outlast the %s install while the %s one needs them',
  async (first, last) => {
    const box = new Sandbox();
    const before = box.tree();
    for (const scope of [first, last]) await box.commit(install({ scope }));
    expect(rulesIn(box, '.claude/settings.json')).toEqual([]);
    expect(valuesOf(box, LOCAL).enabledMcpjsonServers).toEqual(['claude-ws']);
    await box.commit(uninstall(first));
    expect(rulesIn(box, LOCAL)).toContain('mcp__claude-ws__plan_new');
    await box.commit(uninstall(last));
    expect(box.tree()).toEqual(before);
  },
);

test("beside the plugin, the rules have the plugin's names, and nothing is there twice", async () => {
  const box = new Sandbox();
  await box.commit(install({}));
  box.write(USER, { ...valuesOf(box, USER), enabledPlugins: { 'ws@ws': true } });
  await box.commit(install({}));
  expect(rulesIn(box)).toEqual(
    expect.arrayContaining(['mcp__plugin_ws_claude-ws__recall', 'Skill(ws:save-checkpoint)']),
  );
  expect([box.has('~/.claude.json'), box.has('~/.claude/skills')]).toEqual([false, false]);
  await box.commit(uninstall());
  expect(valuesOf(box, USER)).toEqual({ enabledPlugins: { 'ws@ws': true } });
});

test("a plugin that only one project has does not cost the user's other projects the server", async () => {
  const box = new Sandbox();
  box.write(LOCAL, { enabledPlugins: { 'ws@ws': true } });
  await box.commit(install({}));
  expect(valuesOf(box, '~/.claude.json').mcpServers).toHaveProperty('claude-ws');
});

test.each([
  [['install --yes']],
  [['install --yes --scope project']],
  [['install --yes', 'uninstall']],
  [['install --yes --client cursor']],
])('after %j the agent cannot undo, and the user can', async (commands) => {
  const box = new Sandbox();
  for (const command of commands) box.run(command);
  const before = box.tree();
  const { call } = await connect(box);
  expect(await call('undo')).toMatchObject({ isError: true, error: expect.stringContaining('Only the user') });
  expect(box.run('undo', { env: { CLAUDECODE: '1' } }).status).toBe(1);
  expect(box.tree()).toEqual(before);
  expect(box.run('undo').status).toBe(0);
});
