// Runs test/windows/main-job.mjs with the Windows build of Node: directly on Windows, and under Wine elsewhere.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';

const root = fileURLToPath(new URL('..', import.meta.url));
const job = join(root, 'test/windows/main-job.mjs');
if (process.platform === 'win32') process.exit(spawnSync(process.execPath, [job], { stdio: 'inherit' }).status ?? 1);

const node = resolve(process.env.WINDOWS_NODE || join(root, 'node_modules/.cache/windows-node/node.exe'));
const missing = [
  spawnSync('wine', ['--version']).error && 'Wine is missing. On Debian or Ubuntu, run: apt-get install wine wine64',
  !fs.existsSync(node) &&
    `There is no Windows build of Node at ${node}. Set WINDOWS_NODE to a node.exe of version 20.19 or later, or run:
  micromamba create -y -p node_modules/.cache/windows-node --platform win-64 -c conda-forge nodejs=22`,
].filter(Boolean);
if (missing.length > 0) {
  console.error(missing.join('\n'));
  process.exit(1);
}

const scratch = fs.mkdtempSync(join(tmpdir(), 'ws-wine-'));
const prefix = join(scratch, 'prefix');
const env = {
  PATH: process.env.PATH,
  HOME: scratch,
  LANG: 'C.UTF-8',
  TERM: 'xterm-256color',
  WINEPREFIX: prefix,
  WINEDEBUG: '-all',
  // Without this, Wine offers to download .NET and a browser.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
};
const onDriveZ = (path) => `Z:${path.replaceAll('/', '\\')}`;
process.on('exit', () => {
  // This ends the programs of our own prefix and no others.
  spawnSync('wineserver', ['-k'], { env });
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

function runMainJob() {
  // Under Wine, Node cannot write to a pipe of the host, so its output goes through a file.
  const log = join(scratch, 'output.txt');
  const output = fs.openSync(log, 'w');
  const options = { env, stdio: ['ignore', output, output], timeout: 900_000 };
  const { status } = spawnSync('wine', [node, onDriveZ(job)], options);
  process.stdout.write(fs.readFileSync(log));
  return status === 0;
}

/** Only a terminal of the host gives Wine a console, so this part cannot be in the main job. */
async function tryConsole() {
  const { default: pty } = await import('@lydell/node-pty');
  const cwd = join(prefix, 'drive_c/shop');
  fs.mkdirSync(join(cwd, '.claude/plans/active'), { recursive: true });
  fs.writeFileSync(join(cwd, '.claude/plans/active/menu.md'), '# Café menu\n\n- [ ] Add crème\n');
  const open = (...args) => {
    const size = { cols: 120, rows: 60 };
    // Wine's console has no title, and Node aborts on reading that unless it is given one.
    const words = [node, '--title=claude-ws', onDriveZ(join(root, 'bin/claude-ws.cjs')), ...args];
    // Wine's console counts escape codes as text, so a line with colours would wrap.
    const child = pty.spawn('wine', words, { ...size, cwd, env: { ...env, NO_COLOR: '1', FORCE_COLOR: '0' } });
    let output = '';
    child.onData((data) => {
      output += data;
    });
    const text = () => stripVTControlCharacters(output);
    const shows = async (wanted) => {
      for (let tries = 0; tries < 600 && !wanted.test(text()); tries++) await sleep(100);
      assert.match(text(), wanted);
    };
    return { child, shows };
  };
  await open('plan', 'show', 'menu').shows(/Café *menu/);
  const screen = open();
  await screen.shows(/Café *menu/);
  screen.child.write('\u001a');
  await sleep(1000);
  screen.child.write('?');
  await screen.shows(/╭ *Keys/);
  console.log('ok   a console shows accents, and the UI outlives Ctrl-Z');
}

console.log('Setting up Wine…');
// Node refuses to start on the older Windows that Wine reports at first.
for (const args of [
  ['wineboot', '-i'],
  ['winecfg', '-v', 'win10'],
]) {
  assert.equal(spawnSync('wine', args, { env, stdio: 'ignore' }).status, 0, `wine ${args.join(' ')} failed`);
}
const hasPassed = runMainJob();
await tryConsole();
process.exit(hasPassed ? 0 : 1);
