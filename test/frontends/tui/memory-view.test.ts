import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter, save } = KEYS;

test('sections are listed by size, and the preview follows the cursor', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n\n## Small\n- one\n\n## Large\n- two\n- three\n- four\n- five\n';
  const app = await renderApp(box, '3');
  await app.shows(/│ {4}Large[\s\S]*│ {4}Small/);
  await app.press('j', /╭ Large: \d lines/);
  expect(app.text).not.toContain('- one');
});

test('a new entry goes into MEMORY.md', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n';
  const app = await renderApp(box, '3');
  await app.press(`n${enter}Amounts are cents${save}`, '✓ Added');
  expect(box.memory).toContain('- Amounts are cents');
});
