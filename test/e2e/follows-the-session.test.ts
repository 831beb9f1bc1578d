import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { connect } from '../support/mcp.ts';
import { Sandbox } from '../support/sandbox.ts';

const PLAN = '# Plan: Late fees\n\n1. Add the column\n2. Charge it\n';

function exitPlanMode(box, plan, { file = '~/.claude/plans/quiet-humming-fox.md', isApproved = true } = {}) {
  const filePath = box.write(file, plan);
  const call = { session_id: 's', cwd: box.root, tool_name: 'ExitPlanMode' };
  box.run('hook pre-tool-use', { input: { ...call, tool_input: { plan, planFilePath: filePath } } });
  if (isApproved)
    box.run('hook plan-approved', { input: { ...call, tool_input: {}, tool_response: { plan, filePath } } });
}

const opening = (box, source, env = {}) =>
  JSON.parse(box.run('hook session-start', { input: { session_id: 's', cwd: box.root, source }, env }).stdout);

test('an approved plan is kept privately without init, and a revision replaces it', () => {
  const box = new Sandbox();
  exitPlanMode(box, '# Rejected\n', { isApproved: false });
  exitPlanMode(box, PLAN);
  exitPlanMode(box, `${PLAN}3. Tell the customer\n`);
  fs.rmSync(box.path('~/.claude/plans'), { recursive: true });
  const { plans } = box.json('status');
  expect(plans).toMatchObject([{ title: 'Plan: Late fees', layout: 'plan-mode' }]);
  expect(box.read(plans[0].path)).toContain('Tell the customer');
  expect(box.git('status', '--porcelain', '--ignored')).toBe('');
  box.run('plan complete late-fees');
  expect(box.json('status').plans).toEqual([]);
});

test('after init it goes to active/, off the undo stack, unless it holds a secret', () => {
  const box = new Sandbox();
  box.run('init --yes');
  exitPlanMode(box, PLAN);
  exitPlanMode(box, `# Mailer\n\nSet MAILER_KEY=${['q7Lp', 'X2vN', '9dKw'].join('')}\n`);
  expect(box.json('status').plans.map(({ layout }) => layout)).toEqual(['claude-ws', 'plan-mode']);
  expect(box.run('undo --dry-run').stderr).not.toContain('approved plan');
});

test('with plansDirectory, a plan shows once it is approved, and is not copied', () => {
  const box = new Sandbox();
  box.write('.claude/settings.json', { plansDirectory: 'drafts' });
  exitPlanMode(box, PLAN, { file: 'drafts/fees.md', isApproved: false });
  expect(box.json('status').plans).toEqual([]);
  exitPlanMode(box, PLAN, { file: 'drafts/fees.md' });
  expect(box.json('status').plans).toMatchObject([{ name: 'drafts/fees.md' }]);
});

test('a plan approved with "clear context" is taken from the session that it opens', () => {
  const box = new Sandbox();
  const message = { role: 'user', content: `Implement the following plan:\n\n${PLAN}` };
  const transcript = box.write(
    '~/s.jsonl',
    `${JSON.stringify({ type: 'user', cwd: box.root, message, planContent: PLAN })}\n`,
  );
  for (const turn of [1, 2])
    box.run('hook stop', { input: { session_id: 's', cwd: box.root, transcript_path: transcript, turn } });
  expect(box.json('status').plans).toMatchObject([{ title: 'Plan: Late fees' }]);
});

test('only a person who is starting work gets the opening', () => {
  const box = new Sandbox();
  box.plan('fees', '# Fees\n- [ ] Charge\n');
  const told = (source, env?) => opening(box, source, env).hookSpecificOutput.additionalContext;
  expect(told('startup')).toMatch(/^Start your first reply[\s\S]*start new\?$/);
  for (const text of [
    told('resume'),
    told('fork'),
    told('compact'),
    told('startup', { CLAUDE_CODE_ENTRYPOINT: 'sdk-cli' }),
  ]) {
    expect(text).toContain('Next step: Charge');
    expect(text).not.toMatch(/first reply|start new/);
  }
});

test('a tool acts where the hook before it saw the agent, and outlives the worktree that it started in', async () => {
  const box = new Sandbox();
  const [first, second] = ['first', 'second'].map((name) => box.path(`~/${name}`));
  for (const folder of [first, second]) box.git('worktree', 'add', '-q', folder);
  box.env.CLAUDE_PROJECT_DIR = first;
  box.run('hook session-start', { input: { session_id: 's', cwd: first, source: 'startup' } });
  const { call } = await connect(box);
  const input = { cwd: second, tool_name: 'mcp__claude-ws__workspace_status', tool_use_id: 'call1' };
  expect(box.run('hook pre-tool-use', { input }).stdout).toBe('');
  expect((await call('workspace_status', {}, { 'claudecode/toolUseId': 'call1' })).text).toContain('Git: second');
  expect((await call('workspace_status')).text).toContain('Git: first');
  box.git('worktree', 'remove', first);
  expect((await call('workspace_status')).text).toContain('Git: main');
  const reply = box.run('hook session-start', { input: { session_id: 's', cwd: first, source: 'compact' } }).stdout;
  expect(reply).toContain('Git: main');
});

test('--tools auto lists a set once the project uses it or a setting asks', async () => {
  const box = new Sandbox();
  const listed = async () => (await connect(box, { args: ['--tools', 'auto'] })).toolNames();
  const samples = async () =>
    (await listed()).filter((name) => /^(remember|get_graph|find_code|memory_ralph)$/.test(name));
  expect(await samples()).toEqual(['remember']);
  box.run(['knowledge', 'remember', 'Fees are in cents']);
  box.run(['config', 'set', 'mcp.toolSets', 'code']);
  expect(await samples()).toEqual(['remember', 'get_graph', 'find_code']);
});

test('a tool that is marked read-only changes none of the files', async () => {
  const box = new Sandbox();
  box.run('init --yes');
  box.write('src/fees.ts', 'export function fees() {}\n');
  box.run(['checkpoint', 'save', 'fees', '--left-off', 'Charging']);
  box.run(['config', 'set', 'checkpoint.clearOnResume', 'true']);
  const { call, tools } = await connect(box);
  const readers = (await tools()).filter(({ annotations }) => annotations.readOnlyHint);
  const before = box.tree();
  for (const { name, inputSchema } of readers)
    await call(name, Object.fromEntries((inputSchema.required ?? []).map((key) => [key, 'fees'])));
  expect(readers.length).toBeGreaterThan(20);
  expect(box.tree()).toEqual(before);
});

test('an approved plan follows Claude into a worktree, and outlives the worktree that it was approved in', () => {
  const box = new Sandbox();
  const [first, second] = ['first', 'second'].map((name) => box.path(`~/${name}`));
  for (const folder of [first, second]) box.git('worktree', 'add', '-q', folder);
  for (const [cwd, title] of [
    [box.root, 'Gift cards'],
    [first, 'Refunds'],
  ]) {
    const tool_response = { plan: `# ${title}\n\n- [ ] Begin\n- [ ] End\n` };
    box.run('hook plan-approved', { input: { session_id: 's', cwd, tool_name: 'ExitPlanMode', tool_response } });
  }
  const titles = (cwd) =>
    box
      .json('status', { cwd })
      .plans.map(({ title }) => title)
      .sort();
  expect([box.root, first, second].map(titles)).toEqual([['Gift cards'], ['Gift cards', 'Refunds'], ['Gift cards']]);
  box.run('plan cancel gift-cards', { cwd: second });
  box.git('worktree', 'remove', first);
  expect([box.root, second].map(titles)).toEqual([['Refunds'], []]);
});
