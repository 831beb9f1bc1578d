import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connect, tryEdit } from '../support/mcp.ts';
import { PACKAGE_ROOT, Sandbox } from '../support/sandbox.ts';

const AGENT = { CLAUDECODE: '1', CLAUDE_CODE_SESSION_ID: 'one' };

async function gated(preset) {
  const box = new Sandbox();
  box.run(`gate init ${preset} --yes`);
  const { call } = await connect(box);
  const codeOf = (words, options = {}) => box.json(words, { env: AGENT, ...options }).error?.code ?? 'ok';
  return { box, call, codeOf };
}

test("the agent's knowledge commands need what the tools need, and the user's need nothing", async () => {
  const { box, call, codeOf } = await gated('covenant');
  const { id } = box.json('knowledge remember Queues');
  const reading = ['knowledge', 'knowledge rule list', 'code find cart'];
  const changing = ['knowledge export', 'knowledge rule add deploy --must-do Test', `knowledge forget ${id}`];
  expect(new Set([...reading, ...changing].map((words) => codeOf(words)))).toEqual(new Set(['COMMUNION_REQUIRED']));
  expect(codeOf('memory add Cents')).toBe('ok');
  await call('get_briefing');
  expect(reading.map((words) => codeOf(words))).toEqual(['ok', 'ok', 'ok']);
  expect(new Set(changing.map((words) => codeOf(words)))).toEqual(new Set(['COUNSEL_REQUIRED']));
  await call('context_check', { description: 'Queues' });
  expect(changing.map((words) => codeOf(words))).toEqual(['ok', 'ok', 'ok']);
});

test('memory waits for the recall and the mode, and a checkpoint does not', async () => {
  const { box, call, codeOf } = await gated('tinymem');
  box.run('memory add Cents');
  for (const words of ['memory add Euros', 'context add tax --text Net', 'undo'])
    expect(codeOf(words), words).toBe('RECALL_REQUIRED');
  expect((await call('memory_forget', { words: 'Cents' })).code).toBe('RECALL_REQUIRED');
  expect((await call('undo')).code).toBe('RECALL_REQUIRED');
  expect(codeOf('checkpoint save tax --next Rates')).toBe('ok');
  expect(codeOf('knowledge recall tax')).toBe('ok');
  expect(codeOf('memory add Euros')).toBe('MODE_REQUIRED');
  await call('memory_set_mode', { mode: 'GUARDED' });
  expect(codeOf('memory add Euros')).toBe('ok');
});

test('in PASSIVE mode the commands read, and change nothing', async () => {
  const { box, call, codeOf } = await gated('tinymem');
  box.run('memory add Cents');
  box.run('checkpoint save tax --next Rates');
  await call('memory_set_mode', { mode: 'PASSIVE' });
  const before = box.tree();
  const changing = [
    'init --yes',
    'plan new Tax',
    'tasks init',
    'install --yes',
    'memory sync ../remote',
    'verify true',
  ];
  for (const words of [...changing, 'memory edit', 'undo']) expect(codeOf(words), words).toBe('MODE_REQUIRED');
  box.run('checkpoint resume tax --clear --json', { env: AGENT });
  for (const words of ['housekeep', 'memory show', 'knowledge recent', 'memory add Euros --dry-run'])
    expect(codeOf(words), words).toBe('ok');
  expect((await call('housekeep')).findings).toBeDefined();
  expect(box.tree()).toEqual(before);
});

test('no command or tool reopens a task or removes the task file for the agent', async () => {
  const { box, call, codeOf } = await gated('tinymem');
  box.run('tasks init');
  expect(codeOf('undo')).toBe('TASKS_REQUIRED');
  box.write('tinyTasks.md', '# Tasks – Cart\n\n- [ ] Total\n');
  expect(codeOf('tasks check')).toBe('ok');
  expect([codeOf('tasks check 1 --uncheck'), codeOf('undo'), (await call('undo')).code]).toEqual(
    Array(3).fill('TASKS_REQUIRED'),
  );
  expect(tryEdit(box, 'a.ts')).toContain('Ask the user');
  expect(box.run('tasks check 1 --uncheck').status).toBe(0);
});

test('the agent cannot uninstall or reset while the gate is on, from any folder', async () => {
  const { box, codeOf } = await gated('minimal');
  box.run('install --yes');
  const elsewhere = { cwd: box.home, env: { ...AGENT, CLAUDE_PROJECT_DIR: box.root } };
  const codes = [codeOf('uninstall'), codeOf('uninstall -C ..'), codeOf('uninstall', elsewhere), codeOf('gate reset')];
  expect(codes).toEqual(Array(4).fill('refused'));
  box.run('gate off');
  expect(codeOf('uninstall')).toBe('ok');
});

test('a prompt for a change is reminded of the two calls only where edits need a token', () => {
  const box = new Sandbox();
  const reply = () => box.run('hook user-prompt-submit', { input: { cwd: box.root, prompt: 'Create a cart' } }).stdout;
  box.run('gate init covenant --yes');
  expect(reply()).toBe('');
  box.run('gate init minimal --yes');
  expect(reply()).toMatch(/verify_protocol_compliance.*authorize_file_operation/);
});

test('no command writes past the gate', () => {
  const folder = join(PACKAGE_ROOT, 'src/frontends/cli/commands');
  const commits = (name) => /\bcommitEdit\b/.test(readFileSync(join(folder, name), 'utf8'));
  expect(readdirSync(folder).filter(commits)).toEqual([]);
});
