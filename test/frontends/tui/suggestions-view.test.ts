import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { Transcript } from '../../support/transcript.ts';
import { renderApp } from './render-app.ts';

test('one key accepts a suggestion, one dismisses it, and z takes that back', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n';
  new Transcript(box).user('Add a total').edit('a.ts').user('Always use pnpm here.').user('Never deploy on Fridays.');
  const app = await renderApp(box, 'S');
  await app.shows(/\+- Always use pnpm here[\s\S]*a accept {2}d dismiss/);
  expect(app.text).not.toContain('suggestions.json');
  await app.press('ad', /Nothing to suggest[\s\S]*✓ Dismissed 1/);
  expect(box.memory).toContain('- Always use pnpm here.');
  expect(box.memory).not.toContain('Fridays');
  await app.press('z', '❯ Never deploy on Fridays');
});
