import { expect, test } from 'vitest';
import { bullets, Sandbox } from '../../support/sandbox.ts';
import { renderApp } from './render-app.ts';

test('files are bars by size, grouped by when they load, and follow the disk', async () => {
  const box = new Sandbox();
  box.memory = bullets(250);
  box.write('CLAUDE.md', '# Rules\nUse pnpm.\n');
  box.write('.claude/rules/api.md', '---\npaths: ["api/**"]\n---\nValidate input.\n');
  const app = await renderApp(box, 'L');
  await app.shows(
    /Every session[\s\S]*■{8} .*MEMORY.md \(cut\)[\s\S]*█░{7} .*CLAUDE.md[\s\S]*When needed[\s\S]*api.md/,
  );
  expect(app.text).toContain('the last 50 lines cut off');
  await app.press('G', /when Claude reads api[\s\S]*Validate input/);
  box.write('AGENTS.md', 'Use yarn.\n');
  await app.press('R', /Never loaded[\s\S]*AGENTS.md/);
});
