import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter, save } = KEYS;

test('research and context are listed apart, and deleting asks first', async () => {
  const box = new Sandbox();
  box.write('.claude/context/caching.md', '# Caching\nFive minutes\n');
  const app = await renderApp(box, '5');
  await app.press(`n${enter}Queues${enter}Retry twice${save}`, /─ Research[\s\S]*❯ \S*queues.md[\s\S]*─ Context/);
  await app.press('jd', /Five minutes[\s\S]*Delete caching.md\? \(y\/n\)/);
  expect(box.has('.claude/context/caching.md')).toBe(true);
  await app.press('y', '✓');
  expect(box.has('.claude/context/caching.md')).toBe(false);
});
