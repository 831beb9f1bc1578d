import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { bullets, PACKAGE_ROOT } from '../support/sandbox.ts';
import { withClient } from './client.ts';
import { call, hang, say } from './mock-api.ts';

test('the status, the rules and the skills reach the model, and the session leaves a handoff', async () => {
  const { box, api, claude } = await withClient();
  box.run('init --yes');
  box.plan('export', '# Export\n- [x] JSON\n- [ ] Write CSV\n');
  api.steps.push(say('Cents it is. Next: round the tax'));
  await claude('-p', 'Store prices in cents');
  expect(api.seen).toMatch(
    /## Workspace Status[\s\S]*export.md — In Progress \(1\/2 steps\)[\s\S]*Next step: Write CSV/,
  );
  expect(api.seen).toContain('# Workspace rules');
  expect(api.seen).toContain('resume-checkpoint');
  expect(box.read('.claude/sessions/last-session.md')).toMatch(/Store prices in cents[\s\S]*- round the tax/);

  await claude('-p', 'Hello');
  expect(api.seen).toMatch(/Last session: EXISTS — Store prices in cents[\s\S]*State: continuing/);
});

test('a session killed with SIGKILL is recovered by the next', async () => {
  const { box, api, start, claude } = await withClient();
  api.steps.push(
    call('Write', { file_path: box.path('cart.js'), content: 'total\n' }),
    call('Bash', { command: 'npm test' }),
    hang,
  );
  const { child, ended } = start(['-p', 'Add a cart total', '--allowedTools', 'Write,Bash']);
  await expect.poll(() => box.run('session list').stdout).toContain('running');
  await expect.poll(() => box.json('session list').sessions[0].failed).toHaveLength(1);
  expect(box.json('status').state).toBe('fresh');
  child.kill('SIGKILL');
  await ended;

  await claude('-p', 'continue');
  expect(api.seen).toMatch(/Last session: EXISTS — Add a cart total[\s\S]*State: recovered/);
  expect(api.seen).toMatch(/Failed: `npm test`[\s\S]*Files modified: cart.js/);
});

test('the next step survives /compact, and a finished plan does not come back', async () => {
  const { box, api, claude } = await withClient();
  const id = randomUUID();
  box.plan('export', '# Export\n- [x] JSON\n- [ ] Write CSV\n');
  box.plan('login', '# Login\n- [x] Form\n');
  await claude('-p', 'Work on the export', '--session-id', id);
  box.plan('export', '# Export\n- [x] JSON\n- [x] Write CSV\n- [ ] Add date filters\n');
  await claude('-p', '/compact', '--resume', id);
  expect(api.compactions.at(-1)).toContain('Its next step: Add date filters');

  box.run('uninstall');
  await claude('-p', 'Go on', '--resume', id);
  expect(api.seen).toMatch(/Some work was done[\s\S]*Next step: Add date filters[\s\S]*Task: Work on the export/);
  expect(api.seen).not.toContain('login.md');
});

test('a rule on line 238 is loaded after compression', async () => {
  const { box, api, claude } = await withClient();
  box.memory = `# Shop\n\n## Architecture\n${bullets(150)}\n## Testing\n${bullets(80)}\n## Corrections\n- Never use floats for money\n`;
  expect(box.memory.split('\n')[237]).toContain('floats');
  await claude('-p', 'Hello');
  expect(api.seen).not.toContain('Never use floats');
  box.run('memory compress');
  await claude('-p', 'Hello');
  expect(api.seen).toContain('Never use floats for money');
});

test('the plugin is valid, works alone, and does not report twice beside the settings', async () => {
  const { box, api, claude } = await withClient({ installs: false });
  for (const manifest of ['plugin.json', 'marketplace.json']) {
    const path = `${PACKAGE_ROOT}/.claude-plugin/${manifest}`;
    expect(await claude('plugin', 'validate', '--strict', path)).toMatchObject({ status: 0 });
  }
  api.steps.push(call('Bash', { command: 'claude-ws checkpoint save wip' }));
  await claude('-p', 'Tune the cache', '--plugin-dir', PACKAGE_ROOT, '--allowedTools', 'Bash');
  expect(api.seen).toMatch(/# Workspace rules[\s\S]*## Workspace Status/);
  expect(api.seen).toContain('ws:save-checkpoint');
  expect(JSON.stringify(api.turns.at(-1))).toMatch(/mcp__plugin_ws_[\w-]+__recall/);
  expect(box.read('memory:checkpoint-wip.md')).toContain('## Left Off\nTune the cache');

  box.run('install --yes');
  await claude('-p', 'Hello', '--plugin-dir', PACKAGE_ROOT);
  expect(api.seen.match(/## Workspace Status/g)).toHaveLength(1);
});
