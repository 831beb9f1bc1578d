import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { Transcript } from '../../support/transcript.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter } = KEYS;

test('in a short pane the lists get shorter, and every section stays', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n';
  for (let number = 0; number < 9; number++) box.plan(`plan-${number}`, '# Done\n- [x] Step\n');
  for (const name of ['a', 'b', 'c', 'd']) box.run(`checkpoint save ${name} --left-off here`);
  const app = await renderApp(box, '', { mode: 'pane', columns: 32, rows: 16 });
  expect(app.text).toMatch(/Memory[\s\S]*9\/200 lines[\s\S]*Plan[\s\S]*Checkpoints \(4\)[\s\S]*Findings \(\d+\)/);
  expect(app.text).toMatch(/─\n \S.*\n(.*\n)* enter open {2}\? help {2}q quit$/);
});

test('Enter opens the full screen, and q comes back', async () => {
  const app = await renderApp(new Sandbox(), '', { mode: 'pane' });
  await app.press('?', '╭ Keys');
  await app.press(`${enter}${enter}`, 'Workspace Status');
  await app.press('q', 'no MEMORY.md yet');
});

test('each running session shows the step of the plan that it works on', async () => {
  const box = new Sandbox();
  const plans = { cart: '# Cart\n- [x] Sum\n- [ ] Round to cents\n', mail: '# Mail\n- [ ] Draft the receipt\n' };
  const pids = [process.pid, process.ppid];
  for (const [name, text] of Object.entries(plans)) {
    const path = box.plan(name, text);
    new Transcript(box, name).user(`Work on the ${name}`).tool('Read', { file_path: path }).edit('a.ts').hook('stop');
    box.write(`~/.claude/sessions/${pids.pop()}.json`, { sessionId: name, cwd: box.root, name, status: 'busy' });
  }
  const steps = () => Object.fromEntries(box.json('status').running.map(({ name, step }) => [name, step]));
  expect(steps()).toEqual({ cart: 'Round to cents', mail: 'Draft the receipt' });

  const app = await renderApp(box, '', { mode: 'pane', columns: 40 });
  for (const step of Object.values(steps())) expect(app.text.split(step)).toHaveLength(2);
  app.resize(120, 40);
  await app.press(enter, /cart working.*step: Round to cents/);
  expect(app.text).toMatch(/mail working.*step: Draft the receipt/);
});

test('in a narrow pane the menu shows the names, and the help starts with keys that work there', async () => {
  const box = new Sandbox();
  new Transcript(box, 'one').user('Round the total').edit('a.ts');
  box.write(`~/.claude/sessions/${process.pid}.json`, { sessionId: 'one', cwd: box.root, name: 'fix-flaky-test' });
  const app = await renderApp(box, '', { mode: 'pane', columns: 32 });
  await app.press('o', /❯ Session fix-flaky-test.*\n. +anew, from its handoff/);
  await app.press(KEYS.esc, 'no MEMORY.md yet');
  await app.press('?', /Keys.*\n.General *.\n.o +Open Claude Code: continue,.\n. {3}or start new/);
});

test("s saves the branch and the files of the running session's own work tree", async () => {
  const box = new Sandbox();
  const tree = box.path('~/refunds');
  box.git('worktree', 'add', '-q', '-b', 'refunds', tree);
  box.write('~/refunds/refund.ts', 'export {};\n');
  new Transcript(box, 'one', { cwd: tree }).user('Add refunds').edit('~/refunds/refund.ts');
  box.write(`~/.claude/sessions/${process.pid}.json`, { sessionId: 'one', cwd: tree, name: 'refunds' });
  const app = await renderApp(box, '', { mode: 'pane' });
  await app.press('s', 'Checkpoint "refunds" saved');
  expect(box.run('checkpoint show refunds').stdout).toMatch(/Branch:.*refunds[\s\S]*Add refunds[\s\S]*refund\.ts/);
});
