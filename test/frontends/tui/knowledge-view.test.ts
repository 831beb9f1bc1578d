import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter, save } = KEYS;

test('the filter searches by word stem, and an outcome marks the record', async () => {
  const box = new Sandbox();
  for (const text of ['Queues retry', 'Prices are cents']) box.run(['knowledge', 'remember', text]);
  const app = await renderApp(box, '8');
  await app.press(`/retrying${enter}`, /❯ Queues retry[\s\S]*1 of 1/);
  await app.press(`${enter}${enter}${save}`, '❯ ✓ Queues retry');
  expect(app.text).not.toContain('Prices');
});
