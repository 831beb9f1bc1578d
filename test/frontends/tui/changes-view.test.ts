import { expect, test } from 'vitest';
import { bullets, Sandbox } from '../../support/sandbox.ts';
import { renderApp } from './render-app.ts';

test('a change made outside shows as a diff, and r restores the version before it', async () => {
  const box = new Sandbox();
  box.write('memory:deploy.md', bullets(6));
  const app = await renderApp(box, 'M');
  await app.shows('No change to memory is on record');
  box.write('memory:deploy.md', bullets(2));
  await app.shows(/❯ +-4 deploy.md[\s\S]*-- entry 5/);
  await app.press('r', /Restore deploy.md as it was before .*\(y\/n\)/);
  await app.press('y', '✓ Restored deploy.md');
  expect(box.read('memory:deploy.md')).toBe(bullets(6));
  await app.shows(/\+4 +deploy.md/);
});
