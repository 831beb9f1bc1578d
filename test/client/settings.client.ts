import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { withClient } from './client.ts';
import { ownTool } from './mock-api.ts';

const [SETTINGS, STATE] = ['~/.claude/settings.json', '~/.claude.json'];

const add = (box, file, values) => box.write(file, { ...JSON.parse(box.read(file)), ...values });

/** Runs a session, and names what it did not get from us. */
async function lostIn({ api, converse }) {
  api.steps.push(ownTool('plan_show'));
  const { asked, init } = await converse('Hello');
  const parts = {
    hooks: api.seen.includes('## Workspace Status'),
    server: init.tools.includes('mcp__claude-ws__plan_show'),
    rules: asked.length === 0,
  };
  return Object.keys(parts).filter((name) => !parts[name]);
}

const naming = (words) => [{ problem: expect.stringContaining(words), fix: expect.any(String) }];

test('a sound install loses nothing, and doctor agrees after the client has run', async () => {
  const client = await withClient({ managed: { 'managed-settings.json': {} } });
  expect(await lostIn(client)).toEqual([]);
  expect(await client.problems()).toEqual([]);
});

test.each([
  ['disableAllHooks', true, ['hooks']],
  ['allowManagedHooksOnly', true, ['hooks']],
  ['allowManagedPermissionRulesOnly', true, ['rules']],
  ['strictPluginOnlyCustomization', true, ['hooks', 'server']],
  ['deniedMcpServers', [{ serverName: 'claude-ws' }], ['server']],
  ['allowedMcpServers', [{ serverName: 'tickets' }], ['server']],
])('a managed %s stops us in the client, and doctor names it', async (key, value, lost) => {
  const client = await withClient({ managed: { 'managed-settings.d/policy.json': { [key]: value } } });
  expect(await lostIn(client)).toEqual(lost);
  expect(await client.problems()).toEqual(naming(key));
});

test.each([
  ['cleanupPeriodDays', 1.5],
  ['autoMemoryEnabled', 'false'],
  ['statusLine', { command: 'date' }],
  ['sandbox', true],
])('a wrong %s voids the settings for the client, and doctor names it', async (key, value) => {
  const client = await withClient();
  add(client.box, SETTINGS, { [key]: value });
  expect(await lostIn(client)).toEqual(['hooks', 'rules']);
  expect(await client.problems()).toEqual(naming(key));
});

test.each([
  ['disabled', (box) => add(box, STATE, { projects: { [box.root]: { disabledMcpServers: ['claude-ws'] } } })],
  ['is gone', (box) => box.write(STATE, box.read(STATE).replace('claude-ws/claude-ws.cjs', 'gone/claude-ws.cjs'))],
  ['permissions.deny', (box) => box.write('.claude/settings.json', { permissions: { deny: ['mcp__claude-ws'] } })],
])('the client goes without a server of which doctor says "%s"', async (words, spoil) => {
  const client = await withClient();
  spoil(client.box);
  expect(await lostIn(client)).toEqual(['server']);
  // An entry whose file is gone is also out of date.
  expect(await client.problems()).toEqual(expect.arrayContaining(naming(words)));
});

test('the client asks about a server that doctor calls unapproved', async () => {
  const { box, terminal, problems } = await withClient({ installs: ['--scope', 'project', '--no-permissions'] });
  expect(await problems()).toEqual(naming('not approved'));
  await terminal('Hello').shows(/MCP server[\s\S]*claude-ws/);
  expect(box.has('.claude/settings.local.json')).toBe(false);
});

test('doctor names a missing command and a double install', async () => {
  const { box, problems } = await withClient();
  box.run('install --yes --scope local');
  fs.rmSync(box.path('~/bin/claude-ws'));
  expect(await problems()).toEqual([...naming('twice'), ...naming('PATH')]);
});

test('a note goes to the managed memory folder, from which the next session loads it', async () => {
  const managed = { 'managed-settings.json': { autoMemoryDirectory: '~/firm', cleanupPeriodDays: 'never' } };
  const { box, api, converse } = await withClient({ managed });
  add(box, SETTINGS, { autoMemoryDirectory: '~/own' });
  api.steps.push(ownTool('memory_add', { text: 'Parcels leave at noon' }));
  await converse('Note that');
  await converse('Hello');
  expect(box.read('~/firm/MEMORY.md')).toContain('Parcels leave at noon');
  expect(api.seen).toContain('Parcels leave at noon');
});

test("the client's state stays private and whole through install, a session and undo", async () => {
  const { box, claude } = await withClient();
  await claude('mcp', 'add', 'books', '--scope', 'user', '-e', 'SHELF=heron', '--', 'true');
  await claude('-p', 'Hello');
  const { mcpServers, ...rest } = JSON.parse(box.read(STATE));
  expect(box.run('undo --dry-run').stdout).not.toContain('heron');
  expect(box.run('undo').status).toBe(0);
  expect(JSON.parse(box.read(STATE))).toEqual({ ...rest, mcpServers: { books: mcpServers.books } });
  expect(fs.statSync(box.path(STATE)).mode & 0o777).toBe(0o600);
});

test('the client waits for the lock that we take', async () => {
  const { box, start } = await withClient();
  const lock = box.path(`${STATE}.lock`);
  fs.mkdirSync(lock);
  const { ended } = start(['mcp', 'add', 'books', '--scope', 'user', '--', 'true']);
  await new Promise((done) => setTimeout(done, 3000));
  expect(box.read(STATE)).not.toContain('books');
  fs.rmdirSync(lock);
  await ended;
  expect(Object.keys(JSON.parse(box.read(STATE)).mcpServers)).toEqual(['claude-ws', 'books']);
});
