// Draws docs/screen.svg from the running demo.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import xterm from '@xterm/headless';

const [COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT, MARGIN] = [108, 24, 8.4, 18, 12];
const [BACKGROUND, FOREGROUND] = ['#15181e', '#d7dae0'];
const PALETTE = { 1: '#f07178', 2: '#8fce7b', 3: '#e6c07b', 5: '#c792ea', 6: '#5ec4d6' };

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const home = mkdtempSync(join(tmpdir(), 'ws-picture-'));
const terminal = new xterm.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
const env = { HOME: home, PATH: process.env.PATH, TERM: 'xterm-256color' };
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
  const [x, y] = [(MARGIN + column * CELL_WIDTH).toFixed(1), MARGIN + row * CELL_HEIGHT];
  const width = (text.length * CELL_WIDTH).toFixed(1);
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`).replaceAll(' ', '\u00a0');
  const box = isInverse
    ? `<rect x="${x}" y="${y}" width="${width}" height="${CELL_HEIGHT}" fill="${FOREGROUND}"/>`
    : '';
  return text.trim() ? `${box}<text x="${x}" y="${y + 14}" textLength="${width}" ${style}>${escaped}</text>` : box;
}

await waitFor('q quit');
demo.write('1');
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
