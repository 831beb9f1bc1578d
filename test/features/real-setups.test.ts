import { renameSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DAY, daysAgo, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const PLAN = '# Login\n## Steps\n- [x] Draw the form\n- [ ] Send the mail\n';

describe('a package of a monorepo', () => {
  function monorepo() {
    const box = new Sandbox();
    box.write('apps/api/.claude/plans/active/limits.md', '# Limits\n- [ ] Refill the bucket\n');
    box.write('apps/api/src/index.ts', '');
    box.write('apps/web/PLAN.md', '# Cart\n- [ ] Show the total\n');
    box.commitAll(daysAgo(40));
    box.plan('login', PLAN);
    box.write('apps/web/PLAN.md', '# Cart\n- [ ] Show the sum\n');
    box.commitAll();
    return box;
  }

  test.each([
    ['.', ['login.md'], 'Send the mail'],
    ['apps/api/src', ['login.md', 'apps/api/.claude/plans/active/limits.md'], 'Refill the bucket'],
    ['apps/web', ['login.md', 'apps/web/PLAN.md'], 'Show the sum'],
  ])('a session in %s sees its own plans beside those at the top', async (folder, names, next) => {
    const box = monorepo();
    const { plans, currentPlan } = await box.status(box.path(folder));
    expect([plans.map(({ name }) => name), currentPlan?.next]).toEqual([names, next]);
  });

  test('its plan can be ticked, and no safe fix moves it', () => {
    const box = monorepo();
    for (const command of ['plan check limits', 'housekeep --yes']) box.run(command, { cwd: box.path('apps/api') });
    expect(box.read('apps/api/.claude/plans/active/limits.md')).toBe('# Limits\n- [x] Refill the bucket\n');
  });
});

describe('an earlier version in a plan', () => {
  const withSection = async (heading) => {
    const box = new Sandbox();
    box.plan('login', `# Login\n${heading}\n- [ ] Pick a captcha\n## Now\n- [ ] Send the mail\n`);
    return (await box.status()).currentPlan;
  };

  test.each([
    '## Previous Plan',
    '## Old approach: captcha',
    '## Steps (superseded)',
    '## ~~Captcha~~',
    '## Prior plan v1',
    '**Previous Plan:**',
    '<details><summary>Previous plan</summary>\n',
  ])('%s gives no step', async (heading) =>
    expect(await withSection(heading)).toMatchObject({ next: 'Send the mail', total: 1 }),
  );

  test.each([
    '## Old plan cleanup',
    '## Remove obsolete',
    '## Original plan',
    '**Old plan cleanup**',
    '**Previous plan** was dropped. Now:',
  ])('%s is work', async (heading) =>
    expect(await withSection(heading)).toMatchObject({ next: 'Pick a captcha', total: 2 }),
  );

  test('the title is the current one, and the old boxes are never next', async () => {
    const box = new Sandbox();
    box.plan('login', `# Previous Plan: Captcha\n## Steps\n- [ ] Pick a captcha\n\n${PLAN.replace('[ ]', '[x]')}`);
    expect((await box.status()).plans).toMatchObject([{ title: 'Login', done: 2, total: 2, next: null }]);
    expect(box.run('plan check login').stderr).toContain('no open step');
  });
});

describe('a bare repository', () => {
  function bare(...branches) {
    const box = new Sandbox();
    const store = box.path('~/store.git');
    box.git('clone', '-q', '--bare', '.', store);
    const add = (branch) => box.git('-C', store, 'worktree', 'add', '-q', box.path(`~/${branch}`));
    branches.forEach(add);
    return { box, add, runIn: (branch, ...args) => box.run(args, { cwd: box.path(`~/${branch}`) }).stdout };
  }

  test('knowledge and context outlive the worktree that they were written in', () => {
    const { box, runIn } = bare('export', 'main');
    runIn('export', 'knowledge', 'remember', 'Never cache prices', '--kind', 'warning');
    runIn('export', 'context', 'add', 'tax', '--text', 'Tax is rounded once.');
    box.git('-C', box.path('~/store.git'), 'worktree', 'remove', '--force', box.path('~/export'));
    expect(runIn('main', 'knowledge', 'recall', 'prices')).toContain('Never cache prices');
    expect(runIn('main', 'status')).toContain('tax.md');
  });

  test('a worktree keeps its records when another becomes the main one', () => {
    const { add, runIn } = bare('export');
    runIn('export', 'knowledge', 'remember', 'Never cache prices', '--kind', 'warning');
    add('main');
    runIn('main', 'knowledge', 'remember', 'Round prices once', '--kind', 'warning');
    const found = runIn('export', 'knowledge', 'recall', 'prices');
    expect([found.includes('Never cache'), found.includes('Round prices')]).toEqual([true, true]);
  });
});

describe('another repository at the same path', () => {
  async function replaced(makeNew) {
    const box = new Sandbox();
    box.write('a.txt', 'a');
    box.commitAll();
    box.memory = '# Shop\n- Prices are whole cents\n';
    await box.status();
    const old = box.path('~/old');
    renameSync(box.root, old);
    box.write('.keep', '');
    makeNew(box, old);
    return box;
  }
  const stranger = (box) => {
    box.git('init', '-q');
    box.commitAll();
  };

  test('is told, until it has a memory of its own', async () => {
    const box = await replaced(stranger);
    const [id] = await box.findings();
    expect(id).toMatch(/^memory-shared:first commit/);
    expect(await box.findings()).toEqual([id]);
    expect(box.run(['housekeep', '--fix', id, '--action', 'separate', '--yes']).status).toBe(0);
    expect(await box.findings()).toEqual([]);
  });

  test.each([[[]], [['--depth', '1']]])('a new clone of the same one is not (%j)', async (flags) => {
    const box = await replaced((box, old) => {
      box.git('clone', '-q', ...flags, `file://${old}`, box.path('~/clone'));
      renameSync(box.path('~/clone/.git'), box.path('.git'));
    });
    expect(await box.findings()).toEqual([]);
  });
});

test('a session, plan or checkpoint from the future does not outrank real work', async () => {
  const box = new Sandbox();
  const skewed = new Transcript(box, 'skewed', { minutesAgo: -500_000 }).user('Try the old importer').edit('a.ts');
  skewed.hook('stop');
  expect((await box.status()).lastSession?.task).toBe('Try the old importer');
  new Transcript(box, 'real', { minutesAgo: 30 }).user('Add the CSV export').edit('b.ts').hook('stop');
  box.plan('importer', PLAN, new Date(Date.now() + 300 * DAY));
  box.plan('export', PLAN, daysAgo(1));
  box.run(['checkpoint', 'save', 'real', '--left-off', 'Half way']);
  const saved = box.read('memory:checkpoint-real.md');
  box.write('memory:checkpoint-skewed.md', saved.replace(/20\d\d-/g, '2099-').replaceAll('real', 'skewed'));
  const { lastSession, currentPlan, checkpoints } = await box.status();
  expect([lastSession?.task, currentPlan?.file]).toEqual(['Add the CSV export', 'export.md']);
  expect(checkpoints.map(({ name }) => name)).toEqual(['real', 'skewed']);
});

test('a quoted prompt has no half emoji and no line separator', () => {
  const box = new Sandbox();
  new Transcript(box).user('Fix the\u2028rocket \ud83d in\u0085the 🛒').edit('a.ts');
  const reply = JSON.parse(box.run('hook session-start', { input: { session_id: 'new', cwd: box.root } }).stdout);
  expect(reply.hookSpecificOutput.additionalContext).toContain('Fix the rocket in the 🛒');
  expect(box.json('status').lastSession.task.isWellFormed()).toBe(true);
});

test('long titles in any script give file names that fit, and stay apart', () => {
  const box = new Sandbox();
  box.run(['plan', 'new', '請求書'.repeat(20), '--step', '調べる']);
  const add = (topic) => box.json(['research', 'add', topic, '--text', '候補']).path;
  const paths = [add(`${'比較'.repeat(20)}一`), add(`${'比較'.repeat(20)}二`)];
  expect(paths.map((path) => box.has(path) && Buffer.byteLength(basename(path)) <= 255)).toEqual([true, true]);
  expect(paths[0]).not.toBe(paths[1]);
  expect(add(`${'比較'.repeat(20)}一`)).toBe(paths[0]);
});

test('a .claude that links out of the project is reported once', async () => {
  const box = new Sandbox();
  box.write('~/dotfiles/.claude/plans/active/login.md', PLAN);
  symlinkSync(box.path('~/dotfiles/.claude'), box.path('.claude'));
  expect((await box.status()).problems).toEqual([expect.stringContaining(`${box.path('.claude')} leads out`)]);
});

test('a rule in a comment is pointed out, and a note to the editor is not', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n<!-- DO NOT EDIT -->\n\n<!-- Generated. Never change it by hand -->\n\n<!-- added in May -->\n';
  expect(await box.findings()).toEqual([]);
  box.memory = '# Shop\n\n<!--\nNever push to main\n-->\n\n```\n<!-- NEVER do this -->\n```\n';
  box.write('CLAUDE.md', '# Rules\n\n<!-- Amounts MUST be cents -->\n');
  expect(box.run('memory lint').stdout).toContain('a rule inside an HTML comment (line 4)');
  expect(box.run('loaded').stdout).toMatch(/CLAUDE\.md .*comment never loads: line 3/);
  box.memory = '# Shop\n\n<!-- should this move to a topic? -->\n\n<!-- You must not touch production -->\n';
  expect(box.run('memory lint').stdout.match(/line \d/g)).toEqual(['line 5']);
});

test('private state that cannot be written is reported at the start alone, with the variable to set', () => {
  const box = new Sandbox();
  box.plan('login', PLAN);
  box.memory = '# Shop\n';
  const session = new Transcript(box).user('Add the CSV export').edit('a.ts');
  const env = { XDG_STATE_HOME: box.write('~/a-file', '') };
  const { systemMessage } = JSON.parse(session.hook('session-start', { session_id: 'new' }, env));
  expect(systemMessage.match(/Cannot write.*/g)).toEqual([expect.stringContaining('XDG_STATE_HOME')]);
  expect(systemMessage).toContain('Add the CSV export');
  expect([session.hook('stop', {}, env), session.hook('session-end', {}, env)]).toEqual(['', '']);
  expect(box.run('plan check login', { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('XDG_STATE_HOME'),
  });
  expect(box.read('.claude/plans/active/login.md')).toBe(PLAN);
});

test("the same holds where only this project's private state cannot be written", () => {
  const box = new Sandbox();
  box.plan('login', PLAN);
  const session = new Transcript(box).user('Add the CSV export').edit('a.ts');
  const folder = box.write(box.workspace().stateFolder, '');
  const { systemMessage } = JSON.parse(session.hook('session-start', { session_id: 'new' }));
  expect(systemMessage.match(/Cannot write.*/g)).toEqual([expect.stringContaining('XDG_STATE_HOME')]);
  expect(session.hook('stop')).toBe('');
  expect(box.run('plan check login').stderr).toContain(`Cannot write ${folder}, where handoffs`);
});

test('a link or an import is not dead while its file is outside a sparse checkout or in an absent submodule', async () => {
  const box = new Sandbox();
  for (const name of ['apps/web/a.md', 'apps/api/guide.md', 'docs/tax.md']) box.write(name, '# Guide\n');
  box.write('CLAUDE.md', '@docs/tax.md\n');
  box.write('.gitmodules', '[submodule "lib"]\n\tpath = lib\n');
  box.commitAll();
  const targets = ['apps/api/guide.md', 'lib/README.md', 'apps/web/lost.md', 'apps/lost.md', 'lost.md', 'docs/lost.md'];
  box.memory = `# Shop\n${targets.map((target) => `- [Guide](${target})\n`).join('')}`;
  const dead = async () => (await box.findings()).map((id) => id.replace('link-dead:', '')).sort();
  box.git('sparse-checkout', 'set', '--cone', 'apps/web');
  expect(await dead()).toEqual(['apps/lost.md', 'apps/web/lost.md', 'lost.md']);
  box.git('sparse-checkout', 'disable');
  box.write('lib/.git', 'gitdir: ../.git/modules/lib\n');
  expect(await dead()).toEqual(targets.slice(1).sort());
});
