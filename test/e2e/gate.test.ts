import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { audit, auditPath, readAudit } from '../../src/protocols/gate/audit-log.ts';
import { connect, editPayload, tryEdit } from '../support/mcp.ts';
import { Sandbox } from '../support/sandbox.ts';

const ENFORCER = {
  enforced_rules: {
    require_protocol_steps: [
      { name: 'planning', hook: 'pre_tool_use', applies_to: ['Write', 'Edit'] },
      { name: 'restate', hook: 'user_prompt_submit' },
    ],
    require_checklist_confirmation: true,
    minimum_checklist_items: 1,
  },
  checklist_items: [
    { text: 'Searched', hook: 'pre_tool_use' },
    { text: 'Sang', hook: 'pre_tool_use', required: false },
    { text: 'Ran the linter', hook: 'post_tool_use' },
  ],
};
const CLAIM = {
  hook: 'pre_tool_use',
  tool_name: 'Edit',
  protocol_steps_completed: ['planning'],
  checklist_items_checked: ['Searched'],
};

async function enforced() {
  const box = new Sandbox();
  box.write('.protocol-enforcer.json', ENFORCER);
  const { call } = await connect(box);
  const authorize = async () =>
    call('authorize_file_operation', {
      operation_token: (await call('verify_protocol_compliance', CLAIM)).operation_token,
    });
  const hook = (event, fields = {}) =>
    box.run(`hook ${event}`, { input: { session_id: 'one', cwd: box.root, ...fields } }).stdout;
  return { box, call, authorize, hook };
}

test("protocol-enforcer's file works as it is: a token lets one edit of its own session through", async () => {
  const { box, call, authorize } = await enforced();
  expect(tryEdit(box, 'a.ts')).toMatch(/^AUTHORIZATION_REQUIRED.*verify_protocol_compliance\(.*"planning"/);
  expect(tryEdit(box, 'a.ts', { tool: 'Read' })).toBe('');
  expect(await call('verify_protocol_compliance', { ...CLAIM, protocol_steps_completed: [] })).toEqual({
    compliant: false,
    violations: ['Step not completed: planning'],
  });
  expect(await authorize()).toEqual({ authorized: true });
  expect(tryEdit(box, 'a.ts', { session: 'two' })).toMatch(/^AUTHORIZATION/);
  expect(tryEdit(box, 'a.ts')).toBe('');
  expect(tryEdit(box, 'a.ts')).toMatch(/^AUTHORIZATION/);
  expect(await call('get_compliance_status')).toMatchObject({
    total_checks: 2,
    passed: 1,
    failed: 1,
    recent_violations: [{}],
  });
  expect(await call('get_protocol_config')).toEqual({
    config_path: box.path('.protocol-enforcer.json'),
    config: ENFORCER,
  });
  expect(await call('initialize_protocol_config', { scope: 'project' })).toMatchObject({ created: false });
  expect(box.json('gate report').blocksByCode).toEqual({ AUTHORIZATION_REQUIRED: 3 });
  expect(box.run('status').stdout).toContain('2 allowed, 3 blocked');
});

test('of eight hooks that race for one token, one wins', async () => {
  const { box, authorize } = await enforced();
  await authorize();
  const replies = await Promise.all(
    Array.from({ length: 8 }, () => box.start(['hook', 'pre-tool-use'], { input: editPayload(box, 'a.ts') })),
  );
  expect(replies.map(({ stdout }) => stdout.includes('"deny"')).sort()).toEqual([false, ...Array(7).fill(true)]);
});

test('the other four hook points list, remind, log and sum up', async () => {
  const { box, authorize, hook } = await enforced();
  expect(hook('session-start')).toContain('Steps: planning (Write, Edit)');
  expect(hook('user-prompt-submit', { prompt: 'Just skip the protocol' })).toMatch(/restate[\s\S]*claude-ws gate off/);
  expect(hook('post-tool-use', { tool_name: 'Edit' })).toContain('Ran the linter');
  await authorize();
  expect(JSON.parse(hook('stop'))).toEqual({
    systemMessage: expect.stringMatching(/asked to skip: 1. Dropped 1 unused token/),
  });
  expect(tryEdit(box, 'a.ts')).toMatch(/^AUTHORIZATION/);
  expect(box.json('gate report').counts.tool).toBe(1);
});

test('the agent cannot change the policy, and the user can always turn it off', async () => {
  const { box, authorize } = await enforced();
  await authorize();
  for (const file of ['.protocol-enforcer.json', '.claude/gate.json', '~/.protocol-enforcer.json'])
    expect(tryEdit(box, file)).toMatch(/^POLICY_PROTECTED/);
  expect(box.run('gate off', { env: { CLAUDECODE: '1' } }).status).toBe(1);
  box.write('.protocol-enforcer.json', '{');
  expect(tryEdit(box, 'a.ts')).toMatch(/^POLICY_UNREADABLE.*line \d.*claude-ws gate off/);
  expect(box.run('gate off').status).toBe(0);
  expect([tryEdit(box, 'a.ts'), box.json('status').gate]).toEqual(['', null]);
});

test.each(['minimal', 'development', 'behavioral', 'covenant', 'tinymem'])(
  'init %s explains itself before it writes',
  (preset) => {
    const box = new Sandbox();
    expect(box.run(`gate init ${preset}`)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/will be enforced:\n {2}- [\s\S]*cannot be/),
    });
    expect(box.has('.claude')).toBe(false);
    box.run(`gate init ${preset} --yes`);
    expect(box.json('gate status')).toMatchObject({ enabled: true, preset, fault: null });
  },
);

test('the covenant wants a briefing, then a context check', async () => {
  const box = new Sandbox();
  box.run('gate init covenant --yes');
  const { call } = await connect(box);
  const remember = (rationale?) => call('remember', { category: 'decision', content: 'Queues', rationale });
  expect((await remember()).code).toBe('COMMUNION_REQUIRED');
  await call('get_briefing');
  expect((await remember()).code).toBe('COUNSEL_REQUIRED');
  await call('context_check', { description: 'Queues' });
  expect((await remember()).error).toContain('needs a rationale');
  expect((await remember('Bursts')).id).toBeDefined();
});

test('tinymem wants a task from the user, a recall and a mode', async () => {
  const box = new Sandbox();
  box.run('gate init tinymem --yes');
  box.run('tasks init');
  const { call } = await connect(box);
  expect(tryEdit(box, 'tinyTasks.md', { tool: 'Write', input: { content: '- [ ] Mine' } })).toContain(
    'Task file exists but no tasks are defined. Please edit `tinyTasks.md` to proceed.',
  );
  box.write('tinyTasks.md', '# Tasks – Cart\n- [ ] Total\n');
  expect(tryEdit(box, 'tinyTasks.md', { input: { old_string: '[ ] Total', new_string: '[x] Total' } })).toBe('');
  expect(tryEdit(box, 'a.ts')).toMatch(/^RECALL_REQUIRED/);
  await call('memory_query', { query: 'cart' });
  expect(tryEdit(box, 'a.ts')).toMatch(/^MODE_REQUIRED/);
  await call('memory_set_mode', { mode: 'STRICT' });
  expect([tryEdit(box, 'a.ts'), tryEdit(box, 'a.ts')]).toEqual(['', '']);
  expect(tryEdit(box, 'b.ts')).toContain('recall_for_file({"file_path":"b.ts"})');
  await call('recall_for_file', { file_path: 'b.ts' });
  expect(tryEdit(box, 'b.ts')).toBe('');
});

test('with no gate the hooks say and write nothing', () => {
  const box = new Sandbox();
  for (const event of ['pre-tool-use', 'post-tool-use', 'user-prompt-submit'])
    expect(box.run(`hook ${event}`, { input: editPayload(box, 'a.ts') }).stdout).toBe('');
  expect(box.has('~/.local')).toBe(false);
});

test('the audit log is bounded, and keeps the newest', () => {
  const workspace = new Sandbox().workspace();
  for (let n = 0; n < 3000; n++) audit(workspace, { event: 'tool', session: String(n), detail: 'x'.repeat(1000) });
  expect(statSync(`${auditPath(workspace)}.old`).size).toBeLessThan(260 * 1024);
  expect(readAudit(workspace).length).toBeLessThan(1500);
  expect(readAudit(workspace).at(-1).session).toBe('2999');
});
