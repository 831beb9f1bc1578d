import { chmodSync, readFileSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { daysAgo, Sandbox } from '../support/sandbox.ts';

test("looking does not rewrite git's index", () => {
  const box = new Sandbox();
  const path = box.write('cart.ts', 'export const cart = [];\n', daysAgo(2));
  box.git('add', '.');
  box.git('commit', '-m', 'Add the cart');
  // A plain `git status` would now store the file's new time in the index.
  utimesSync(path, daysAgo(1), daysAgo(1));
  const index = readFileSync(box.path('.git/index'));
  for (const command of ['status', 'hook session-start', 'checkpoint save cart --left-off Totals --dry-run']) {
    expect(box.run(command).status).toBe(0);
    expect(readFileSync(box.path('.git/index')).equals(index)).toBe(true);
  }
});

function withTeam() {
  const box = new Sandbox();
  const remote = box.path('~/team.git');
  box.git('init', '-q', '--bare', remote);
  box.write('memory:team/deploys.md', 'On Monday\n');
  const sync = (env = {}) => box.run(['memory', 'sync', '--remote', remote], { env });
  return { box, remote, sync, shared: () => box.git('-C', remote, 'ls-tree', '--name-only', 'team-memory') };
}

test("a sync with an empty team/ fetches the team's notes, and deletes none", () => {
  const { box, sync, shared } = withTeam();
  sync();
  rmSync(box.path('memory:team/deploys.md'));
  expect(sync().status).toBe(0);
  expect([shared(), box.read('memory:team/deploys.md')]).toEqual(['deploys.md\n', 'On Monday\n']);
});

test("a sync from inside a git hook leaves that hook's repository alone", () => {
  const { box, sync, shared } = withTeam();
  box.write('draft.txt', 'Untracked\n');
  expect(sync({ GIT_DIR: box.path('.git'), GIT_WORK_TREE: box.root }).status).toBe(0);
  expect([box.git('log', '--format=%s'), box.has('draft.txt'), shared()]).toEqual(['Start\n', true, 'deploys.md\n']);
});

test("a sync takes the user's git settings from the environment, but runs none of their hooks", () => {
  const { box, remote, sync } = withTeam();
  chmodSync(box.write('~/hooks/pre-commit', '#!/bin/sh\ntouch ~/hook-ran\n'), 0o755);
  box.git('config', '--global', 'core.hooksPath', box.path('~/hooks'));
  const helper = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'credential.helper', GIT_CONFIG_VALUE_0: 'store' };
  const env = { ...helper, GIT_AUTHOR_NAME: 'From the shell', GIT_SSH_COMMAND: 'false', EDITOR: 'vi', PAGER: 'less' };
  expect(sync(env)).toMatchObject({ status: 0, stderr: 'To undo: claude-ws undo\n' });
  expect(box.git('-C', remote, 'log', '--format=%an', 'team-memory')).toBe('From the shell\n');
  expect(box.has('~/hook-ran')).toBe(false);
});

test('only plain Markdown files come in from the remote', () => {
  const { box, remote, sync } = withTeam();
  box.write('notes.md', 'Fine\n');
  for (const name of ['run.sh', '.hidden/rules.md']) box.write(name, 'Unwanted\n');
  symlinkSync(box.write('~/diary.md', 'Personal\n'), box.path('link.md'));
  box.git('add', '.');
  box.git('commit', '-m', 'Add files');
  box.git('push', remote, 'HEAD:refs/heads/team-memory');
  sync();
  const names = ['notes.md', 'run.sh', '.hidden/rules.md', 'link.md'];
  expect(names.filter((name) => box.has(`memory:team/${name}`))).toEqual(['notes.md']);
});

test("a failed sync does not print a token from the remote's address, and a missing git is named", () => {
  const { box, sync } = withTeam();
  const token = `ghp_${'a1B2'.repeat(9)}`;
  const { stderr } = box.run(['memory', 'sync', '--remote', box.path(`~/${token}/gone.git`)]);
  expect(stderr).toMatch(/could not reach .* git failed: fatal/);
  expect(stderr).not.toContain(token);
  expect(sync({ PATH: box.home }).stderr).toContain('git is not installed');
});
