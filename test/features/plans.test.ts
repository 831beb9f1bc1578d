import { expect, test } from 'vitest';
import { formatDay } from '../../src/platform/text/dates.ts';
import { Sandbox } from '../support/sandbox.ts';

test.each([
  [
    'steps only',
    '## Steps\n- [x] a\n- [ ] b\n## Questions\n- [ ] q\n## Completion Criteria\n- [ ] c\n',
    { done: 1, total: 2, next: 'b' },
  ],
  [
    'no steps heading',
    '1. [x] a\n   - [~] b\n## Acceptance Criteria\n- [ ] c\n',
    { done: 1, total: 2, state: 'in-progress' },
  ],
  [
    'boxes that are text',
    '```\n- [ ] a\n```\n<!--\n- [ ] b\n-->\n\n| x |\n|---|\n| - [ ] c |\n\n- [B] label\n',
    { total: 0, state: 'unknown' },
  ],
  ['frontmatter', '---\nstatus: done\n---\n# P\n', { state: 'complete' }],
  ['a quoted status', '# P\n> **Status: IN_PROGRESS**\n', { state: 'in-progress' }],
  ['a status in Chinese', '# P\n状态：已完成\n', { state: 'complete' }],
  ['a dated status in Spanish', '# P\n> **Estado (2026-06-05): EJECUTADO**\n', { state: 'complete' }],
  ['a false friend', '# P\n**Status:** Planning Complete\n', { state: 'unknown', status: 'Planning Complete' }],
  ['git state', '# P\n- **Status**: Ahead of origin by 9 commits\n- [ ] a\n', { status: 'Not Started (0/1 steps)' }],
])('reads a plan with %s', async (_, text, expected) => {
  const box = new Sandbox({ git: false });
  box.plan('p', text);
  expect((await box.status()).plans).toMatchObject([expected]);
});

test("a plan's life", () => {
  const today = formatDay(new Date());
  const box = new Sandbox();
  box.run(['plan', 'new', 'CSV export', '--step', 'JSON', '--step', 'CSV', '--criterion', 'Tests pass']);
  box.run(['research', 'add', 'Libraries', '--step', '2'], { input: 'Use a stream.\n' });
  expect(box.read(`.claude/research/${today}-csv-export-libraries.md`)).toBe('# Libraries\n\nUse a stream.\n');
  box.run('plan check exp');
  expect(box.read(`.claude/plans/active/${today}-csv-export.md`)).toMatch(
    /^Status: In Progress \(1\/2 steps\)\n[\s\S]*- \[ \] CSV \[research: Libraries\]\(/,
  );
  expect(box.run('plan check exp csv').stdout).toContain('Criteria still open: Tests pass');
  expect(box.run('plan complete exp')).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
  box.run(['plan', 'complete', 'exp', '--force', '--learnings', 'Stream it.']);
  expect(box.read(`.claude/plans/completed/${today}-csv-export.md`)).toMatch(/## Learnings\nStream it.\n$/);
});

test("someone else's status text is never rewritten, and an ambiguous name is refused", () => {
  const box = new Sandbox();
  box.plan('api-one', '**Status**: waiting for review\n- [ ] a\n');
  box.plan('api-two', '- [ ] a\n');
  expect(box.run('plan check api').stderr).toContain('api-one.md, api-two.md');
  box.run('plan check one');
  expect(box.read('.claude/plans/active/api-one.md')).toBe('**Status**: waiting for review\n- [x] a\n');
});

test('a project can override the template', () => {
  const box = new Sandbox();
  box.write('.claude/templates/plan.md', '# {{title}} (ours)\n');
  expect(box.read(box.json('plan new Login').path)).toBe('# Login (ours)\n');
});

test('the reference in MEMORY.md follows a context file', () => {
  const box = new Sandbox();
  box.memory = '# M\n';
  box.run('context add Caching', { input: 'Five minutes.\n' });
  expect(box.memory).toContain('See .claude/context/caching.md for details');
  box.run('context remove cach');
  expect([box.memory, box.has('.claude/context/caching.md')]).toEqual(['# M\n', false]);
});
