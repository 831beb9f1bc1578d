import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter } = KEYS;

test('in a short pane the lists get shorter, and every section stays', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n';
  for (let number = 0; number < 9; number++) box.plan(`plan-${number}`, '# Done\n- [x] Step\n');
  for (const name of ['a', 'b', 'c', 'd']) box.run(`checkpoint save ${name} --left-off here`);
  const app = await renderApp(box, '', { mode: 'pane', columns: 32, rows: 16 });
  expect(app.text).toMatch(/Memory[\s\S]*9\/200 lines[\s\S]*Plan[\s\S]*Checkpoints \(4\)[\s\S]*Findings \(\d+\)/);
  expect(app.text).toMatch(/─\n \S.*\n(.*\n)* enter open {2}\? help {2}q quit$/);
});

test('Enter opens the full screen, and q comes back', async () => {
  const app = await renderApp(new Sandbox(), '', { mode: 'pane' });
  await app.press('?', '╭ Keys');
  await app.press(`${enter}${enter}`, 'Workspace Status');
  await app.press('q', 'no MEMORY.md yet');
});
