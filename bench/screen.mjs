import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pty from '@lydell/node-pty';
import { median, percentile, report, sleep, timeNode } from './measure.mjs';
import { BIN, memoryText } from './workspace.mjs';

/** Long enough to hold one of the periodic full refreshes. */
const IDLE_MS = 130_000;

/** Five clients as they record themselves, each with a process behind it. Returns the function that ends them. */
function startSessions({ home, root, write }) {
  const children = ['waiting', 'busy', 'busy', 'idle', 'idle'].map((status, n) => {
    const child = spawn('sleep', ['3600'], { stdio: 'ignore' });
    const client = { sessionId: `session-${n}`, cwd: root, name: `task ${n}`, status };
    write(join(home, '.claude', 'sessions', `${child.pid}.json`), JSON.stringify(client));
    return child;
  });
  return () => Promise.all(children.map((child) => new Promise((done) => child.once('exit', done).kill())));
}

function openTui({ root, env }, nodeArgs = []) {
  const startedAt = performance.now();
  const child = pty.spawn(process.execPath, [...nodeArgs, BIN], { cols: 120, rows: 40, cwd: root, env });
  const exited = new Promise((done) => child.onExit(done));
  /** Milliseconds from `since` until the text is written to the terminal. */
  const until = (text, since = performance.now()) =>
    new Promise((done) => {
      let output = '';
      const listener = child.onData((data) => {
        output = output.slice(-100) + data;
        if (!output.includes(text)) return;
        listener.dispose();
        done(performance.now() - since);
      });
    });
  const press = (keys, text) => {
    const shown = until(text);
    child.write(keys);
    return shown;
  };
  const close = () => {
    child.kill('SIGTERM');
    return exited;
  };
  return { child, until, press, close, firstFrame: until('/200 lines', startedAt) };
}

/** Reads the process's own counters on a signal: CPU with that of its children where Linux tells, and live heap. */
async function openProbed(workspace) {
  const out = join(workspace.home, 'probe.json');
  const probe = workspace.write(
    join(workspace.home, 'probe.cjs'),
    `const fs = require('fs');
    const children = () => !fs.existsSync('/proc/self/stat') ? 0
      : fs.readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ').slice(13, 15).reduce((a, b) => a + b * 10, 0);
    const cpu = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000 + children();
    process.on('SIGUSR2', () => {
      const before = cpu();
      gc();
      fs.writeFileSync(${JSON.stringify(out)}, JSON.stringify({ before, after: cpu(), heap: process.memoryUsage().heapUsed, resident: process.memoryUsage().rss }));
    });`,
  );
  const tui = openTui(workspace, ['--expose-gc', '-r', probe]);
  await tui.firstFrame;
  const counters = async () => {
    tui.child.kill('SIGUSR2');
    await sleep(500);
    return JSON.parse(readFileSync(out, 'utf8'));
  };
  return { ...tui, counters };
}

/** As a ratio to a bare start of Node. */
export async function firstFrame(workspace) {
  const endSessions = startSessions(workspace);
  const firstFrames = [];
  for (let round = 0; round < 11; round++) {
    const bare = timeNode(workspace, ['-e', '0']);
    const tui = openTui(workspace);
    firstFrames.push((await tui.firstFrame) / bare);
    await tui.close();
  }
  await endSessions();
  return median(firstFrames);
}

export async function screen(workspace) {
  report(
    'first frame with data',
    await firstFrame(workspace),
    '×',
    Number.parseInt(process.versions.node, 10) >= 22 ? 9 : 12,
  );
  await whileOpen(workspace);
}

export async function whileOpen(workspace) {
  const endSessions = startSessions(workspace);
  const tui = await openProbed(workspace);
  await sleep(1000);
  await tui.press('2', 'Plans');
  const keys = [];
  for (let row = 2; row < 102; row++) keys.push(await tui.press('j', `${row} of `));
  report('key to frame, 95th percentile', percentile(keys, 0.95), 'ms', 50);

  const original = readFileSync(workspace.memoryPath);
  const changes = [];
  for (let lines = 100; lines < 120; lines++) {
    await sleep(200);
    const shown = tui.until(`${lines}/200`);
    workspace.write(workspace.memoryPath, memoryText(lines));
    changes.push(await shown);
  }
  workspace.write(workspace.memoryPath, original);
  report('file change to frame, 95th percentile', percentile(changes, 0.95), 'ms', 300);

  const heapAfter = async (refreshes) => {
    await tui.press(`${'R'.repeat(refreshes)}?`, 'Moving around');
    await tui.press('?', 'Workspace Status');
    return (await tui.counters()).heap / 2 ** 20;
  };
  const settled = await heapAfter(200);
  report(
    'heap growth over 1,000 refreshes',
    (await heapAfter(1000)) - settled,
    'MB',
    2,
    `from ${settled.toFixed(0)} MB`,
  );

  // Ink keeps every text that it has measured. A new line count makes new text, as a day's work in a pane does.
  const before = await heapAfter(0);
  for (let lines = 200; lines < 400; lines++) {
    const shown = tui.until(`${lines}/200`);
    workspace.write(workspace.memoryPath, memoryText(lines));
    await shown;
  }
  workspace.write(workspace.memoryPath, original);
  report('heap growth for each change to a file', (((await heapAfter(0)) - before) * 1024) / 200, 'kB');

  await sleep(10_000);
  const { after, resident } = await tui.counters();
  await sleep(IDLE_MS - 500);
  report(
    'idle CPU, with git',
    (((await tui.counters()).before - after) / IDLE_MS) * 100,
    '%',
    1,
    `${(resident / 2 ** 20).toFixed(0)} MB`,
  );
  await tui.close();
  await endSessions();
}
