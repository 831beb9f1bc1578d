import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { withClient } from './client.ts';
import { call, ownTool, planFileOf, refuse, say, wordsOf } from './mock-api.ts';

const PLAN = '# Gift cards\n\n- [ ] Sell a card\n- [ ] Redeem it\n';
const IN_PLAN_MODE = ['--permission-mode', 'plan'];
const OPENING = /first reply|continue previous work or start new/i;

const proposePlan = () => [
  (request) => call('Write', { file_path: planFileOf(request), content: PLAN }),
  call('ExitPlanMode'),
];
const planTitles = (box) => box.json('status').plans.map(({ title }) => title);

describe('plan mode', () => {
  test('the tools read, and do not write', async () => {
    const { box, api, converse } = await withClient();
    box.plan('export', '# Export\n- [ ] Write the rows\n');
    api.steps.push(ownTool('plan_show', { plan: 'export' }), ownTool('plan_new', { title: 'Sneak' }));
    await converse('Look around', { flags: IN_PLAN_MODE });
    expect(api.results[0]).toContain('Write the rows');
    expect([api.failures.length, planTitles(box)]).toEqual([1, ['Export']]);
  });

  test("an approved plan outlives the client's own file, and a rejected one never shows", async () => {
    const { box, api, converse } = await withClient();
    api.steps.push(...proposePlan());
    await converse('Plan gift cards', { flags: IN_PLAN_MODE });
    expect(planTitles(box)).toEqual([]);

    api.steps.push(...proposePlan());
    await converse('Plan gift cards', { flags: IN_PLAN_MODE, approve: ['ExitPlanMode'] });
    rmSync(box.path('~/.claude/plans'), { recursive: true });
    expect(planTitles(box)).toEqual(['Gift cards']);
    expect(box.git('status', '--porcelain', '--ignored')).toBe('');
  });

  test('so does one that is approved with "clear context"', async () => {
    const { box, api, terminal } = await withClient();
    const settings = JSON.parse(box.read('~/.claude/settings.json'));
    box.write('~/.claude/settings.json', { ...settings, showClearContextOnPlanAccept: true });
    api.steps.push(...proposePlan(), say('Starting on it.'));
    const session = terminal('Plan gift cards', ...IN_PLAN_MODE);
    await session.shows(/1\. Yes, clear context/);
    await session.press('Enter');
    await session.shows('Starting on it.');
    await expect.poll(() => planTitles(box), { timeout: 20_000 }).toEqual(['Gift cards']);
  });
});

test('the tools follow the agent into a worktree and back', async () => {
  const { box, api, converse } = await withClient();
  box.git('worktree', 'add', '-q', '.worktrees/refunds');
  api.steps.push(
    call('EnterWorktree', { name: 'vouchers' }),
    ownTool('plan_new', { title: 'Inside', steps: ['One'] }),
    call('ExitWorktree', { action: 'keep' }),
    ownTool('plan_new', { title: 'Outside', steps: ['One'] }),
    call('Bash', { command: 'cd .worktrees/refunds' }),
    ownTool('workspace_status'),
  );
  await converse('Work in two places', { approve: ['EnterWorktree', 'ExitWorktree', 'Bash'] });
  const inside = box.json('status', { cwd: box.path('.claude/worktrees/vouchers') }).plans;
  expect([planTitles(box), inside.map(({ title }) => title)]).toEqual([['Outside'], ['Inside']]);
  expect(api.results.at(-1)).toContain('Git: refunds');
});

describe('the order to open with the status', () => {
  test('reaches neither a script nor its subagent', async () => {
    const { box, api, converse } = await withClient();
    box.plan('export', '# Export\n- [ ] Write the rows\n');
    const task = { subagent_type: 'general-purpose', description: 'Count', prompt: 'Count the files.' };
    api.steps.push(call('Agent', { ...task, run_in_background: false }));
    await converse('Reply with JSON only.');
    const [script, subagent] = api.turns.map(wordsOf);
    expect([script.includes('Write the rows'), subagent.includes(task.prompt)]).toEqual([true, true]);
    expect(script + subagent).not.toMatch(OPENING);
  });

  test('reaches a person who starts work, but not again after a compaction', async () => {
    const { box, api, terminal } = await withClient();
    box.plan('export', '# Export\n- [ ] Write the rows\n');
    const look = call('Read', { file_path: box.write('notes.txt', 'notes') });
    api.steps.push(look, look, refuse('prompt is too long: 1200000 tokens > 1000000 maximum'), say('Carrying on.'));
    await terminal('Go on').shows('Carrying on.');
    expect(wordsOf(api.turns[0])).toMatch(OPENING);
    expect(api.compactions).toHaveLength(1);
    expect(wordsOf(api.turns.at(-1))).toContain('Write the rows');
    expect(wordsOf(api.turns.at(-1))).not.toMatch(OPENING);
  });

  test('does not reach a resumed session', async () => {
    const { box, api, converse, terminal } = await withClient();
    box.plan('export', '# Export\n- [ ] Write the rows\n');
    const { init } = await converse('Start the export');
    api.steps.push(say('Back again.'));
    await terminal('Now the rows', '--resume', init.session_id).shows('Back again.');
    expect(wordsOf(api.turns.at(-1))).toContain('Write the rows');
    expect(wordsOf(api.turns.at(-1))).not.toMatch(OPENING);
  });
});

test.each([
  ['deferred', 4000, {}],
  ['listed in full', 13_000, { ENABLE_TOOL_SEARCH: 'false' }],
])('with tools %s, an empty project adds at most %i characters to a session', async (_, limit, variables) => {
  const sizeOfFirstRequest = async (installs) => {
    const { api, env, converse } = await withClient({ installs });
    Object.assign(env, { ENABLE_TOOL_SEARCH: 'true' }, variables);
    await converse('Hello');
    const [request] = api.turns;
    return wordsOf(request).length + JSON.stringify(request.tools.filter((tool) => !tool.defer_loading)).length;
  };
  const added = (await sizeOfFirstRequest(true)) - (await sizeOfFirstRequest(false));
  expect(added).toBeGreaterThan(500);
  expect(added).toBeLessThanOrEqual(limit);
});
