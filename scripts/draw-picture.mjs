// Draws docs/screen.svg from the running demo.
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

const [COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT, MARGIN] = [108, 31, 8.4, 18, 12];
const [BACKGROUND, FOREGROUND] = ['#15181e', '#d7dae0'];
const PALETTE = { 1: '#f07178', 2: '#8fce7b', 3: '#e6c07b', 5: '#c792ea', 6: '#5ec4d6' };

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const home = mkdtempSync(join(tmpdir(), 'ws-picture-'));
const terminal = new xterm.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
const env = { HOME: home, TMPDIR: home, PATH: process.env.PATH, TERM: 'xterm-256color' };
const demo = pty.spawn(process.execPath, [inRepository('bin/claude-ws.cjs'), 'demo'], {
  cols: COLUMNS,
  rows: ROWS,
  env,
});
demo.onData((data) => terminal.write(data));

const lines = () => Array.from({ length: ROWS }, (_, row) => terminal.buffer.active.getLine(row));

async function waitFor(text) {
  for (let tries = 0; !lines().some((line) => line.translateToString().includes(text)); tries++) {
    if (tries === 200) throw new Error(`The demo never showed "${text}"`);
    await new Promise((done) => setTimeout(done, 50));
  }
}

/** Neighbouring cells of one style. */
function runsOf(line) {
  const runs = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = line.getCell(column);
    const color = cell.isFgDefault() ? FOREGROUND : PALETTE[cell.getFgColor()];
    const emphasis = `${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isDim() ? ' opacity=".55"' : ''}`;
    const style = `fill="${cell.isInverse() ? BACKGROUND : color}"${emphasis}`;
    if (runs.at(-1)?.style !== style) runs.push({ style, column, text: '', isInverse: cell.isInverse() });
    runs.at(-1).text += cell.getChars() || ' ';
  }
  return runs;
}

function draw({ style, column, text, isInverse }, row) {
  const y = MARGIN + row * CELL_HEIGHT;
  const xOf = (cells) => (MARGIN + (column + cells) * CELL_WIDTH).toFixed(1);
  const widthOf = ({ length }) => (length * CELL_WIDTH).toFixed(1);
  // Some viewers drop the spaces at the ends of a text, so they become part of its position.
  const words = text.trim();
  const escaped = words.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`).replaceAll(' ', '\u00a0');
  const box = isInverse
    ? `<rect x="${xOf(0)}" y="${y}" width="${widthOf(text)}" height="${CELL_HEIGHT}" fill="${FOREGROUND}"/>`
    : '';
  const place = `x="${xOf(text.indexOf(words))}" y="${y + 14}" textLength="${widthOf(words)}"`;
  return words ? `${box}<text ${place} ${style}>${escaped}</text>` : box;
}

/** A session that waits for the user, as Claude Code would record it. This script is its process. */
function addRunningSession() {
  const demoName = readdirSync(home).find((name) => name.startsWith('claude-ws-demo-'));
  const [cwd, config] = ['shop', '.claude'].map((name) => join(realpathSync(home), demoName, name));
  const call = { type: 'tool_use', id: '1', name: 'Bash', input: { command: 'pnpm test export' } };
  const reply = { type: 'assistant', cwd, message: { content: [call], usage: { input_tokens: 84_000 } } };
  const [project] = readdirSync(join(config, 'projects'));
  writeFileSync(join(config, 'projects', project, 'running.jsonl'), `${JSON.stringify(reply)}\n`);
  const session = { sessionId: 'running', cwd, name: 'CSV export', status: 'waiting', waitingFor: 'permission prompt' };
  mkdirSync(join(config, 'sessions'));
  writeFileSync(join(config, 'sessions', `${process.pid}.json`), JSON.stringify(session));
}

await waitFor('q quit');
addRunningSession();
await waitFor('waiting');
await waitFor('→');
const size = `width="${Math.ceil(COLUMNS * CELL_WIDTH) + 2 * MARGIN}" height="${ROWS * CELL_HEIGHT + 2 * MARGIN}"`;
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="14">`,
  `<rect ${size} rx="8" fill="${BACKGROUND}"/>`,
  ...lines().map((line, row) => runsOf(line).reduce((markup, run) => markup + draw(run, row), '')),
  '</svg>\n',
];
writeFileSync(inRepository('docs/screen.svg'), svg.join('\n'));
demo.onExit(() => rmSync(home, { recursive: true, force: true }));
demo.write('q');
