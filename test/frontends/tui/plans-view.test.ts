import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter, save } = KEYS;

test('space ticks and unticks the step under the cursor', async () => {
  const box = new Sandbox();
  const path = box.plan('export', '# Export\n- [ ] JSON\n- [ ] CSV\n');
  const app = await renderApp(box, '2');
  await app.press('jj ', /Export +███░░░ 1\/2[\s\S]*❯ {2}\[x\] CSV/);
  expect(box.read(path)).toContain('- [ ] JSON\n- [x] CSV');
  await app.press(' ', '❯  [ ] CSV');
});

test('completing a plan with open steps asks first, and no leaves it', async () => {
  const box = new Sandbox();
  const path = box.plan('export', '# Export\n- [ ] JSON\n');
  const app = await renderApp(box, '2');
  await app.press(`${enter}j${enter}`, '"Export" has 1 open box. Complete it? (y/n)');
  await app.press('n', 'Nothing was changed');
  expect(box.has(path)).toBe(true);
  await app.press(`${enter}j${enter}y${save}`, /─ Completed ─[\s\S]*Export/);
});

test('a new plan gets the cursor, even if the filter hid it', async () => {
  const box = new Sandbox();
  box.plan('zebra', '# Zebra\n');
  const app = await renderApp(box, '2');
  await app.press(`/zeb${enter}nSearch${save}`, /╭ Plans ─[\s\S]*❯ Search/);
});

test("another tool's plan can be ticked but not moved, and an old one is set apart", async () => {
  const box = new Sandbox({ git: false });
  const path = box.write('specs/002-export/tasks.md', '# Tasks\n- [ ] JSON\n- [ ] CSV\n');
  box.write('docs/plans/login.md', '# Login\n- [ ] Form\n', new Date('2020-01-01'));
  const app = await renderApp(box, '2');
  await app.press(' ', /002-export +■■■··· 1\/2[\s\S]*Finished or older[\s\S]*docs\/plans\/login.md/);
  expect(box.read(path)).toBe('# Tasks\n- [x] JSON\n- [ ] CSV\n');
  await app.press(enter, /^(?![\s\S]*Complete, with)[\s\S]*Tick the next step/);
});
