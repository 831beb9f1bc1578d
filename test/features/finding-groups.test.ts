import { expect, test } from 'vitest';
import { fixFinding, fixFindings } from '../../src/features/housekeeping/housekeep.ts';
import { daysAgo, Sandbox } from '../support/sandbox.ts';

const OPEN = '# Plan\n- [x] a\n- [ ] b\n';

function withStalePlans(count) {
  const box = new Sandbox();
  for (let n = 1; n <= count; n++) box.plan(`idea-${n}`, OPEN, daysAgo(30));
  return box;
}

const stale = async (box) => (await box.status()).findings.filter(({ kind }) => kind === 'plan-stale');

test('many of a kind are one finding, which names some and counts the rest', async () => {
  const box = withStalePlans(7);
  expect(await stale(box)).toMatchObject([
    {
      id: 'plan-stale',
      message: expect.stringMatching(/^7 .*idea-\d\.md \(30 days\), and 4 more$/),
      path: box.path('.claude/plans/active'),
      members: { length: 7 },
    },
  ]);
  expect(box.run('housekeep').stdout).toContain('To see the other 2: claude-ws housekeep --only plan-stale');
  expect(box.run('housekeep --only plan-stale').stdout.match(/- plan-stale:idea-\d\.md/g)).toHaveLength(7);
});

test('a member is fixed or kept by its own id, and the rest by the id of the group', async () => {
  const box = withStalePlans(4);
  await box.commit(fixFinding('plan-stale:idea-1.md', { action: 'archive' }));
  await box.commit(fixFinding('plan-stale:idea-2.md', { action: 'keep' }));
  await box.commit(fixFinding('plan-stale', { action: 'cancel', reason: 'Dropped' }));
  const places = ['completed/idea-1', 'active/idea-2', 'canceled/idea-3', 'canceled/idea-4'];
  expect(places.filter((place) => !box.has(`.claude/plans/${place}.md`))).toEqual([]);
  expect(await stale(box)).toEqual([]);
});

test('keeping a group silences its members, and not one that joins later', async () => {
  const box = withStalePlans(3);
  await box.commit(fixFindings(['plan-stale']));
  box.plan('later', OPEN, daysAgo(30));
  expect(await stale(box)).toMatchObject([{ id: 'plan-stale:later.md' }]);
});

test('each member takes its own first action', async () => {
  const box = new Sandbox();
  box.plan('done', `Status: Done\n\n${OPEN}`);
  box.plan('dropped', `Status: Canceled\n\n${OPEN}`);
  await box.commit(fixFinding('plan-unclear'));
  expect([box.has('.claude/plans/completed/done.md'), box.has('.claude/plans/canceled/dropped.md')]).toEqual([
    true,
    true,
  ]);
});

test('a group of repeated entries is removed without touching its neighbours', async () => {
  const box = new Sandbox();
  const [cents, dates] = [
    '- Prices are kept in whole cents everywhere\n',
    '- Dates are stored in UTC and shown locally\n',
  ];
  box.memory = `${cents}${dates}${cents}- between\n${dates}- last\n`;
  await box.commit(fixFinding('memory-lint:repeated'));
  expect(box.memory).toBe(`${cents}${dates}- between\n- last\n`);
});
