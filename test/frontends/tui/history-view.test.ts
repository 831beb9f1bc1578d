import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { renderApp } from './render-app.ts';

test('a change shows its diff, and can be undone once', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n';
  box.run('memory add cents');
  const app = await renderApp(box, '7');
  await app.shows('+- cents');
  await app.press('dy', '(undone)');
  expect(box.memory).toBe('# Shop\n');
  await app.press('Gd', 'undone already');
});
