// Installs the work tree in each way that the README names, outside the checkout, and uses each result.
// It tries the npm that is first on the PATH. Arguments choose among the ways at the end of this file.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'ws-install-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function folder(...names) {
  mkdirSync(join(scratch, ...names), { recursive: true });
  return join(scratch, ...names);
}

const bareEnv = (home) => ({
  HOME: home,
  PATH: `${home}/bin:${dirname(process.execPath)}:/usr/local/bin:/usr/bin:/bin`,
});
const git = (cwd, ...args) => execFileSync('git', args, { cwd, env: bareEnv(scratch), encoding: 'utf8' });

/** npm keeps the user's own configuration, which says where packages come from. */
function npm(cwd, ...args) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(CLAUDE|GIT_|npm_config_(local_prefix|prefix)$)/.test(name),
  );
  return spawnSync('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund'], {
    cwd,
    env: Object.fromEntries(inherited),
    encoding: 'utf8',
  });
}

function succeeds({ status, stdout, stderr }) {
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

/** With uncommitted changes too. */
function repositoryUrl() {
  const copy = folder('source');
  const names = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: checkout,
    encoding: 'utf8',
  });
  for (const name of names.split('\0').filter((path) => path && existsSync(join(checkout, path))))
    cpSync(join(checkout, name), join(copy, name));
  git(copy, 'init', '-q');
  git(copy, 'add', '.');
  git(copy, '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Snapshot');
  return `git+${pathToFileURL(copy)}`;
}

function use(name, program) {
  const cwd = folder(name, 'home', 'shop');
  const run = (words, input) =>
    succeeds(spawnSync(program, words.split(' '), { cwd, env: bareEnv(dirname(cwd)), input, encoding: 'utf8' }));
  symlinkSync(program, join(folder(name, 'home', 'bin'), 'claude-ws'));
  git(cwd, 'init', '-q');
  writeFileSync(join(cwd, 'cart.py'), 'def total(): pass\n');
  for (const words of [
    'init --yes',
    'install --yes',
    'plan new Export --step CSV',
    'plan check',
    'checkpoint save',
    'config set plans.staleDays 3',
  ])
    run(words);
  assert.match(run('hook session-start', '{}'), /Active plans: \S+-export.md/);
  assert.match(run('housekeep --yes'), /completed/i);
  assert.match(run('doctor'), /No problems/);
  assert.match(run('code find total'), /cart.py:1/);
  const params = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name, version: '1' } };
  const calls = [
    { id: 1, method: 'initialize', params },
    { id: 2, method: 'tools/call', params: { name: 'health', arguments: {} } },
  ];
  assert.match(
    run('mcp', calls.map((call) => `${JSON.stringify({ jsonrpc: '2.0', ...call })}\n`).join('')),
    /"code_entities_count":1/,
  );
  console.log(`${name}: works`);
}

function installGlobally(name, ...args) {
  const prefix = folder(name);
  return { ...npm(scratch, 'install', '-g', '--prefix', prefix, ...args), program: join(prefix, 'bin', 'claude-ws') };
}

function useGlobally(name, ...args) {
  const installed = installGlobally(name, ...args);
  succeeds(installed);
  use(name, installed.program);
}

const url = repositoryUrl();
const WAYS = {
  tarball() {
    const printed = succeeds(npm(checkout, 'pack', '--pack-destination', scratch));
    useGlobally('tarball', join(scratch, printed.trim().split('\n').at(-1)));
  },
  'global-git': () => useGlobally('global-git', '--install-links', '--allow-git=all', url),
  'local-git'() {
    writeFileSync(join(folder('local-git'), 'package.json'), '{}');
    succeeds(npm(folder('local-git'), 'install', '--allow-git=all', url));
    use('local-git', join(scratch, 'local-git', 'node_modules', '.bin', 'claude-ws'));
  },
  'plain-git'() {
    const plain = installGlobally('plain-git', url);
    if (plain.status === 0) return use('plain-git', plain.program);
    assert.match(plain.stderr, /npm install -g --install-links|EALLOWGIT/);
    assert.equal(lstatSync(plain.program, { throwIfNoEntry: false }), undefined);
    console.log('plain-git: fails aloud');
  },
  // As Claude Code copies a plugin from a git marketplace: unbuilt.
  plugin() {
    const root = folder('plugin', 'plugins', 'cache', 'ws', 'ws', '1');
    git(scratch, 'clone', '-q', url.replace('git+', ''), root);
    const program = join(root, 'bin', 'claude-ws.cjs');
    const env = { ...bareEnv(scratch), CLAUDE_PLUGIN_ROOT: root };
    const reply = succeeds(spawnSync(program, ['hook', 'session-start'], { env, input: '{}', encoding: 'utf8' }));
    const [, words] = /: npm (.*)$/.exec(JSON.parse(reply).systemMessage);
    succeeds(npm(scratch, ...words.split(' ')));
    use('plugin', program);
  },
};

console.log(`npm ${succeeds(npm(scratch, '--version')).trim()}, Node ${process.versions.node}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)) {
  assert.ok(name in WAYS, `The ways are: ${Object.keys(WAYS).join(', ')}`);
  WAYS[name]();
}
