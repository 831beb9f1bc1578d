import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../support/sandbox.ts';
import { withClient } from './client.ts';

test("the client runs a project's plain commands, and gives one status beside the user's install", async () => {
  const { box, api, converse } = await withClient({ installs: ['--scope', 'project'] });
  const statusCount = async () => {
    const { init } = await converse('Hello');
    expect(init.mcp_servers).toMatchObject([{ name: 'claude-ws', status: 'connected' }]);
    return api.seen.match(/Active plans: \S*export\.md/g)?.length;
  };
  box.plan('export', '# Export\n- [x] JSON\n- [ ] Write CSV\n');
  expect(await statusCount()).toBe(1);
  box.run('install --yes');
  expect(await statusCount()).toBe(1);
});

test('the unbuilt plugin fails no hook, and names its command once, and has its server right after the build', async () => {
  const { box, claude, converse } = await withClient({ installs: false });
  for (const part of ['bin', 'templates', '.claude-plugin'])
    fs.cpSync(`${PACKAGE_ROOT}/${part}`, box.path(`~/plugin/${part}`), { recursive: true });
  const flags = ['--output-format', 'stream-json', '--verbose', '--include-hook-events'];
  const { output } = await claude('-p', 'Hello', '--plugin-dir', box.path('~/plugin'), ...flags);
  const replies = output
    .split('\n')
    .filter((line) => line.includes('"hook_response"'))
    .map((line) => JSON.parse(line));
  expect(replies.length).toBeGreaterThan(1);
  expect(replies.filter(({ exit_code }) => exit_code !== 0)).toEqual([]);
  expect(replies.filter(({ stdout }) => stdout.includes('npm run bundle'))).toHaveLength(1);

  fs.cpSync(`${PACKAGE_ROOT}/dist`, box.path('~/plugin/dist'), { recursive: true });
  const { init } = await converse('Hello', { flags: ['--plugin-dir', box.path('~/plugin')] });
  expect(init.tools).toContain('mcp__plugin_ws_claude-ws__plan_new');
});
