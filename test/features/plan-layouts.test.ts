import { expect, test } from 'vitest';
import { inertLine, inertLines } from '../../src/platform/markdown/escape.ts';
import { commitOn } from '../support/history.ts';
import { daysAgo, Sandbox } from '../support/sandbox.ts';

const HALF = '# Invoices\n\n- [x] Render\n- [ ] Send\n';
const namesIn = async (box) => (await box.status()).plans.map(({ name }) => name).sort();

const LAYOUTS = {
  '.claude/plans/doing/invoices.md': 'claude-plans',
  'docs/plans/email-template.md': 'docs-plans',
  'plans/invoices.md': 'plans',
  'docs/superpowers/plans/invoices.md': 'superpowers',
  'docs/exec-plans/active/invoices.md': 'exec-plans',
  'thoughts/plans/invoices.md': 'thoughts',
  'thoughts/dev/plans/invoices.md': 'thoughts',
  'backlog/tasks/task-2 - Invoices.md': 'backlog',
  'specs/002-invoices/tasks.md': 'spec-kit',
  'openspec/changes/add-invoices/tasks.md': 'openspec',
  '.kiro/specs/invoices/tasks.md': 'kiro',
  '.spec-workflow/specs/invoices/tasks.md': 'spec-workflow',
  '.agent-os/specs/invoices/tasks.md': 'agent-os',
  '.planning/ROADMAP.md': 'gsd',
  'task_plan.md': 'planning-with-files',
  'Todo.md': 'top-level',
  'memory-bank/tasks.md': 'memory-bank',
  'notes/drafts/invoices.md': 'plansDirectory',
  'work/invoices/tasks.md': 'custom',
};
const NEIGHBOURS = [
  'docs/plans/README.md',
  'docs/plans/0000-template.md',
  'docs/plans/invoices-design.md',
  '.claude/plans/notes/spike.md',
  '.claude/plans/quiet-humming-fox-agent-a1b2c3d.md',
  'specs/002-invoices/plan.md',
  'specs/template/tasks.md',
  'thoughts/searchable/plans/invoices.md',
  'progress.md',
  'PLANS.md',
];

test('finds the plans of every layout, and none of their neighbours', async () => {
  const box = new Sandbox();
  for (const name of [...Object.keys(LAYOUTS), ...NEIGHBOURS]) box.write(name, HALF);
  box.write('.claude/settings.json', { plansDirectory: 'notes/drafts' });
  box.write('.claude/ws.json', { plans: { folders: ['work', '../elsewhere'] } });
  box.write('~/elsewhere/private.md', HALF);
  for (const folder of [box.root, box.path('docs')]) {
    const { plans, problems } = await box.status(folder);
    expect(Object.fromEntries(plans.map(({ name, layout }) => [name, layout]))).toEqual(LAYOUTS);
    expect(plans.find(({ layout }) => layout === 'openspec')).toMatchObject({ title: 'add-invoices', done: 1 });
    expect(problems).toEqual([expect.stringContaining('"../elsewhere"')]);
  }
});

test('shows what was touched near the newest commit, also in a clone, and counts the rest', async () => {
  const box = new Sandbox();
  commitOn(box, '2023-01-05', { 'plans/old.md': HALF, 'plans/2023-01-05-revived.md': HALF, '.gitignore': 'docs/\n' });
  commitOn(box, '2023-06-01', {
    'plans/recent.md': HALF,
    'plans/prose.md': '# Search\n\nIndex the titles first.\n',
    'plans/finished.md': '# Tax\n- [x] Round\n',
    'plans/says-done.md': `**Status:** Implemented\n\n${HALF}`,
    'plans/archive/away.md': HALF,
  });
  commitOn(box, '2023-06-08');
  const live = ['plans/prose.md', 'plans/recent.md'];
  expect(await namesIn(box)).toEqual(live);
  expect(box.run('status').stdout).toContain('plans/prose.md — no checkboxes (besides 4 finished or older plans)');
  expect(box.json('plan list --all').plans).toHaveLength(7);

  box.git('clone', '-q', '--depth=1', `file://${box.root}`, box.path('~/shallow'));
  const inShallow = (await box.status(box.path('~/shallow'))).plans.map(({ name }) => name);
  expect(inShallow.sort()).toEqual(['plans/old.md', ...live]);

  box.write('plans/2023-01-05-revived.md', `${HALF}- [ ] Remind\n`);
  box.write('docs/plans/ignored.md', HALF);
  box.write('docs/plans/ignored-long-ago.md', HALF, new Date('2022-01-01'));
  expect(await namesIn(box)).toEqual(['docs/plans/ignored.md', 'plans/2023-01-05-revived.md', ...live]);
  commitOn(box, '2023-09-01');
  expect(await namesIn(box)).toEqual(['docs/plans/ignored.md', 'plans/2023-01-05-revived.md']);
});

test('outside git the time on disk counts, and with nothing live no question is asked', async () => {
  const box = new Sandbox({ git: false });
  box.write('PLAN.md', HALF, daysAgo(30));
  expect(box.run('status').stdout).toMatch(
    /none \(1 finished or older plan\)[\s\S]*State: fresh\n\n.*claude-ws init\n$/,
  );
  box.write('PLAN.md', HALF);
  expect(box.run('status').stdout).toMatch(/PLAN.md "Invoices" — In Progress \(1\/2 steps\)[\s\S]*start new\?\n$/);
});

test("another tool's plan is ticked when asked, and is never moved or rewritten", () => {
  const box = new Sandbox();
  const text = 'Status: In Progress (0/9 steps)\n\n# Tasks\n\n- [x] 1. Render\n- [ ]* 2. Send\n';
  box.write('.kiro/specs/invoices/tasks.md', text);
  box.plan('invoices-later', HALF);
  expect(box.run('plan check .kiro/specs/invoices').stdout).toContain('Checked "2. Send"');
  expect(box.run('plan complete .kiro/specs/invoices --force').stderr).toContain('moves only its own plans');
  expect(box.run('plan cancel .kiro/specs/invoices/tasks.md').status).toBe(1);
  box.run('housekeep --yes');
  expect(box.read('.kiro/specs/invoices/tasks.md')).toBe(text.replace('[ ]', '[x]'));
  expect(box.read('.claude/plans/active/invoices-later.md')).toBe(HALF);
});

const OPEN = [
  ...[
    '-[ ] Send',
    '- [] Send',
    '- [   ] Send',
    '– [ ] Send',
    '[ ] Send',
    '- [\u00a0] Send',
    '1)[ ]Send',
    '- \\[ \\] Send',
  ],
  ...[
    '- - [ ] Send',
    '- [~] Send',
    '- [🔄] Send',
    '- ☐ Send',
    '- ［　］ Send',
    '- **[ ] Send**',
    '### [ ] Send',
    '> - [ ] Send',
  ],
  '<details>\n- [ ] Send\n</details>',
  '\n## Later\n\n    - [ ] Send',
];

test.each(OPEN)('%j is an open step, and can be ticked', async (line) => {
  const box = new Sandbox({ git: false });
  box.plan('p', `# P\n\n- [✓] Render\n-[ x] Store\n${line}\n`);
  expect((await box.status()).plans).toMatchObject([{ done: 2, total: 3, next: 'Send' }]);
  box.run('plan check p');
  expect((await box.status()).plans).toMatchObject([{ done: 3, total: 3 }]);
});

test.each([
  '- [x](spec.md) says why',
  '- [[ledger]]',
  '- [1] A footnote',
  '[]byte is the type',
  '[+] connected',
  'Text <!-- later:\n[ ] Send\n-->',
  'Write it so:\n\n    - [ ] Send',
  ...OPEN.slice(0, -2).flatMap((line) => [inertLines(line).join('\n'), `- ${inertLine(line)}`]),
])('%j is no step', async (text) => {
  const box = new Sandbox({ git: false });
  box.plan('p', `# P\n\n${text}\n`);
  expect((await box.status()).plans).toMatchObject([{ total: 0 }]);
});

test.each([
  ['one sample in another', '```markdown\n```sh\nls\n```\n- [ ] A sample\n```'],
  ['two samples in another', '```\n```sh\nls\n```\n\n```js\nx()\n```\n```'],
  ['three samples deep', '~~~md\n~~~md\n~~~sh\nls\n~~~\n~~~\n~~~'],
  ['a sample in a longer fence', '````md\n```sh\n- [ ] A sample\n````'],
  ['a fence that is only quoted', '```js\nconst opening = `\n    ```sh\n`;\n```'],
  ['a sample that was left open', '```sh\nls\n```js\nx()\n```'],
])('the step after %s counts, and ticking it changes nothing else', async (_, sample) => {
  const box = new Sandbox({ git: false });
  const text = `# P\n\n- [x] Render\n\n${sample}\n\n- [ ] Send\n\n\`\`\`sh\nmail\n\`\`\`\n`;
  box.write('PLAN.md', text);
  expect((await box.status()).plans).toMatchObject([{ done: 1, total: 2, next: 'Send' }]);
  box.run('plan check');
  expect(box.read('PLAN.md')).toBe(text.replace('[ ] Send', '[x] Send'));
});

test('the criteria are the steps where there are no others, and a stray zero byte is no obstacle', async () => {
  const box = new Sandbox({ git: false });
  box.write('PLAN.md', '# P\n\nThe log said \0 here.\n\n## Success Criteria\n- [x] Builds\n- [ ] Ships\n');
  expect(await box.status()).toMatchObject({ plans: [{ done: 1, total: 2 }], problems: [] });
  box.run('plan check');
  expect(box.read('PLAN.md')).toContain('said \0 here.\n\n## Success Criteria\n- [x] Builds\n- [x] Ships');
});
