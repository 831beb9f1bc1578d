import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { testWith } from '../support/programs.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

testWith('tmux')('pane --open splits the window once, keeps the focus, and stays live', async () => {
  const box = new Sandbox({ name: 'my #shop;' });
  const socket = box.path('~/tmux');
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', socket, '-f', '/dev/null', ...args], { env: box.env, encoding: 'utf8' });
  tmux('new-session', '-d', '-x', '140', '-y', '30', 'cat');
  onTestFinished(() => void tmux('kill-server'));
  box.memory = bullets(190);
  box.plan('export', '# Export\n- [x] JSON\n- [ ] Write CSV\n');
  box.run('checkpoint save wip --left-off here');

  const env = { TMUX: `${socket},1,0`, TMUX_PANE: '%0' };
  const { pane } = box.json('pane --open', { env });
  expect(box.json('pane --open', { env })).toMatchObject({ pane, reused: true });
  expect(tmux('list-panes', '-F', '#{pane_id} #{pane_active}')).toBe(`%0 1\n${pane} 0\n`);

  tmux('resize-pane', '-t', pane, '-x', '32');
  const shows = (wanted) => expect.poll(() => tmux('capture-pane', '-p', '-t', pane)).toMatch(wanted);
  await shows(
    /main +● 1 changed[\s\S]* 195\/200 lines[\s\S]*Export[\s\S]*1\/2\n Next: Write CSV[\s\S]*wip[\s\S]*Compress/,
  );
  box.run('plan check');
  await shows('Archive finished plan');
  tmux('send-keys', '-t', pane, 'q');
  await expect.poll(() => tmux('list-panes', '-F', '#{pane_id}')).toBe('%0\n');
});

test('outside tmux it says what to do', () => {
  expect(new Sandbox().run('pane --open')).toMatchObject({ status: 1, stderr: expect.stringContaining('Start tmux') });
});
