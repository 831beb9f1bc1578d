import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

test('an empty project is told which key runs init, and nothing that is meant for the model', async () => {
  const box = new Sandbox({ git: false });
  const app = await renderApp(box, '1');
  expect(app.text).toContain('i sets up the project');
  expect(app.text).not.toMatch(/MISSING|user confirms|fresh start/);
  await app.press('i', /Set up this project[\s\S]*\(new\)/);
  await app.press(KEYS.enter, '✓ Set up');
  expect(box.has('memory:MEMORY.md')).toBe(true);
});

test.each([120, 32])('missing hooks are named at %i columns, and installed after a preview', async (columns) => {
  const box = new Sandbox();
  const app = await renderApp(box, '', { columns });
  await app.shows(/not installed.*H/);
  await app.press('H', /Install the hooks[\s\S]*What will change[\s\S]*→/);
  expect(box.has('~/.claude/settings.json')).toBe(false);
  await app.press(KEYS.enter, '✓ Installed');
  expect(box.read('~/.claude/settings.json')).toContain('session-start');
  expect(app.text).not.toContain('not installed');
});

test('at 80 columns every tab keeps its place, name and count, whichever is active', async () => {
  const box = new Sandbox();
  box.plan('login', '# Login\n- [x] Form\n');
  box.run(['knowledge', 'remember', 'Queues retry']);
  box.run('gate init minimal --yes');
  const app = await renderApp(box, '1', { columns: 80, rows: 24 });
  const tabs = () => /^ 1 Housekeeping.*\n.*/m.exec(app.text)?.[0] ?? '';
  const first = tabs();
  expect(first).toMatch(
    /Housekeeping \(\d\).*4 Checkpoints.*6 Sessions\n 7 History +8 Knowledge +9 Gate +L Loaded +M Memory changes/,
  );
  for (const [key, name] of Object.entries({ 4: 'Checkpoints', 9: 'Gate', L: 'Loaded' })) {
    await app.press(key, `╭ ${name}`);
    expect(tabs()).toBe(first);
  }
});
