import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';

const PASSWORD = ['Mar', 'ble7', 'Fin', 'ch-2z'].join('');
const NOTE = `Import the orders with mysql -u root -p${PASSWORD}`;

function work(box, prompt, cwd = box.root) {
  const record = (type, content) =>
    JSON.stringify({ type, cwd, uuid: type, timestamp: new Date().toISOString(), message: { role: type, content } });
  const edit = [{ type: 'tool_use', id: 't', name: 'Bash', input: { command: 'make' } }];
  const transcript = box.write('~/transcript.jsonl', `${record('user', prompt)}\n${record('assistant', edit)}\n`);
  box.run('hook stop', { cwd, input: { session_id: 's', cwd, transcript_path: transcript } });
}

function privateText(box) {
  const entries = fs.readdirSync(box.home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries
    .map(({ parentPath, name }) => `${parentPath}/${name}`)
    .filter((path) => /\/\.(local|cache)\//.test(path));
  return paths.map((path) => fs.readFileSync(path, 'latin1')).join('\n');
}

test('a secret is masked wherever a note is quoted, and the note stays exact', () => {
  const box = new Sandbox();
  box.write('HANDOFF.md', `# Handoff: orders\n\n## Next Steps\n- ${NOTE}\n`);
  const commands = [
    ['plan', 'new', 'Orders', '--step', NOTE, '--step', NOTE],
    ['plan', 'check', 'orders'],
    ['session', 'show'],
    ['memory', 'add', NOTE, '--dry-run'],
    ['memory', 'add', NOTE],
    ['checkpoint', 'save', '--left-off', NOTE, '--failed', NOTE],
    ['knowledge', 'remember', NOTE, '--kind', 'warning'],
    ['knowledge', 'recall', 'orders'],
    ['status', '--json'],
    ['session', 'save', '--task', NOTE],
    ['hook', 'session-start'],
    ['history'],
    ['history', '3'],
  ];
  const shown = commands.map((words) => box.run(words, { input: '{}' })).map(({ stdout, stderr }) => stdout + stderr);
  expect(shown.filter((text) => text.includes(PASSWORD))).toEqual([]);
  expect(shown.filter((text) => text.includes('-p[masked]')).length).toBeGreaterThan(8);
  expect(box.memory).toContain(NOTE);
});

test.each([
  ['ignored', (box) => box.write('.gitignore', '.claude/sessions/\n'), true],
  ['not ignored', () => {}, false],
  [
    'ignored but tracked',
    (box) => {
      box.write('.claude/sessions/last-session.md', '');
      box.git('add', '.');
      box.write('.gitignore', '.claude/sessions/\n');
    },
    false,
  ],
])('where last-session.md is %s, an automatic handoff is never committed', (_, arrange, isWritten) => {
  const box = new Sandbox();
  box.run('init --yes --no-gitignore');
  arrange(box);
  work(box, 'Draft the reply to the auditor');
  const path = '.claude/sessions/last-session.md';
  expect(box.has(path) && box.read(path).includes('auditor')).toBe(isWritten);
  expect(box.run('session show').stdout).toContain('auditor');
});

test("purge deletes one project's private state, a removed worktree's too, and only for the user", () => {
  const box = new Sandbox();
  const [side, other] = [box.path('~/side'), box.path('~/other')];
  box.git('worktree', 'add', '-q', side);
  box.git('init', '-q', other);
  box.run(['memory', 'add', 'The walrus importer is slow']);
  box.write('~/side/PLAN.md', '# Walrus\n- [ ] Port the walrus importer\n');
  work(box, 'Port the walrus importer', side);
  box.run('status', { cwd: side });
  box.git('worktree', 'remove', '--force', side);
  work(box, 'Port the heron theme', other);

  expect(box.run('purge').stdout).toMatch(/handoffs[\s\S]*journal/);
  expect(box.run('purge --yes', { env: { CLAUDECODE: '1' } }).status).toBe(1);
  expect(privateText(box)).toContain('walrus');
  box.run('purge --yes');
  expect(privateText(box)).not.toMatch(/walrus/i);
  expect([privateText(box).includes('heron'), box.memory.includes('walrus')]).toEqual([true, true]);
  box.run('purge --all --yes');
  expect(privateText(box)).not.toContain('heron');
});
