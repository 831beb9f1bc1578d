import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter, save } = KEYS;

test('only the selected findings are applied', async () => {
  const box = new Sandbox();
  box.run('init --yes --no-gitignore');
  box.plan('login', '# Login\n- [x] Form\n');
  box.plan('signup', '# Signup\n- [x] Form\n');
  const app = await renderApp(box, '1');
  await app.shows(/Housekeeping \(2\)[\s\S]*❯ ◉ Archive finished plan {2}login/);
  await app.press(' j ka', 'Nothing is selected');
  await app.press(' a', '✓ Archived');
  expect(await box.findings()).toEqual(['plan-finished:signup.md']);
});

test("a finding's menu offers its other fixes", async () => {
  const box = new Sandbox();
  box.run('init --yes --no-gitignore');
  box.plan('login', '# Login\n- [x] Form\n');
  const app = await renderApp(box, '1');
  await app.press(`${enter}${enter}Keep it plain${save}`, 'Nothing to tidy');
  expect(box.read('.claude/plans/completed/login.md')).toContain('Keep it plain');
});
