import { expect, test } from 'vitest';
import { withClient } from './client.ts';
import { call, say } from './mock-api.ts';

test('in a terminal, a shell command waits for the user', async () => {
  const { box, api, terminal } = await withClient();
  api.steps.push(call('Bash', { command: 'claude-ws plan new Export' }), say('All written down.'));
  const session = terminal('Plan the export');
  await session.shows('Do you want to proceed?');
  expect(box.has('.claude/plans')).toBe(false);
  await session.press('Enter');
  await session.shows('All written down.');
  expect(box.json('status').plans).toHaveLength(1);
});
