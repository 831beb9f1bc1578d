import { expect, test } from 'vitest';
import { connect } from '../support/mcp.ts';
import { Sandbox } from '../support/sandbox.ts';

test('the recall tool merges the results of other wordings', async () => {
  const box = new Sandbox();
  box.write('.claude/context/timing.md', 'A flaky test is often a race.\n');
  const { call } = await connect(box);
  expect(await call('recall', { topic: 'red on Tuesdays', wordings: null })).toMatchObject({ total: 0 });
  expect(await call('recall', { topic: 'red on Tuesdays', wordings: ['flaky', 'race'] })).toMatchObject({
    results: [{ file: '.claude/context/timing.md', matches: [{ line: 1, text: 'A flaky test is often a race.' }] }],
  });
});
