import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { nameOf } from '../../src/frontends/cli/command.ts';
import { COMMANDS } from '../../src/frontends/cli/commands/all-commands.ts';
import { TOOLS } from '../../src/frontends/mcp/all-tools.ts';
import { sandboxHint, TOOL_FOR_COMMAND } from '../../src/frontends/sandbox-hint.ts';
import { Sandbox } from '../support/sandbox.ts';

const [USER, MANAGED] = ['~/.claude/settings.json', '~/managed/managed-settings.json'];

function workspaceWith(files, flags = {}) {
  const box = new Sandbox({ git: false });
  box.env.CLAUDE_WS_MANAGED_DIR = box.path('~/managed');
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  return box.workspace(box.root, flags);
}

test('managed settings beat all others, and a later drop-in beats the main file', () => {
  const files = {
    [USER]: { autoMemoryEnabled: true, plansDirectory: 'mine' },
    [MANAGED]: { autoMemoryDirectory: '/main', autoMemoryEnabled: false, plansDirectory: 'theirs' },
    '~/managed/managed-settings.d/10-a.json': { autoMemoryDirectory: '/a' },
    '~/managed/managed-settings.d/20-b.json': { autoMemoryDirectory: '/b' },
  };
  expect(workspaceWith(files, { settings: '{"autoMemoryDirectory":"/flag"}' }).claude).toMatchObject({
    memoryFolder: '/b',
    memoryOffReason: expect.stringContaining('managed-settings.json'),
    planModeFolder: expect.stringMatching(/theirs$/),
  });
});

test("managed variables add to the user's, and beat them", () => {
  const { claude } = workspaceWith({
    [USER]: { env: { CLAUDE_CODE_REMOTE_MEMORY_DIR: '/user', CLAUDE_CODE_DISABLE_AUTO_MEMORY: '1' } },
    [MANAGED]: { env: { CLAUDE_CODE_REMOTE_MEMORY_DIR: '/managed' } },
  });
  expect(claude.memoryFolder).toMatch(/^\/managed\//);
  expect(claude.memoryOffReason).toBe('CLAUDE_CODE_DISABLE_AUTO_MEMORY');
});

test('a wrong value in a managed file costs only that value', () => {
  const files = {
    [MANAGED]: { autoMemoryDirectory: 7, plansDirectory: 'theirs' },
    [USER]: { autoMemoryDirectory: '/u' },
  };
  expect(workspaceWith(files).claude).toMatchObject({
    memoryFolder: '/u',
    planModeFolder: expect.stringMatching(/theirs$/),
  });
});

test.each([
  [{ cleanupPeriodDays: '90' }, 'cleanupPeriodDays'],
  [{ model: null }, 'model'],
  [{ env: ['A=1'] }, 'env'],
  [{ statusLine: { command: 'date' } }, 'statusLine'],
  [{ permissions: { defaultMode: 'yolo' } }, 'permissions.defaultMode'],
])('%j voids its file', (values, key) => {
  const { memoryFolder, problems } = workspaceWith({ [USER]: { autoMemoryDirectory: '/u', ...values } });
  expect(memoryFolder).not.toBe('/u');
  expect(problems.all()).toEqual([expect.stringContaining(`wrong value for ${key}. Make ${key} `)]);
});

test.each([{ hooks: [] }, { constructor: 1 }, { env: { model: 1 } }, { 'sandbox.enabled': 1 }])(
  '%j does not',
  (values) => {
    expect(workspaceWith({ [USER]: { autoMemoryDirectory: '/u', ...values } }).memoryFolder).toBe('/u');
  },
);

test("the sandbox's placeholders are no changes, but a file of the user's beside them is", async () => {
  const box = new Sandbox();
  for (const name of ['.bashrc', '.mcp.json', '.claude/settings.json', '.claude/agents'])
    fs.chmodSync(box.write(name, ''), 0o444);
  expect(await box.status()).toMatchObject({ git: { dirty: false }, problems: [] });
  box.write('.claude/notes.md', 'Mine');
  box.write('.gitkeep', '');
  expect((await box.status()).git).toMatchObject({ dirty: true, untracked: 2 });
});

test('a command that the sandbox stops is told of a tool that exists, or that there is none', () => {
  const commands = COMMANDS.flatMap((entry) =>
    entry.commands ? entry.commands.map(({ usage }) => usage.split(' ', 2).join(' ')) : nameOf(entry),
  );
  expect(commands).toEqual(expect.arrayContaining([...TOOL_FOR_COMMAND.keys()]));
  const tools = Object.values(TOOLS).flatMap((set) => set.map(({ name }) => name));
  expect(tools).toEqual(expect.arrayContaining([...TOOL_FOR_COMMAND.values()]));
  expect(sandboxHint(['-C', 'undo', 'plan', '--json', 'check', '2'])).toContain('plan_check');
  expect(sandboxHint(['config', 'set', 'a', 'b'])).toContain('Ask the user');
});
