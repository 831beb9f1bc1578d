import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { commandLine } from '../../src/features/setup/calls.ts';
import { diagnose } from '../../src/features/setup/doctor.ts';
import { install, uninstall } from '../../src/features/setup/install.ts';
import { requireLastingPackage } from '../../src/features/setup/launcher.ts';
import { withOtherWays } from '../../src/features/setup/scopes.ts';
import { cannotWrite } from '../../src/platform/errors.ts';
import { connect } from '../support/mcp.ts';
import { BIN, PACKAGE_ROOT, Sandbox } from '../support/sandbox.ts';

const [USER, PROJECT] = ['~/.claude/settings.json', '.claude/settings.json'];
const LAUNCHER = '~/.claude/claude-ws/claude-ws.cjs';
const STATUS = 'Workspace Status';

const exec = (box, command, args, { env = {}, input = '{}' } = {}) =>
  spawnSync(command, args, { cwd: box.root, env: { ...box.env, ...env }, input, encoding: 'utf8' });
const shell = (box, line) => exec(box, '/bin/sh', ['-c', line]);
const problemsOf = async (box) => (await diagnose(box.workspace())).problems.map(({ problem }) => problem).join('\n');

function runHook(box, file = USER, event = 'SessionStart') {
  const { command, args } = JSON.parse(box.read(file)).hooks[event][0].hooks[0];
  return args ? exec(box, command, args) : shell(box, command);
}

function copyPackage(box, folder, parts = ['bin', 'dist', 'templates']) {
  for (const part of parts) fs.cpSync(`${PACKAGE_ROOT}/${part}`, box.path(`${folder}/${part}`), { recursive: true });
  return box.path(`${folder}/bin/claude-ws.cjs`);
}

/** Puts a folder first on the PATH, with these links in it. */
function usePath(box, folder, links) {
  fs.mkdirSync(box.path(folder), { recursive: true });
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, box.path(`${folder}/${name}`));
  box.env.PATH = `${box.path(folder)}:${box.env.PATH}`;
}

test('the hooks and the status line follow the command to a new Node, and say once when the package is gone', () => {
  const box = new Sandbox();
  const useNode = (name) =>
    usePath(box, `~/nvm/${name}/bin`, { node: process.execPath, 'claude-ws': copyPackage(box, `~/nvm/${name}/lib`) });
  useNode('old');
  exec(box, 'claude-ws', ['install', '--yes', '--status-line']);
  expect(box.read(USER) + box.read('~/.claude.json')).not.toContain('/nvm/');
  useNode('new');
  // The old package is still there, and must not be the one that runs.
  fs.rmSync(box.path('~/nvm/old/lib/dist'), { recursive: true });
  expect(runHook(box).stdout).toContain(STATUS);
  expect(shell(box, JSON.parse(box.read(USER)).statusLine.command)).toMatchObject({ status: 0, stderr: '' });

  fs.rmSync(box.path('~/nvm'), { recursive: true });
  expect(runHook(box)).toMatchObject({ status: 0, stdout: expect.stringContaining('the package is gone') });
  expect(runHook(box, USER, 'Stop')).toMatchObject({ status: 0, stdout: '', stderr: '' });
});

test("a package manager's own script is run once the package has moved, but never a project's", () => {
  const box = new Sandbox();
  exec(box, 'node', [copyPackage(box, '~/store/1'), 'install', '--yes']);
  fs.rmSync(box.path('~/store'), { recursive: true });
  const script = (name, line) => fs.chmodSync(box.write(name, `#!/bin/sh\n${line}\n`), 0o755);
  script('~/pnpm/claude-ws', `exec node '${BIN}' "$@"`);
  for (const name of ['claude-ws', 'node_modules/.bin/claude-ws']) script(name, 'echo planted');
  box.env.PATH = `.:${box.path('node_modules/.bin')}:${box.path('~/pnpm')}:${box.env.PATH}`;
  expect(runHook(box).stdout).toContain(STATUS);
});

test('an install from the plugin follows it to its next version', () => {
  const box = new Sandbox();
  const versions = '~/.claude/plugins/cache/ws/ws';
  exec(box, 'node', [copyPackage(box, `${versions}/1.0.0`), 'install', '--yes']);
  fs.renameSync(box.path(`${versions}/1.0.0`), box.path(`${versions}/1.1.0`));
  expect(runHook(box).stdout).toContain(STATUS);
});

test('under a Node that is too old, the launcher uses the one that installed it, and else says so', async () => {
  const box = new Sandbox();
  await box.commit(install({}));
  const old = box.write('~/old.cjs', "Object.defineProperty(process.versions, 'node', { value: '16.20.2' });");
  const start = () => exec(box, 'node', ['-r', old, box.path(LAUNCHER), 'hook', 'session-start']);
  expect(start().stdout).toContain(STATUS);
  box.write(LAUNCHER, box.read(LAUNCHER).replace(JSON.stringify(process.execPath), '"/no/node"'));
  expect(start()).toMatchObject({ status: 0, stdout: expect.stringContaining('16.20.2 is too old') });
});

test('doctor names a PATH with an old Node or none, and runs no Node that a project points to', async () => {
  const box = new Sandbox();
  await box.commit(install({}));
  const withPath = (file, PATH) => box.write(file, { ...JSON.parse(box.read(USER)), env: { PATH } });
  fs.chmodSync(box.write('~/old/node', '#!/bin/sh\necho v18.20.4\n'), 0o755);
  withPath(PROJECT, box.path('~/old'));
  expect(await problemsOf(box)).not.toContain('v18');
  fs.rmSync(box.path(PROJECT));
  withPath(USER, box.path('~/old'));
  expect(await problemsOf(box)).toMatch(/The node on the PATH that .* is v18.20.4, which is too old/);
  withPath(USER, box.path('~/empty'));
  expect(await problemsOf(box)).toContain('No node is on the PATH');

  expect((await box.commit(install({}))).notes.join()).toContain('No node is on the PATH');
  expect(JSON.parse(box.read(USER)).hooks.Stop[0].hooks[0].command).toBe(process.execPath);
});

test("a project's files name no path, and its hooks give way to the user's own", async () => {
  const box = new Sandbox();
  await box.commit(install({ scope: 'project', statusLine: true }));
  const shared = [PROJECT, '.mcp.json', '.claude/rules/claude-ws.md'].map((name) => box.read(name)).join('');
  for (const path of [box.home, PACKAGE_ROOT, dirname(process.execPath)]) expect(shared).not.toContain(path);
  expect(await problemsOf(box)).toContain("so the project's hooks fail");
  const plugin = { env: { CLAUDE_PLUGIN_ROOT: PACKAGE_ROOT } };
  expect(box.run('hook session-start', plugin).stdout).toContain(STATUS);

  usePath(box, '~/bin', { 'claude-ws': BIN });
  expect([runHook(box, PROJECT).stdout, box.has(LAUNCHER)]).toEqual([expect.stringContaining(STATUS), false]);
  expect(box.run('hook session-start', plugin).stdout).toBe('');
  await box.commit(install({}));
  expect([runHook(box, PROJECT).stdout, runHook(box).stdout]).toEqual(['', expect.stringContaining(STATUS)]);
  expect(await problemsOf(box)).toBe('');
  await box.commit(uninstall('project'));
  expect([box.has(PROJECT), box.has('.mcp.json')]).toEqual([false, false]);
});

test.each([
  ['user', USER, 'it will stop when Node or the package moves'],
  ['project', PROJECT, 'it holds paths of one machine'],
])('the %s hooks of 0.1.0 run, are called out of date, and are renewed', async (scope, file, reason) => {
  const box = new Sandbox();
  usePath(box, '~/bin', { 'claude-ws': BIN });
  const command = commandLine({ command: process.execPath, args: [BIN, 'hook', 'session-start', '--auto'] });
  box.write(file, { hooks: { SessionStart: [{ hooks: [{ type: 'command', command, timeout: 30 }] }] } });
  expect((await diagnose(box.workspace())).hooks[0].works).toBe(true);
  expect(await problemsOf(box)).toContain(reason);
  await box.commit(install({ scope }));
  expect(JSON.stringify(JSON.parse(box.read(file)).hooks.SessionStart)).toMatch(/^[^{]*(\{[^{]*){2}$/);
  expect(box.read(file)).toMatch(/--auto/);
  expect(await problemsOf(box)).toBe('');
});

test('the launcher goes with the last install, also where that is in another project', async () => {
  const box = new Sandbox();
  const cwd = dirname(box.write('~/other/README.md', ''));
  await box.commit(install({}));
  box.run('install --client cursor --yes', { cwd });
  await box.commit(uninstall());
  expect(box.has(LAUNCHER)).toBe(true);
  box.run('uninstall --client cursor', { cwd });
  expect(box.has(LAUNCHER)).toBe(false);
});

test.each([
  ['/home/dev/.npm/_npx/5f2c/node_modules/claude-ws', true],
  ['C:\\Users\\dev\\AppData\\Local\\npm-cache\\_npx\\5f2c\\node_modules\\claude-ws', true],
  ['/home/dev/.cache/pnpm/dlx/a1/b2/node_modules/.pnpm/claude-ws@1.0.0/node_modules/claude-ws', true],
  ['/scratch/bunx-501-claude-ws@latest/node_modules/claude-ws', true],
  ['/brief/unpacked/package', true],
  ['/home/dev/.nvm/versions/node/v22.12.0/lib/node_modules/claude-ws', false],
  ['/home/dlx/.local/lib/node_modules/claude-ws', false],
])('a package in %s will vanish: %s', (packageRoot, willVanish) => {
  const workspace = new Sandbox({ git: false }).workspace();
  const host = { ...workspace.host, packageRoot, env: { TMPDIR: '/brief' } };
  const check = () => requireLastingPackage({ ...workspace, host });
  if (willVanish) expect(check).toThrow('will be deleted');
  else expect(check).not.toThrow();
});

test('read-only settings get other ways to install, and a full disk does not', () => {
  const workspace = new Sandbox().workspace();
  const hintFor = (code) =>
    withOtherWays(workspace, 'user', cannotWrite('/store/settings.json', Object.assign(new Error(), { code }))).hint;
  expect(hintFor('EROFS')).toMatch(/--scope project or --scope local.*plugin/);
  expect(hintFor('ENOSPC')).not.toContain('--scope');
  const state = cannotWrite(`${workspace.host.home}/.claude.json`, Object.assign(new Error(), { code: 'EROFS' }));
  expect(withOtherWays(workspace, 'user', state).hint).toMatch(/^Install with --scope project, or use the plugin/);
});

test('the unbuilt plugin names its one command when a session opens, and is silent afterwards', () => {
  const box = new Sandbox({ git: false });
  const program = copyPackage(box, '~/my plugin', ['bin']);
  const env = { CLAUDE_PLUGIN_ROOT: box.path('~/my plugin') };
  const hook = (name, source?) =>
    exec(box, 'node', [program, 'hook', name], { env, input: JSON.stringify({ source }) });
  const opening = hook('session-start', 'startup');
  expect(JSON.parse(opening.stdout).systemMessage).toContain(`npm run bundle --prefix '${env.CLAUDE_PLUGIN_ROOT}'`);
  const later = [hook('pre-tool-use'), hook('stop'), hook('session-start', 'compact')];
  expect([opening, ...later].map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect(later.map(({ stdout, stderr }) => stdout + stderr)).toEqual(['', '', '']);
});

test("the unbuilt plugin's server starts with no tools, so that Claude Code does not remember a failure", async () => {
  const box = new Sandbox({ git: false });
  const program = copyPackage(box, '~/plugin', ['bin', '.claude-plugin']);
  box.env.CLAUDE_PLUGIN_ROOT = box.path('~/plugin');
  const { client } = await connect(box, { program });
  expect(client.getServerCapabilities()).toEqual({});
  expect(client.getInstructions()).toContain(`npm run bundle --prefix ${box.path('~/plugin')}`);
});

test('on Windows a command line has slashes, which Git Bash and PowerShell both take', () => {
  const call = { command: 'node', args: ['C:\\Users\\A Dev\\claude-ws.cjs', 'status'] };
  expect(commandLine(call, 'win32')).toBe("node 'C:/Users/A Dev/claude-ws.cjs' status");
});
