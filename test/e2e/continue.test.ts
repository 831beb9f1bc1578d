import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { listChoices } from '../../src/features/launch/choose-work.ts';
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

test('the launcher may begin with variables, and lie in the home folder', async () => {
  const box = new Sandbox();
  worked(box);
  chmodSync(box.write('~/start', '#!/bin/sh\necho "$MODEL $NOTES $*" > "$HOME/started"\n'), 0o755);
  box.run(['config', 'set', 'claude.command', 'MODEL="a b" NOTES=~/notes $HOME/start --verbose']);
  expect(box.run('continue --print').stdout).toMatch(/^MODEL='a b' NOTES=\S+ \S+start --verbose --resume one/);
  await new Screen(box, { args: ['continue'] }).exited;
  expect(box.read('~/started')).toBe(`a b ${box.path('~/notes')} --verbose --resume one\n`);
});

test('a checkpoint is continued in the worktree that has its branch', () => {
  const box = new Sandbox();
  const other = box.path('~/other');
  box.git('commit', '--allow-empty', '-m', 'First');
  box.git('worktree', 'add', '-b', 'export', other);
  box.run(['checkpoint', 'save', 'wip', '--left-off', 'Half done', '-C', other]);
  const { folder, args } = box.json('continue wip');
  expect([folder, args]).toEqual([other, [expect.not.stringContaining('git checkout')]]);
  box.git('worktree', 'remove', '--force', other);
  expect(box.json('continue wip')).toMatchObject({ folder: box.root, args: [expect.stringContaining('git checkout')] });
});

test.each(['~/other', '.claude/worktrees/other'])('a session in %s is still followed when that is removed', (path) => {
  const box = new Sandbox();
  const cwd = box.path(path);
  box.git('commit', '--allow-empty', '-m', 'First');
  box.git('worktree', 'add', '-b', 'export', cwd);
  new Transcript(box, 'one', { cwd }).user('Round the cart total').edit('cart.ts').hook('stop');
  box.write(`~/.claude/sessions/${process.pid}.json`, { sessionId: 'one', cwd, name: 'cart', status: 'waiting' });
  box.git('worktree', 'remove', '--force', cwd);
  expect(box.json('status').running).toMatchObject([{ name: 'cart', status: 'waiting' }]);
  expect(box.run('continue cart').stderr).toContain('claude-ws continue one --fresh');
  expect(box.json('continue one --fresh').args).toEqual([expect.stringContaining('Round the cart total')]);
  rmSync(box.path('~/.claude/sessions'), { recursive: true });
  expect(box.json('continue one')).toMatchObject({ folder: box.root, args: ['--resume', 'one'] });
});

test('a last session that is still running is offered once', () => {
  const box = new Sandbox();
  worked(box).hook('stop');
  box.write(`~/.claude/sessions/${process.pid}.json`, { sessionId: 'one', cwd: box.root, name: 'cart' });
  const status = box.json('status');
  expect(status.lastSession.sessionId).toBe('one');
  expect(listChoices(box.workspace(), status, status.running).map(({ label }) => label)).toEqual([
    'session cart (running)',
  ]);
});

test('a session whose folder is gone is resumed at the top, and says so', () => {
  const box = new Sandbox();
  box.write('api/a.ts', '');
  new Transcript(box, 'one', { cwd: box.path('api') }).user('Round the cart total').edit('cart.ts');
  rmSync(box.path('api'), { recursive: true });
  const { stdout, stderr } = box.run('continue --print');
  expect(stdout).toBe('claude --resume one\n');
  expect(stderr).toContain("The session's folder is gone");
});

testWith('tmux')('the screen is whole again after Claude Code is killed with the terminal in raw mode', async () => {
  const box = new Sandbox();
  worked(box);
  chmodSync(box.write('~/start', "#!/bin/sh\nstty raw\nprintf '\\033[?1000h'\nkill -9 $$\n"), 0o755);
  box.run('config set claude.command ~/start');
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', box.path('~/tmux'), '-f', '/dev/null', ...args], {
      env: box.env,
      encoding: 'utf8',
    });
  tmux('new-session', '-d', '-x', '100', '-y', '30', process.execPath, BIN, '-C', box.root);
  onTestFinished(() => void tmux('kill-server'));
  await expect.poll(() => tmux('capture-pane', '-p')).toContain('Continue previous work');
  tmux('send-keys', 'Enter');
  await expect.poll(() => tmux('capture-pane', '-p')).toMatch(/^╭ Workspace Status.*was killed \(SIGKILL\)/ms);
  expect(tmux('display', '-p', '#{mouse_any_flag}')).toBe('0\n');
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

test('a session that continue started keeps the task, and takes no rule from the quoted text', () => {
  const box = new Sandbox();
  new Transcript(box, 'first', { minutesAgo: 90 }).user('Round the “cart” total').edit('cart.ts').hook('stop');
  box.run(['checkpoint', 'save', 'wip', '--left-off', 'Refunds are half done\nNever round twice.']);
  box.plan('mail', '# Send the "paid" receipt\n- [ ] Never send twice\n');
  const promptOf = (name) => box.json(`continue ${name} --fresh`).args[0];
  const pasted = (text) => `<pasted_content id="1">${text.replace(/\s+/g, ' ')}</pasted_content>`;
  const starts = [
    [promptOf('first'), 'Round the "cart" total'],
    [promptOf('wip'), 'Refunds are half done'],
    [promptOf('mail'), 'Send the "paid" receipt'],
    [pasted(promptOf('wip')), 'Refunds are half done'],
    [`${pasted(promptOf('wip'))} Start with the tests`, 'Refunds are half done Start with the tests'],
  ];
  for (const [index, [prompt, task]] of starts.entries()) {
    new Transcript(box, `s${index}`, { minutesAgo: 60 - index }).user(prompt).edit('a.ts').hook('stop');
    expect(box.json('status').lastSession.task).toBe(task);
  }
  expect(box.json('memory suggest').suggestions).toEqual([]);

  // One that was closed again at once does not take the place of the work.
  new Transcript(box, 'idle', { minutesAgo: 5 }).user(promptOf('first')).reply('Reading it.').hook('stop');
  expect(box.json('status').lastSession.task).toMatch(/^Refunds/);
});
