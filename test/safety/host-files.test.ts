import * as fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';

const [STATE, SETTINGS] = ['~/.claude.json', '~/.claude/settings.json'];
const modeOf = (box) => fs.statSync(box.path(STATE)).mode & 0o777;
const stateOf = (box) => JSON.parse(box.read(STATE));

test('.claude.json is created private, comes back private, and otherwise keeps its mode', () => {
  const box = new Sandbox();
  for (const command of ['install --yes', 'uninstall', 'undo']) box.run(command);
  expect(modeOf(box)).toBe(0o600);
  box.write(STATE, { numStartups: 1 });
  fs.chmodSync(box.path(STATE), 0o640);
  expect(box.run('install --yes').stdout).toContain('chmod 600');
  expect(modeOf(box)).toBe(0o640);
});

test.each([
  ['install', false],
  ['uninstall', true],
  ['undo', true],
])("%s waits for the client's lock, and keeps what the client wrote", async (command, isInstalled) => {
  const box = new Sandbox();
  if (isInstalled) box.run('install --yes');
  else box.write(STATE, {});
  const [lock, before] = [box.path(`${STATE}.lock`), box.read(STATE)];
  fs.mkdirSync(lock);
  const ended = box.start([command, '--yes'], { input: '' });
  const isPending = (name) => name.endsWith('.pending');
  await expect.poll(() => fs.readdirSync(box.workspace().stateFolder, { recursive: true }).some(isPending)).toBe(true);
  await pause(300);
  expect(box.read(STATE)).toBe(before);
  box.write(STATE, { ...JSON.parse(before), numStartups: 8 });
  fs.rmdirSync(lock);
  expect((await ended).status).toBe(0);
  expect([stateOf(box).numStartups, Boolean(stateOf(box).mcpServers?.['claude-ws'])]).toEqual([8, !isInstalled]);
  expect(fs.existsSync(lock)).toBe(false);
});

test('the lock of a client that died is taken over', () => {
  const box = new Sandbox();
  const [lock, old] = [box.path(`${STATE}.lock`), new Date(Date.now() - 60_000)];
  fs.mkdirSync(lock);
  fs.utimesSync(lock, old, old);
  expect(box.run('install --yes').status).toBe(0);
  expect(fs.existsSync(lock)).toBe(false);
});

test.each([
  ['--scope user', 2],
  ['--scope user', 0],
  ['--scope project', 2],
  ['--scope local', 0],
  ['--client cursor', 0],
])("no diff of install %s shows a value of somebody else's (indent %i)", (flags, indent) => {
  const box = new Sandbox();
  const servers = { mcpServers: { books: { env: { SHELF: 'heron' }, pin: 90417, args: ['--with', 'heron two'] } } };
  const settings = { env: { SHELF: 'heron' }, permissions: { allow: ['Bash(fetch heron)'] }, note: 'heron' };
  for (const file of [STATE, '.mcp.json', '.cursor/mcp.json']) box.write(file, JSON.stringify(servers, null, indent));
  for (const file of [SETTINGS, '.claude/settings.json', '.claude/settings.local.json'])
    box.write(file, JSON.stringify(settings, null, indent));
  const commands = [
    `install ${flags} --dry-run --json`,
    `install ${flags} --yes`,
    'history 1',
    'undo --dry-run',
    `uninstall ${flags} --dry-run`,
  ];
  for (const { stdout, stderr } of commands.map((command) => box.run(command))) {
    expect(stdout).toMatch(/claude-ws\.cjs|claude-ws hook/);
    expect(stdout + stderr).not.toMatch(/heron|90417|undefined/);
  }
});
