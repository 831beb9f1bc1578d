import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { testWith } from '../support/programs.ts';
import { BIN, Sandbox } from '../support/sandbox.ts';
import { KEYS, openScreen, Screen } from '../support/screen.ts';
import { standIn } from '../support/stand-in.ts';
import { Transcript } from '../support/transcript.ts';

const worked = (box) => new Transcript(box).user('Round the cart total').edit('cart.ts');

test('a session is resumed, and a checkpoint is one argument', async () => {
  const box = new Sandbox();
  const starts = standIn(box);
  worked(box);
  expect(box.run('continue --print').stdout).toBe('claude --resume one\n');
  expect(box.json('continue --fresh').args).toEqual([expect.stringContaining('Round the cart total')]);
  box.run(['checkpoint', 'save', 'wip', '--left-off=-p $(touch made)']);
  await new Screen(box, { args: ['continue', 'wip'] }).exited;
  expect(starts()).toEqual([{ args: [expect.stringMatching(/^Continue[\s\S]*-p \$\(touch made\)/)], cwd: box.root }]);
});

test('only the user names the launcher, and a missing one shows the text', () => {
  const box = new Sandbox();
  worked(box);
  box.write('.claude/ws.json', { claude: { command: 'theirs' } });
  expect(box.run('config set claude.command mine', { env: { CLAUDECODE: '1' } }).status).toBe(1);
  expect(box.json('continue').program).toBe('claude');
  box.run('config set claude.command no-such-launcher');
  const { stdout, stderr } = box.run('continue');
  expect(stdout + stderr).toMatch(/Round the cart total[\s\S]*"no-such-launcher" was not found/);
});

test('the screen continues, starts new, and comes back each time', async () => {
  const box = new Sandbox();
  const starts = standIn(box);
  worked(box);
  const screen = await openScreen(box);
  await screen.press(KEYS.enter, 'Claude Code has ended');
  await screen.press(`ok${KEYS.enter}`);
  await expect.poll(() => starts().map(({ args }) => args)).toEqual([['--resume', 'one'], []]);
});

testWith('tmux')('the pane follows the session beside it, saves a checkpoint and pastes it unsent', async () => {
  const box = new Sandbox();
  const starts = standIn(box);
  const socket = box.path('~/tmux');
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', socket, '-f', '/dev/null', ...args], { env: box.env, encoding: 'utf8' });
  const pid = Number(tmux('new-session', '-dP', '-F', '#{pane_pid}', '-x', '140', '-y', '40', 'tee', box.path('~/in')));
  onTestFinished(() => void tmux('kill-server'));
  const record = (fields) =>
    box.write(`~/.claude/sessions/${pid}.json`, { sessionId: 'one', cwd: box.root, name: 'cart', ...fields });
  worked(box).record({ type: 'assistant', message: { content: [], usage: { input_tokens: 180_000 } } });
  record({ status: 'waiting', waitingFor: 'permission prompt' });
  expect(box.json('status').running).toMatchObject([{ name: 'cart', status: 'waiting', contextTokens: 180_000 }]);
  for (const form of ['--tmux', '--all']) expect(box.run(['status', form]).stdout).toContain('waiting: cart');

  tmux('split-window', '-h', '-l', '32', process.execPath, BIN, 'pane', '-C', box.root);
  const shows = (pane, wanted) => expect.poll(() => tmux('capture-pane', '-pJ', '-t', pane)).toMatch(wanted);
  await shows('%1', /cart +waiting\s+permission prompt\s+.* 90%.*Edit cart.ts\s+Nearly full/s);
  expect(box.run('continue', { env: { TMUX: `${socket},1,0` } }).stdout).toContain('Went to its pane');
  expect(tmux('display', '-p', '#{pane_id}')).toBe('%0\n');
  record({ status: 'idle' });
  await shows('%1', /cart +idle/);
  tmux('send-keys', '-t', '%1', 's', 'o', 'Enter');
  await shows('%0', /Continue from the checkpoint.*Round the cart total/);
  expect([box.read('~/in'), starts()]).toEqual(['', []]);
});

test('the status line shows the context, and counts wide characters as two columns', () => {
  const box = new Sandbox();
  box.plan('wide', '# 請求書の書き出し機能\n- [ ] CSV\n');
  const input = { context_window: { used_percentage: 42 } };
  expect(box.run('status --line', { input, env: { COLUMNS: '40' } }).stdout).toMatch(/^ctx 42% · mem none\n$/);
});
