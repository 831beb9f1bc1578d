import { expect, test } from 'vitest';
import { withClient } from './client.ts';
import { call } from './mock-api.ts';

const ALLOWED = ['--allowedTools', 'Write,mcp__claude-ws'];
const tool = (name, input?) => call(`mcp__claude-ws__${name}`, input);

test('the client calls a tool, and is warned before an edit', async () => {
  const { box, api, claude } = await withClient();
  api.steps.push(
    tool('remember', { category: 'warning', content: 'Never cache prices', file_path: 'cart.js' }),
    call('Write', { file_path: box.path('cart.js'), content: 'total\n' }),
  );
  await claude('-p', 'Write the cart', ...ALLOWED);
  expect(box.json('knowledge recent').results).toMatchObject([{ kind: 'warning' }]);
  expect(api.seen).toMatch(/On record for cart.js:\n⚠ Warning: Never cache prices/);
  expect(box.read('cart.js')).toBe('total\n');
});

test('the gate blocks, lets one verified write through, and blocks again, also after /clear', async () => {
  const { box, api, start } = await withClient();
  box.run('gate init minimal --yes');
  const formats = ['--input-format', 'stream-json', '--output-format', 'stream-json', '--verbose'];
  const { child, output } = start(['-p', ...formats, ...ALLOWED], 'pipe');
  const turns = () => output().split('"type":"result"').length;
  const send = async (content) => {
    const before = turns();
    child.stdin.write(`${JSON.stringify({ type: 'user', message: { role: 'user', content } })}\n`);
    await expect.poll(turns).toBe(before + 1);
  };
  const write = (name) => call('Write', { file_path: box.path(name), content: 'x' });

  for (const round of ['first', 'cleared']) {
    api.steps.push(
      write(`${round}-1`),
      () => tool('verify_protocol_compliance', JSON.parse(/compliance\((.*?\]\})\)/.exec(api.results.at(-1))[1])),
      () =>
        tool('authorize_file_operation', {
          operation_token: /"operation_token":"([^"]+)"/.exec(api.results.at(-1))[1],
        }),
      write(`${round}-2`),
      write(`${round}-3`),
    );
    await send('Write the files');
    expect([1, 2, 3].map((n) => box.has(`${round}-${n}`))).toEqual([false, true, false]);
    expect(api.results).toHaveLength(5);
    expect(api.results.at(-1)).toContain('AUTHORIZATION_REQUIRED');
    await send('/clear');
  }
});

test("under another tool's name, the server answers that tool's prompts", async () => {
  const { api, claude, converse } = await withClient();
  await claude(...'mcp add --scope user daem0nmcp -- claude-ws mcp --tools knowledge,code'.split(' '));
  const [remember, recall] = ['mcp__daem0nmcp__remember', 'mcp__daem0nmcp__recall'];
  api.steps.push(
    call(remember, { category: 'warning', content: 'Never cache prices' }),
    call(recall, { topic: 'prices' }),
  );
  await converse('Note that down', { approve: [remember, recall] });
  expect(api.results.at(-1)).toContain('Never cache prices');
});
