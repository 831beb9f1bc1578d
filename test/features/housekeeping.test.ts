import { expect, test } from 'vitest';
import { fixFinding, fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { undoChange } from '../../src/frontends/file-rules.ts';
import { bullets, daysAgo, Sandbox } from '../support/sandbox.ts';

const OPEN = '# Plan\n- [x] a\n- [ ] b\n';

test('the safe fixes are one change, leave nothing safe to do, and undo to the same bytes', async () => {
  const box = new Sandbox();
  const index = '## Active Checkpoints\n- **gone** (main, Jun 1) — x\n';
  box.memory = `# M\n\n${index}\n## Work\n- See .claude/plans/active/2026-01-01-done.md\n\n## Big\n${bullets(190)}\nLines: 9/200\n`;
  box.plan('2026-01-01-done', 'Status: In Progress (0/1 steps)\n\n# Done\n- [x] a\n');
  box.plan('drift', `Status: Not Started\n\n${OPEN}`);
  box.write('.claude/research/2026-01-01-done-notes.md', '# Notes\n');
  box.write('.claude/context/loose.md', '# Loose\n');
  const before = box.tree();
  expect((await box.status()).findings.map(({ kind }) => kind)).toEqual([
    'memory-over',
    'plan-finished',
    'plan-status-drift',
    'context-orphan',
    'checkpoint-index',
    'footer-drift',
    'folders-missing',
  ]);

  await box.commit(fixSafeFindings());
  expect((await box.status()).findings).toEqual([]);
  expect(box.read('.claude/plans/completed/2026-01-01-done.md')).toMatch(
    /^Status: Complete\n[\s\S]*## Learnings\n- Started 2026-01-01/,
  );
  expect(box.read('.claude/plans/active/drift.md')).toMatch(/^Status: In Progress \(1\/2 steps\)/);
  expect(box.has('.claude/research/2026-01-01-done-notes.md')).toBe(false);
  expect(box.memory).toContain('.claude/plans/completed/2026-01-01-done.md');
  expect(box.memory).toContain('See .claude/context/loose.md for details');
  expect(box.memory).not.toContain('Active Checkpoints');

  await box.commit(undoChange());
  expect(box.tree()).toEqual(before);
});

test('what needs a choice is never fixed unasked', async () => {
  const box = new Sandbox();
  box.memory = '# M\n- [Gone](gone.md) — hint\n- See .claude/context/old.md for details\n- stays\n';
  box.write('src/removed.ts', 'x\n');
  box.commitAll();
  box.git('rm', '-q', 'src/removed.ts');
  box.commitAll();
  box.write('.claude/context/old.md', 'About `src/removed.ts`.\n');
  box.plan('unclear', `**Status**: DONE\n\n${OPEN}`);
  box.plan('stale', OPEN, daysAgo(11));
  box.plan('recent', OPEN, daysAgo(9));
  await box.commit(fixSafeFindings());
  expect(await box.findings()).toEqual([
    'plan-unclear:unclear.md',
    'plan-stale:stale.md',
    'context-stale:old.md',
    'link-dead:gone.md',
  ]);

  await box.commit(fixFinding('plan-unclear:unclear.md', { action: 'cancel', reason: 'Dropped' }));
  for (const id of ['plan-stale:stale.md', 'context-stale:old.md', 'link-dead:gone.md'])
    await box.commit(fixFinding(id));
  expect(box.read('.claude/plans/canceled/unclear.md')).toBe(`Canceled: Dropped\n\n**Status**: DONE\n\n${OPEN}`);
  expect(box.memory).toBe('# M\n- stays\n');
  expect(await box.findings()).toEqual([]);

  box.plan('stale', `${OPEN}more\n`, daysAgo(12));
  expect(await box.findings()).toEqual(['plan-stale:stale.md']);
});

test('a fresh clone does not make an old plan fresh', async () => {
  const box = new Sandbox();
  box.plan('old', OPEN);
  box.git('add', '.');
  box.git('commit', '-qm', 'Plan', `--date=${daysAgo(30).toISOString()}`);
  expect(await box.findings()).toEqual(['plan-stale:old.md']);
  box.plan('old', `${OPEN}- [ ] c\n`);
  expect(await box.findings()).toEqual([]);
});

test('research goes only when its own plan is completed and nothing names it', async () => {
  const box = new Sandbox();
  box.write('.claude/plans/completed/2026-01-01-api.md', '# API\n');
  box.plan('2026-01-01-api-v2', `${OPEN}See 2026-01-01-api-cited.md\n`);
  box.memory = '- [[2026-01-01-api-remembered]]\n';
  for (const name of ['api-used', 'api-v2-longer', 'api-cited', 'api-remembered', 'other'])
    box.write(`.claude/research/2026-01-01-${name}.md`, 'x\n');
  expect(await box.findings()).toEqual(['research-done:2026-01-01-api-used.md']);
});

test('context that is named in any form, or through another file, is no orphan', async () => {
  const box = new Sandbox();
  box.memory = '- `a.md` and [b](.claude/context/b.md)\n- [Topic](topic.md)\n';
  box.write('memory:topic.md', 'See c.md\n');
  box.write('.claude/plans/active/.gitkeep', '');
  for (const name of ['a', 'b', 'c', 'd']) box.write(`.claude/context/${name}.md`, 'x\n');
  expect(await box.findings()).toEqual(['context-orphan:d.md']);
});

test('the listing names the fixes that archiving a plan brings on', () => {
  const box = new Sandbox();
  for (const words of ['plan new Export --step CSV', 'research add Writers --text Stream', 'plan check'])
    box.run(words);
  expect(box.run('housekeep').stderr).toMatch(/also fixes: research-done:\S+writers.md/);
});
