import { readdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { completePlan } from '../../src/features/plans/archive-plan.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

const DONE = '# Export\n\n## Steps\n- [x] Write it\n';
const CONFLICT = '<<<<<<< HEAD\n- [x] Ours\n=======\n- [x] Theirs\n>>>>>>> side\n';
const active = (box) => readdirSync(box.path('.claude/plans/active'));

async function endingsLeftActive(endings) {
  const box = new Sandbox();
  for (const [n, ending] of endings.entries()) box.plan(`${n}`, `${DONE}${ending}\n`);
  await box.commit(fixSafeFindings());
  return endings.filter((_, n) => active(box).includes(`${n}.md`));
}

test('a plan with anything that might be an open step stays active', async () => {
  const endings = [
    ...['- Mail it', '2. Mail it', '\n• Mail it', '- ( ) Mail it', '- [ Mail it', '- ] Mail it', '- [x Mail it'],
    ...['- [x] Zip it - [ ] Mail it', '- [x] Mail it (pending review)', '  - TODO mail it', '  - [x] Zip\n  - Mail'],
    ...['- [x] Zip it, but mailing is still pending', '- [x] Mail it (the big file is not sent yet)'],
    ...['\n⬜ Mail it', '\nStep 2: mail it', '\n### Mail it\nBy SMTP.', '\n## Phase 2\nMail it.'],
    ...['\n## Remaining\n- Mail it', '\n## Notes\nWe still need to mail it.', '\n## Notes\nTODO: mail it'],
    ...['\n## Work\n| Task | Status |\n|---|---|\n| Zip | done |\n| Mail | waiting |', '\n| Step |\n|---|\n| Mail |'],
    ...['\n```sh\nnpm test', '\n<!-- later\nMail it', '\n<!-- - [ ] Mail it -->', '\n## Mail\n**Status:** pending'],
    ...['\n```sh\nnpm test\n- [ ] Mail it\n```js\nx()\n```', '\n## Completion Criteria\n- [x] Fast\n- Mailed'],
    // A sample inside a sample, with and without a forgotten fence, and two samples that were left open.
    '\n```md\n```sh\nls\n```\n```\n- [ ] Mail it\n```\nmail\n```\n```sh\nls\n```sh\nls\n```',
    '\n```md\n```sh\nls\n```\n```\n- [ ] Mail it\n```\nmail\n```\n```sh\nls\n```',
    '\n```sh\n```sh\nls\n```\n```sh\n```sh\nls\n```\n- [ ] Mail it\n```\nmail\n```',
  ];
  expect(await endingsLeftActive(endings)).toEqual(endings);
});

test('a finished plan with ordinary notes is archived', async () => {
  const endings = [
    ...['  - It streams\n  - It quotes commas', '- [x] Remove the TODO comments', '- [x] List pending orders'],
    ...['- [x] List orders that are still pending', '- [x] Zip it, but keep the header'],
    ...['- Backend\n  - [x] Zip it', '- ✅ Mail it', '\nIt took a day.', '\n**Files:**\n- src/a.ts', '- Note: slow'],
    ...['\n## Files Involved\n- src/a.ts\n- TODO.md', '\n## Notes\n1. It returns `[]`\n2. run() is slow'],
    ...['\n## Next Steps\nNone.', '\n## Decisions\n| Option | Cost |\n|---|---|\n| CSV | low |', '\n### Notes\n- Slow'],
    ...[
      '\n```md\n- [ ] A sample\n```',
      '\n## Work\n| Task | Status |\n|---|---|\n| Zip | ✅ |',
      '\n---\n\nSee [a](b).',
    ],
    ...[
      '\n## Out of scope\n- Mail (TBD)',
      '\n## Task 2\n- [x] Zip\n\nIt holds:\n- the rows',
      '\n## Completion Criteria\n- Tests pass',
      '\n## Learnings\n- The remaining rows are cached',
    ],
  ];
  expect(await endingsLeftActive(endings)).toEqual([]);
});

test('the finding names the doubtful line, in any file of a folder plan, and the status line stays', async () => {
  const box = new Sandbox();
  const text = `Status: In Progress (0/1 steps)\n\n${DONE}`;
  box.write('.claude/plans/active/export/plan.md', text);
  box.write('.claude/plans/active/export/more/tasks.txt', 'Mail\n[ ] Send it\n');
  await box.commit(fixSafeFindings());
  expect(box.read('.claude/plans/active/export/plan.md')).toBe(text);
  expect((await box.status()).findings).toMatchObject([
    { id: 'plan-unclear:export', safe: false, message: expect.stringMatching(/more\/tasks.txt line 2.*Send it/) },
  ]);
});

test('files with conflict markers are left alone, and the status says so once', async () => {
  const box = new Sandbox();
  const memory = `# Shop\n- .claude/plans/active/done.md\n${CONFLICT}\n## Log\n${bullets(220)}\nLines: 3/200\n`;
  box.memory = memory;
  box.plan('export', DONE + CONFLICT);
  box.plan('done', DONE);
  box.write('.claude/context/orphan.md', '# Orphan\n');
  expect((await box.commit(fixSafeFindings())).failed).toEqual([]);
  expect([box.memory, active(box)]).toEqual([memory, ['export.md']]);
  expect(box.run('status').stdout.match(/merge conflict/g)).toHaveLength(1);
});

test('a plan that git reports as conflicted is left alone, though it has no markers', async () => {
  const box = new Sandbox();
  const path = box.plan('export', DONE.replace('x]', ' ]'));
  box.commitAll();
  box.git('checkout', '-qb', 'side');
  rmSync(path);
  box.commitAll();
  box.git('checkout', '-q', 'main');
  box.plan('export', DONE);
  box.commitAll();
  expect(() => box.git('merge', 'side')).toThrow();
  await box.commit(fixSafeFindings());
  expect(active(box)).toEqual(['export.md']);
  expect(await box.findings()).toEqual(['merge-conflict:.claude/plans/active/export.md']);
});

test.each([true, false])('used research stays while any file names it (git: %s)', async (git) => {
  const box = new Sandbox({ git });
  const namers = ['src/a.ts', 'docs/deep/b.md', '.claude/HANDOFF.md', '.claude/plans/canceled/c.md', 'memory:d.md'];
  box.plan('2026-01-01-export', DONE);
  for (const [n, namer] of namers.entries()) {
    box.write(`.claude/research/2026-01-01-export-${n}.md`, `Finding ${n}\n`);
    box.write(namer, `See 2026-01-01-export-${n}${n % 2 ? '.md' : ''} first\n`);
  }
  if (git) box.commitAll();
  box.write('.gitignore', 'src/\n');
  await box.commit(fixSafeFindings());
  expect(readdirSync(box.path('.claude/research'))).toHaveLength(namers.length);
  box.write('src/a.ts', '');
  expect(await box.findings()).toContain('research-done:2026-01-01-export-0.md');
});

test('research that leaves has a lasting copy, which a later namesake does not overwrite', async () => {
  const box = new Sandbox();
  box.plan('2026-01-01-export', DONE);
  for (const [text, copy] of [
    ['First\n', '2026-01-01-export-csv.md'],
    ['Second\n', '2026-01-01-export-csv-2.md'],
  ]) {
    box.write('.claude/research/2026-01-01-export-csv.md', text);
    expect((await box.commit(fixSafeFindings())).notes.join()).toContain(`copies/research/${copy}`);
    expect(box.read(`${box.workspace().stateFolder}/copies/research/${copy}`)).toBe(text);
  }
  expect(readdirSync(box.path('.claude/research'))).toEqual([]);
});

test('completing a plan updates only the paths that lead to it', async () => {
  const box = new Sandbox();
  const ours = [
    '',
    'plans/',
    '`.claude/plans/',
    '@./.claude/plans/',
    '~/shop/.claude/plans/',
    `${box.root}/.claude/plans/`,
  ];
  const others = [
    '../blog/.claude/plans/',
    '~/blog/.claude/plans/',
    'docs/plans/',
    'https://example.com/.claude/plans/',
  ];
  const lines = (leads, place) => leads.map((lead) => `- In ${lead}${place}/export.md\n`).join('');
  box.memory = lines([...ours, ...others], 'active');
  box.plan('export', DONE);
  await box.commit(completePlan('export'));
  expect(box.memory).toBe(lines(ours, 'completed') + lines(others, 'active'));
});
