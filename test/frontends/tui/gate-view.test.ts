import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { renderApp } from './render-app.ts';

test('the view shows the policy, and goes when the gate is turned off', async () => {
  const box = new Sandbox();
  expect(box.run('gate init minimal --yes').status).toBe(0);
  const app = await renderApp(box, '8');
  await app.shows(/What is enforced[\s\S]*❯ Policy: minimal/);
  await app.press('dy', '╭ Housekeeping');
  expect(app.text).not.toContain('8 Gate');
});
