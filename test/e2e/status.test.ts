import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bullets, daysAgo, PACKAGE_ROOT, Sandbox } from '../support/sandbox.ts';

const sessionStart = (box, source = 'startup', env = {}) =>
  JSON.parse(box.run('hook session-start', { input: { cwd: box.root, source }, env }).stdout);

test('an untouched folder gives the seven lines, and stays untouched', () => {
  const box = new Sandbox({ git: false });
  const before = box.tree();
  expect(box.run([]).stdout).toMatch(
    '## Workspace Status\n- MEMORY.md: MISSING — will create after user confirms\n- Last session: MISSING — fresh start\n' +
      '- Active plans: none\n- Research: none\n- Context files: none\n- Git: not a git repo\n- State: fresh\n',
  );
  expect(sessionStart(box).hookSpecificOutput.additionalContext).toMatch(/run: claude-ws init$/);
  expect([box.tree(), fs.readdirSync(box.root)]).toEqual([before, []]);
});

test('a lived-in project, from a subfolder', () => {
  const box = new Sandbox();
  box.memory = '# Shop\n\nWeb shop on Node 20\n';
  box.plan('2026-06-10-export', '# Export\n- [x] JSON\n- [ ] CSV\n');
  box.write('.claude/sessions/last-session.md', '## Current Task\nAdd CSV export\n\n## Progress\n60%\n', daysAgo(0.1));
  box.write('.claude/research/libs.md', '# CSV libraries\n');
  box.write('src/a.ts', '');
  const { stdout } = box.run('status', { cwd: box.path('src') });
  expect(stdout).toMatch(/- MEMORY.md: EXISTS at ~\/.claude\/projects\/\S+ — Web shop on Node 20 \(3\/200 lines\)/);
  expect(stdout).toContain(
    '- Last session: EXISTS — Add CSV export, 60%, 2 hours ago\n- Active plans: 2026-06-10-export.md — In Progress (1/2 steps)\n' +
      '- Research: libs.md — CSV libraries\n- Context files: none\n- Git: main, dirty (2 untracked)\n- State: continuing\n\nNext step: CSV',
  );
  expect(box.json('status')).toMatchObject({
    version: 1,
    root: box.root,
    memory: { exists: true, lines: 3, size: 27, linesNotLoaded: 0 },
    lastSession: { task: 'Add CSV export', source: 'handoff' },
    plans: [{ title: 'Export', state: 'in-progress', done: 1, total: 2, next: 'CSV' }],
    git: { branch: 'main', dirty: true },
  });
});

test('the hook stays under the cap, and asks nothing where nobody is starting work', () => {
  const box = new Sandbox();
  for (let n = 0; n < 300; n++)
    box.plan(`${n}-${'long'.repeat(40)}`, `**Status**: done\n- [ ] ${'step '.repeat(99)}\n`);
  const { systemMessage, hookSpecificOutput } = sessionStart(box);
  expect(systemMessage.split('\n')).toHaveLength(8);
  expect(hookSpecificOutput.additionalContext.length).toBeLessThanOrEqual(9500);
  expect(hookSpecificOutput.additionalContext).toMatch(/and \d+ more/);
  for (const reply of [
    sessionStart(box, 'compact'),
    sessionStart(box, 'startup', { CLAUDE_CODE_ENTRYPOINT: 'sdk-cli' }),
  ]) {
    expect(reply.hookSpecificOutput.additionalContext).not.toContain('start new?');
  }
});

test('each file that cannot be read gives one line, and the rest still shows', () => {
  const box = new Sandbox();
  box.plan('binary', Buffer.from([0, 1, 2, 0, 255]));
  box.plan('huge', 'x'.repeat(9 * 2 ** 20));
  box.plan('good\u001b[2J', '# T\u001b]0;x\u0007\n- [ ] a\u001b[31m\n');
  fs.symlinkSync('nowhere', box.path('.claude/plans/active/dangling.md'));
  fs.symlinkSync(box.write('~/private.md', '- [ ] private step\n'), box.path('.claude/plans/active/outside.md'));
  const { status, stdout } = box.run('status', { env: { PATH: '/nowhere' } });
  for (const cause of [
    'is binary',
    'limit is 8 MB',
    'dangling symlink',
    'leads out of the workspace',
    'git is not installed',
  ]) {
    expect(stdout).toContain(cause);
  }
  expect(stdout).toContain('- Active plans: good.md');
  expect(stdout).toContain('- Git: main, status unknown');
  expect([status, stdout.includes('\u001b'), stdout.includes('private step')]).toEqual([0, false, false]);
});

test('detached, unborn and mid-rebase states are named', async () => {
  const box = new Sandbox();
  const gitLine = () => /- Git: (.*)/.exec(box.run('status').stdout)[1];
  box.git('checkout', '-q', '--detach');
  expect(gitLine()).toMatch(/^detached at \w{7}, clean/);
  box.git('checkout', '-qb', 'work');
  box.git('commit', '-qm', 'Two', '--allow-empty');
  expect(() => box.git('rebase', '--exec', 'false', 'main')).toThrow();
  expect(gitLine()).toContain('work (rebase in progress)');
  box.git('rebase', '--abort');
  box.git('checkout', '-q', '--orphan', 'new');
  expect(gitLine()).toContain('new (no commits yet)');
});

test("a launch from the home folder leaves Claude Code's own folder alone", () => {
  const box = new Sandbox();
  box.write('~/.claude/plans/active/theirs.md', '- [x] a\n');
  expect(box.json('status', { cwd: box.home })).toMatchObject({ plans: [], findings: [] });
  expect(box.run('plan new x', { cwd: box.home }).stderr).toContain("Claude Code's own configuration");
});

test("the status line reads Claude Code's JSON, and tmux's has # escaped", () => {
  const box = new Sandbox();
  box.memory = bullets(12);
  box.plan('p', '# Fix #(date)\n- [ ] a\n');
  const input = { workspace: { current_dir: box.root, project_dir: box.root } };
  expect(box.run('status --line', { input, cwd: box.home }).stdout).toMatch(/^mem 12\/200 · Fix #\(date\) 0\/1 .*\n$/);
  expect(box.run('status --tmux').stdout).toContain('Fix ##(date)');
});

test('every project is listed, worst first', () => {
  const box = new Sandbox();
  box.memory = bullets(5);
  fs.mkdirSync(box.path('~/my_blog'));
  box.write(box.workspace(box.path('~/my_blog')).memoryPath, bullets(230));
  expect(box.run('status --all').stdout).toMatch(
    /^PROJECT.*\n~\/my_blog +230\/200 \(30 not loaded\) .*memory-over.*\n~\/shop +5\/200/,
  );
});

test('a dry run prints the diff and writes nothing; exit codes tell findings from wrong usage', () => {
  const box = new Sandbox();
  box.memory = bullets(190);
  const before = box.tree();
  expect(box.run('memory compress --dry-run').stdout).toContain('\n-- entry 189\n');
  expect(box.tree()).toEqual(before);
  expect(box.run('housekeep --check').status).toBe(1);
  expect(box.run('stauts')).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean status?') });
});

test('flags beat the project, which beats the user, and a project cannot loosen safety', () => {
  const box = new Sandbox();
  box.run('config set plans.staleDays 3');
  expect(JSON.parse(box.read('~/.config/claude-ws/config.json'))).toEqual({ version: 1, plans: { staleDays: 3 } });
  box.write('.claude/ws.json', { plans: { staleDays: 4 }, files: { followSymlinks: true } });
  expect(box.run('config get plans.staleDays').stdout).toBe('4\n');
  expect(box.run('config get plans.staleDays --set plans.staleDays=5').stdout).toBe('5\n');
  expect(box.run('config get files.followSymlinks').stdout).toBe('false\n');
  expect(box.run('config set plans.staleDays soon')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('whole number'),
  });
});

test('the hook bundles hold no heavy package', () => {
  const bundles = Object.entries<string[]>(
    JSON.parse(fs.readFileSync(join(PACKAGE_ROOT, 'dist/.inputs.json'), 'utf8')),
  );
  const inputs = bundles
    .filter(([name]) => ['quick.cjs', 'libraries.cjs', 'pre-tool-use.cjs'].includes(name))
    .flatMap(([, paths]) => paths);
  expect(inputs).toContain('src/frontends/hooks/session-start.ts');
  expect(
    inputs.filter((path) =>
      /node_modules\/(ink|react|commander|conf|simple-git|chokidar|zod|@modelcontextprotocol|@vscode)\//.test(path),
    ),
  ).toEqual([]);
});
