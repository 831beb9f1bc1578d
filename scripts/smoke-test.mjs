// Uses the built program once from end to end, in a throwaway home. Unlike the test suite, it needs only Node and git.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const launcher = fileURLToPath(new URL('../bin/claude-ws.cjs', import.meta.url));
const home = realpathSync.native(mkdtempSync(join(tmpdir(), 'ws-smoke-')));
process.on('exit', () => rmSync(home, { recursive: true, force: true }));

const { PATH, SystemRoot } = process.env;
const options = { cwd: join(home, 'shop'), env: { HOME: home, USERPROFILE: home, PATH, SystemRoot }, stdio: 'pipe' };
const run = (words, input = '') =>
  String(execFileSync(process.execPath, [launcher, ...words.split(' ')], { ...options, input }));

mkdirSync(options.cwd);
execFileSync('git', ['init'], options);
writeFileSync(join(options.cwd, 'cart.py'), 'def total(): pass\n');

run('init --yes');
run('plan new Export --step CSV');
assert.match(run('hook session-start', '{}'), /export\.md/);
run('plan check');
assert.match(run('housekeep --yes'), /completed/i);
assert.match(run('undo'), /^Undid/);
run('config set plans.staleDays 3');
assert.equal(run('config get plans.staleDays').trim(), '3');
assert.match(run('code find total'), /cart\.py:1/);
console.log('The built program works.');
