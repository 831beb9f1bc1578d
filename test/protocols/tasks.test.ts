import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { connect } from '../support/mcp.ts';
import { Sandbox } from '../support/sandbox.ts';

test('work resumes at the first open subtask, and a parent waits for its children', () => {
  const box = new Sandbox();
  box.run('tasks init');
  expect(box.read('tinyTasks.md')).toMatch(/^# Tasks — NOT STARTED\n/);
  expect(box.run('tasks next').stdout).toContain('no tasks are defined');
  box.write('tinyTasks.md', '# Tasks – Cart\n\n- [ ] Totals\n  - [x] Sum\n  - [ ] Tax\n- [ ] Docs\n');
  expect(box.run('tasks init').status).toBe(1);
  expect(box.run('status').stdout).toMatch(/tinyTasks.md.*1\/4[\s\S]*Next step: Tax/);
  expect(box.run('tasks check totals').stderr).toContain('has open subtasks: Tax');
  box.run('tasks check');
  box.run('tasks check totals');
  expect(box.read('tinyTasks.md')).toBe('# Tasks – Cart\n\n- [x] Totals\n  - [x] Sum\n  - [x] Tax\n- [ ] Docs\n');
});

describe('the repair loop', () => {
  function broken() {
    const box = new Sandbox();
    box.write('total.txt', 'wrong\n');
    box.write('test/check.sh', 'grep right total.txt || { echo total is off; exit 1; }\n');
    box.git('add', '.');
    box.git('commit', '-qm', 'Total');
    return { box, verify: (...flags) => box.json(['verify', 'sh test/check.sh', '--task', 'Fix the total', ...flags]) };
  }

  test('a repair that fixes it is told the failure and what failed before', () => {
    const { box, verify } = broken();
    box.run(['knowledge', 'remember', 'Rounding the total twice', '--kind', 'failure']);
    const result = verify('--repair', 'cat > ~/report; echo right > total.txt', '--evidence', 'file_exists::total.txt');
    expect(result).toMatchObject({
      status: 'success',
      iterations: 2,
      evidence: [{ holds: true }],
      final_diff: expect.stringContaining('-wrong\n+right'),
    });
    expect(box.read('~/report')).toMatch(/Rounding the total twice[\s\S]*total is off/);
    expect(box.json('knowledge recent').results[0]).toMatchObject({ worked: true, outcome: 'success after 2 rounds' });
  });

  test('it fails after the last round, at once with no repair command, and while evidence does not hold', () => {
    const { verify } = broken();
    expect(verify('--repair', 'true', '--max-iterations', '3')).toMatchObject({ status: 'failed', iterations: 3 });
    expect(verify()).toMatchObject({ status: 'failed', iterations: 1 });
    expect(verify('--repair', 'echo right > total.txt', '--evidence', 'file_exists::nothing')).toMatchObject({
      status: 'failed',
      iterations: 5,
    });
  });

  test.each([
    'echo true > test/check.sh',
    'rm -r test',
    'touch test/new.sh',
    'echo true > test/check.sh; git commit -qam Hide',
  ])('a repair that oversteps is stopped and taken back: %s', (repair) => {
    const { box, verify } = broken();
    const check = box.read('test/check.sh');
    expect(verify('--repair', repair, '--forbid', 'test/')).toMatchObject({ status: 'aborted', iterations: 1 });
    expect([box.read('test/check.sh'), box.has('test/new.sh')]).toEqual([check, false]);
  });

  test('words after -- keep their quoting', () => {
    const { box } = broken();
    expect(box.run(['verify', '--', 'sh', '-c', 'exit 3'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('exit code 3'),
    });
  });

  test('a time-out ends the whole tree, and output is bounded', async () => {
    const { box } = broken();
    const command = 'while :; do echo >> beats; sleep 0.05; done & yes';
    const result = box.json(['verify', command, '--set', 'commands.timeoutSeconds=1']);
    expect(result.log[0]).toBe('Round 1: timed out');
    expect(result.output.length).toBeLessThan(9000);
    const beats = box.read('beats');
    await setTimeout(300);
    expect(box.read('beats')).toBe(beats);
  });

  test("an agent runs only what the user's own settings list", async () => {
    const { box } = broken();
    const { call } = await connect(box);
    const job = { task: 'Fix', command: 'sh test/check.sh' };
    box.write('.claude/ws.json', { commands: { allowed: [job.command], repair: 'touch ran' } });
    expect((await call('memory_ralph', job)).error).toContain('do not list it');
    box.run(['config', 'set', 'commands.allowed', JSON.stringify([job.command])]);
    expect(await call('memory_ralph', job)).toMatchObject({ status: 'failed', iterations: 1 });
    box.run(['config', 'set', 'commands.repair', 'echo right > total.txt']);
    expect([(await call('memory_ralph', job)).status, box.has('ran')]).toEqual(['success', false]);
  });
});
