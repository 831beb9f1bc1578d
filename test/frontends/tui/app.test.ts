import { expect, test } from 'vitest';
import { bindingsIn, KEY_TABLE } from '../../../src/frontends/tui/keys/key-table.ts';
import { bullets, Sandbox } from '../../support/sandbox.ts';
import { standIn } from '../../support/stand-in.ts';
import { Transcript } from '../../support/transcript.ts';
import { KEYS, paste, renderApp } from './render-app.ts';

const { enter, esc, down, left, backspace, tab } = KEYS;

test("a digit leaves the opening question for a view, and chooses none of the question's entries", async () => {
  const box = new Sandbox();
  const starts = standIn(box);
  box.run('checkpoint save wip --left-off here');
  const app = await renderApp(box);
  await app.press(down, /❯ Start new[\s\S]*╭ Housekeeping/);
  await app.press('3', '╭ Memory');
  await app.press('R', 'Up to date');
  expect(starts()).toEqual([]);
});

test('each view keeps its cursor and filter', async () => {
  const box = new Sandbox();
  box.plan('export', '# Export\n- [ ] JSON\n- [ ] CSV\n- [ ] XML\n');
  const app = await renderApp(box, '2');
  await app.press(`/s${enter}G3`, '╭ Memory');
  await app.press('2', /╭ Plans \/s [\s\S]*❯ {2}\[ \] CSV/);
  await app.press(esc, /╭ Plans ─[\s\S]*❯ {2}\[ \] CSV/);
});

test('the preview scrolls, and keeps its place through zoom and refresh', async () => {
  const box = new Sandbox();
  box.write('.claude/context/long.md', bullets(100));
  const app = await renderApp(box, '5');
  await app.press('JJR', /│ - entry 4 [\s\S]*Up to date/);
  await app.press('vj', /^╭.*\n│ - entry 5 /);
  await app.press('G', /entry 99 .*\n╰─+ ↑ j\/k/);
});

test('a field tells Backspace from Delete, and takes no unknown key as text', async () => {
  const app = await renderApp(new Sandbox(), '2');
  await app.press(`nabcd${left}${left}${backspace}\u001b[3~\u001b[25;5~\u001bOP!${tab}`, /│ {3}a!d +│[\s\S]*❯ Goal/);
});

test('a paste may arrive in pieces, and outside a field it presses no key', async () => {
  const app = await renderApp(new Sandbox(), '2');
  await app.press(`${paste('3')}n\u001b[200~one\r`, '╭ New plan');
  await app.press('two\u001b[201~', '│   one two');
});

test('a form keeps its text while the window is too small', async () => {
  const app = await renderApp(new Sandbox(), '2');
  await app.press('nSearch', 'Search');
  app.resize(10, 5);
  await app.shows(/^Too small/);
  app.resize(80, 24);
  await app.shows(/New plan[\s\S]*Search/);
});

test('control codes in a file or its name do not reach the terminal', async () => {
  const box = new Sandbox();
  const codes = '\u001b]0;title\u0007\u001b[45m\u009b2J\u202e';
  box.plan('odd\u001b[5m', `# Odd ${codes}\n- [ ] Step ${codes}\n`);
  const app = await renderApp(box, '2');
  await app.press('d', /Odd[\s\S]*Step[\s\S]*\(y\/n\)/);
  const output = app.stdout.frames.join('');
  for (const code of ['\u001b]', '\u0007', '\u001b[45m', '\u001b[5m', '\u009b', '\u202e'])
    expect(output.indexOf(code), code).toBe(-1);
});

test('within a scope, no key has two commands', () => {
  for (const scope of new Set(KEY_TABLE.flatMap(({ scopes }) => scopes))) {
    const keys = bindingsIn(scope).flatMap((binding) => binding.keys);
    expect(keys).toEqual([...new Set(keys)]);
  }
});

test('a long task leaves room for its age, and a question that scrolls counts its choices', async () => {
  const box = new Sandbox();
  new Transcript(box, 'one', { minutesAgo: 130 }).user(`Move ${'the orders and '.repeat(12)}the rest`).edit('a.ts');
  const app = await renderApp(box, '', { columns: 80, rows: 22 });
  expect(app.text).toMatch(/Last session +Move the orders.*…, 2 hours ago/);
  expect(app.text).toMatch(/Continue previous work[\s\S]*─ 1 of 3 ╯/);
});
