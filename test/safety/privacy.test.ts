import { readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bullets, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const TOKEN = `ghp_${'a1B2'.repeat(9)}`;

function pathsUnder(folder) {
  return [folder, ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name))];
}

test('no other user can read our state, our caches or the settings', () => {
  const box = new Sandbox();
  box.write('.claude/gate.json', { version: 1, checks: [] });
  box.memory = `# Memory\n${bullets(190)}`;
  const session = new Transcript(box).user('Add a total').edit('a.ts');
  session.hook('post-tool-use', { tool_name: 'Bash', tool_input: { command: 'ls' } });
  session.hook('stop');
  box.run('config set plans.staleDays 3');
  const paths = ['~/.local/state/claude-ws', '~/.cache/claude-ws'].flatMap((folder) => pathsUnder(box.path(folder)));
  expect(paths.join('\n')).toMatch(/handoffs.*\.json$/m);
  // Node chooses the modes inside its compile cache, whose own folder is closed.
  const ours = [...paths, box.path('~/.config/claude-ws/config.json')].filter((path) => !/compile-cache\//.test(path));
  expect(ours.filter((path) => statSync(path).mode & 0o077)).toEqual([]);
});

test('a symlink into .git is neither read nor written through', () => {
  const box = new Sandbox();
  const text = '# Secret remote\n\n- [ ] One\n';
  box.plan('real', '# Real\n\n- [ ] One\n');
  symlinkSync(box.write('.git/secret.md', text), box.path('.claude/plans/active/link.md'));
  const { stdout, stderr } = box.run('plan list');
  expect(stdout).not.toContain('Secret remote');
  expect(stdout + stderr).toContain('was not followed');
  box.run('plan check link');
  expect(box.read('.git/secret.md')).toBe(text);
});

test("a project's file can neither name a command nor shorten the history", () => {
  const box = new Sandbox();
  const before = box.json('config list');
  const commands = { allowed: ['deploy'], repair: 'deploy', timeoutSeconds: 9 };
  box.write('.claude/ws.json', { commands, history: { keepDays: 1 }, files: { followSymlinks: true } });
  expect(box.json('config list')).toEqual(before);
});

test("a token in a command stays out of the gate's log", () => {
  const box = new Sandbox();
  box.write('.claude/gate.json', { version: 1, checks: [] });
  box.run('hook post-tool-use', { input: { tool_name: 'Bash', tool_input: { command: `deploy --key ${TOKEN}` } } });
  const files = pathsUnder(box.path('~/.local/state')).filter((path) => statSync(path).isFile());
  const stored = files.map((path) => box.read(path)).join('\n');
  expect(stored).toContain('deploy --key');
  expect(stored).not.toContain(TOKEN);
});

test("a token in a check's output or in a repair's diff stays out of the report", () => {
  const box = new Sandbox();
  box.write('~/token', `${TOKEN}\n`);
  box.write('settings.txt', 'empty\n');
  box.git('add', '.');
  box.git('commit', '-m', 'Add settings');
  const repair = ['--repair', 'cat ~/token > settings.txt', '--max-iterations', '2'];
  const result = box.json(['verify', 'echo Using; cat ~/token; false', ...repair]);
  expect(result).toMatchObject({
    output: expect.stringContaining('Using'),
    final_diff: expect.stringContaining('-empty'),
  });
  expect(JSON.stringify(result)).not.toContain(TOKEN);
});

test('a token in a conversation stays out of the search results', () => {
  const box = new Sandbox();
  new Transcript(box).user(`Deploy the shop with ${TOKEN}`);
  const { stdout } = box.run('session search deploy');
  expect(stdout).toContain('Deploy the shop');
  expect(stdout).not.toContain(TOKEN);
});
