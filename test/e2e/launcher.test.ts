import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, PACKAGE_ROOT, Sandbox } from '../support/sandbox.ts';
import { Screen } from '../support/screen.ts';

const DEBUG = { CLAUDE_WS_DEBUG: '1' };
const SOURCE_FRAME = /src\/\S+\.tsx?:\d+/;

test.each(['-C . hook stop extra', '--json hook --nonsense', '--set a=b hook stop', 'hook', 'hook no-such-event'])(
  'claude-ws %s exits with 0',
  (words) => expect(new Sandbox({ git: false }).run(words).status).toBe(0),
);

test('a folder named hook does not hide a failure', () => {
  expect(new Sandbox({ git: false }).run('-C hook status').status).toBe(1);
});

test('with a damaged or missing bundle a hook says so and exits with 0, and a command exits with 1', () => {
  const box = new Sandbox({ git: false });
  for (const part of ['bin', 'dist']) cpSync(join(PACKAGE_ROOT, part), box.path(`~/copy/${part}`), { recursive: true });
  const run = (...args) =>
    spawnSync(process.execPath, [box.path('~/copy/bin/claude-ws.cjs'), ...args], {
      cwd: box.root,
      env: box.env,
      encoding: 'utf8',
    });
  const check = (advice) => {
    for (const event of ['pre-tool-use', 'stop']) {
      const { status, stdout } = run('hook', event);
      expect([status, JSON.parse(stdout).systemMessage]).toEqual([0, expect.stringContaining(advice)]);
    }
    expect(run('status')).toMatchObject({ status: 1, stderr: expect.stringContaining(advice) });
  };
  for (const damage of ['\0'.repeat(4096), '']) {
    for (const name of ['pre-tool-use', 'quick']) box.write(`~/copy/dist/${name}.cjs`, damage);
    check('install claude-ws again');
  }
  rmSync(box.path('~/copy/dist'), { recursive: true });
  check('npm run bundle');
});

test.each([
  ['a command', 'plan show nothing', ''],
  ['wrong usage', 'plan --nonsense', ''],
  ['status', 'status -C nowhere', ''],
  ['a hook', 'hook stop', 'not JSON'],
  ['the hook before an edit', 'hook pre-tool-use', 'not JSON'],
])('with CLAUDE_WS_DEBUG=1, and only then, %s prints a stack that points into src/', (_, words, input) => {
  const box = new Sandbox({ git: false });
  const [plain, debugged] = [box.run(words, { input }), box.run(words, { input, env: DEBUG })];
  expect(debugged.stderr).toMatch(SOURCE_FRAME);
  expect(plain.stderr).not.toMatch(SOURCE_FRAME);
  expect([debugged.status, debugged.stdout]).toEqual([plain.status, plain.stdout]);
});

test('a tool that fails prints its stack beside the protocol', () => {
  const clientInfo = { name: 'test', version: '1' };
  const messages = [
    { id: 1, method: 'initialize', params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo } },
    { id: 2, method: 'tools/call', params: { name: 'undo', arguments: {} } },
  ];
  const input = messages.map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`).join('');
  const { stdout, stderr } = new Sandbox({ git: false }).run('mcp', { input, env: DEBUG });
  expect(stdout).toContain('There is nothing to undo');
  expect(stderr).toMatch(/src\/\S+\/history\/undo\.ts:\d+/);
});

test('a failure in the terminal UI prints its stack once the screen has been given back', async () => {
  const box = new Sandbox();
  box.run('init --yes', { env: { XDG_STATE_HOME: box.path('~/other-history') } });
  const screen = await new Screen(box, { env: DEBUG }).shows('Workspace Status');
  await screen.press('z', 'nothing to undo');
  expect(screen.output).not.toMatch(SOURCE_FRAME);
  await screen.press('q');
  await screen.exited;
  await expect.poll(() => screen.output.split('\u001b[?1049l').at(-1)).toMatch(/history\/undo\.ts:\d+/);
});

test('an error that nothing catches is one line, and cannot make a hook fail', () => {
  const box = new Sandbox({ git: false });
  const crash = box.write('~/crash.cjs', 'setImmediate(() => Promise.reject(new Error("Out of the blue")))');
  const run = (args, env = {}) =>
    spawnSync(process.execPath, ['-r', crash, BIN, ...args], {
      cwd: box.root,
      env: { ...box.env, ...env },
      encoding: 'utf8',
    });
  expect(run(['mcp'])).toMatchObject({ status: 1, stderr: expect.stringMatching(/^claude-ws: Out of the blue.*\n$/) });
  expect(run(['mcp'], DEBUG).stderr).toContain('crash.cjs:1');
  expect(run(['hook', 'stop']).status).toBe(0);
});

test("Node's compile cache is kept in the user's cache folder", () => {
  const box = new Sandbox({ git: false });
  // Node 20 has no such cache, so there a stand-in fills the folder that it is given.
  const standIn = box.write(
    '~/cache.cjs',
    `require('node:module').enableCompileCache ??= (folder) =>
      require('node:fs').mkdirSync(folder + '/version/entry', { recursive: true });`,
  );
  const env = { NODE_OPTIONS: `--require "${standIn}"` };
  box.run('status', { env });
  box.run('status', { env: { ...env, XDG_CACHE_HOME: box.path('~/other') } });
  for (const base of ['~/.cache', '~/other']) {
    expect(readdirSync(box.path(`${base}/claude-ws/compile-cache`), { recursive: true }).length).toBeGreaterThan(1);
  }
});
