import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BIN } from '../support/sandbox.ts';
import { CLAUDE, withClient } from './client.ts';
import { call, say, wordsOf } from './mock-api.ts';
import { openTerminal } from './terminal.ts';

test('the screen resumes the last session, sees that it waits, and comes back when it ends', async () => {
  const { box, api, env, converse } = await withClient();
  box.write('~/bin/launcher', `#!/bin/sh\nexec '${CLAUDE}' --permission-mode default "$@"\n`);
  chmodSync(box.path('~/bin/launcher'), 0o755);
  box.run('config set claude.command launcher');
  api.steps.push(say('The total is rounded now.'));
  const { init } = await converse('Round the cart total');

  const session = openTerminal(box, env, ['sh', '-c', `exec '${process.execPath}' '${BIN}'`]);
  await session.shows('Continue previous work');
  await session.press('Enter');
  await session.shows(/The total is rounded now\.[\s\S]*for shortcuts/);

  api.steps.push(call('Bash', { command: 'touch made' }));
  await session.press('Go on', 'Enter');
  await session.shows('Do you want to proceed?');
  const waiting = [{ sessionId: init.session_id, status: 'waiting', contextTokens: expect.any(Number) }];
  await expect.poll(() => box.json('status').running).toMatchObject(waiting);

  await session.press('Escape', '/exit', 'Enter');
  await session.shows('Claude Code has ended');
  expect(box.json('status').running).toEqual([]);
});

test.each(['~/other', '.claude/worktrees/other'])(
  'a session is resumed after its worktree %s is removed',
  async (path) => {
    const { box, api, start, converse } = await withClient();
    box.git('worktree', 'add', '-q', box.path(path));
    api.steps.push(say('The total is rounded now.'), say('Carrying on.'));
    const { init } = await converse('Round the cart total', { cwd: box.path(path) });
    box.git('worktree', 'remove', '--force', box.path(path));

    const { args, folder } = box.json(['continue', init.session_id]);
    expect(await start(['-p', 'Go on', ...args], 'ignore', folder).ended).toMatchObject({ status: 0 });
    expect(args).toEqual(['--resume', init.session_id]);
    expect(wordsOf(api.turns.at(-1))).toContain('The total is rounded now.');
  },
);
