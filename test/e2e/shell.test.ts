import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMMANDS } from '../../src/frontends/cli/commands/all-commands.ts';
import { testWith } from '../support/programs.ts';
import { BIN, bullets, Sandbox } from '../support/sandbox.ts';
import { Screen } from '../support/screen.ts';

function withCommand() {
  const box = new Sandbox({ git: false });
  fs.mkdirSync(box.path('~/bin'));
  fs.symlinkSync(BIN, box.path('~/bin/claude-ws'));
  box.env.PATH = `${box.path('~/bin')}:${box.env.PATH}`;
  return box;
}

describe.each([
  ['bash', ['--norc'], 'eval "$(claude-ws completion bash)"'],
  ['zsh', ['-f'], 'autoload compinit; compinit -u; eval "$(claude-ws completion zsh)"'],
  ['fish', ['--no-config'], 'claude-ws completion fish | source'],
])('%s', (shell, flags, load) => {
  testWith(shell)('completes commands, flags, choices, names and files', async () => {
    const box = withCommand();
    box.plan('2026-06-10-export', '- [ ] a\n');
    box.write('dump.json', '');
    const screen = new Screen(box, { command: [shell, ...flags], cols: 120 });
    await screen.press(`${load}; echo load''ed\r`, 'loaded');
    for (const [typed, completed] of [
      ['houseke', 'housekeep'],
      ['plan check ex', 'plan check export'],
      ['install --sco', 'install --scope'],
      ['install --scope l', 'install --scope local'],
      ['knowledge import du', 'knowledge import dump.json'],
    ]) {
      await screen.press(`claude-ws ${typed}\t`, `claude-ws ${completed}`);
      await screen.press('\u0015');
    }
  });
});

test('every command has an example of itself, which its help shows', () => {
  for (const { usage, example } of COMMANDS.flatMap((entry) => entry.commands ?? entry))
    expect(example).toContain(usage.replace(/ [<[].*/, ''));
  const box = new Sandbox({ git: false });
  for (const words of ['--help', 'plan --help', 'plan check --help', 'help plan new'])
    expect(box.run(words).stdout).toMatch(/\nExample:\n {2}claude-ws \w/);
});

test('a slip gets "did you mean", for a subcommand and a flag too', () => {
  const box = new Sandbox({ git: false });
  expect(
    ['plan lsit', 'housekeep --chek'].map((words) => /Did you mean (.*)\?/.exec(box.run(words).stderr)[1]),
  ).toEqual(['list', '--check']);
});

testWith('bash')('a closed pipe ends quietly, but output that does not fit on the disk is a failure', () => {
  const box = withCommand();
  box.memory = bullets(20_000);
  const inShell = (script) =>
    spawnSync('bash', ['-o', 'pipefail', '-c', script], { cwd: box.root, env: box.env, encoding: 'utf8' });
  expect(inShell('claude-ws memory show --json | head -1')).toMatchObject({ status: 0, stdout: '{\n', stderr: '' });
  expect(inShell('ulimit -f 1; claude-ws memory show > out')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Cannot write the output'),
  });
});
