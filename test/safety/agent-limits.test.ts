import { expect, test } from 'vitest';
import { connect, tryEdit } from '../support/mcp.ts';
import { Sandbox } from '../support/sandbox.ts';

const AS_AGENT = { env: { CLAUDECODE: '1' } };
const REFUSED = { status: 1, stderr: expect.stringContaining('Only the user may') };
const allowed = (box) => box.json('config get commands.allowed').value;

test('the agent can set and unset any setting but commands.*', () => {
  const box = new Sandbox();
  box.run('config set commands.timeoutSeconds 5');
  const before = box.tree();
  for (const words of ['set commands.allowed deploy', 'set COMMANDS.REPAIR deploy', 'unset commands.timeoutSeconds']) {
    expect(box.run(`config ${words}`, AS_AGENT)).toMatchObject(REFUSED);
  }
  expect(box.tree()).toEqual(before);
  expect(box.run('config set plans.staleDays 3', AS_AGENT).status).toBe(0);
});

test('the agent cannot allow itself a command with --set', () => {
  const box = new Sandbox();
  const args = ['verify', 'touch ran', '--set', 'commands.allowed=touch ran'];
  expect(box.run(args, AS_AGENT)).toMatchObject(REFUSED);
  expect(box.has('ran')).toBe(false);
});

test('the agent cannot slip in a command of its own as the repair', () => {
  const box = new Sandbox();
  box.run('config set commands.allowed false');
  expect(box.run(['verify', 'false', '--repair', 'touch ran'], AS_AGENT).stderr).toContain('do not list it');
  expect(box.has('ran')).toBe(false);
});

test('the agent cannot bring a command back by undo, or by undoing an undo', async () => {
  const box = new Sandbox();
  box.run('config set commands.allowed deploy');
  box.run('config unset commands.allowed');
  expect(box.run('undo', AS_AGENT)).toMatchObject(REFUSED);
  const elsewhere = { env: { ...AS_AGENT.env, XDG_CONFIG_HOME: box.path('~/elsewhere') } };
  expect(box.run('undo', elsewhere)).toMatchObject(REFUSED);
  const { call } = await connect(box);
  expect(await call('undo')).toMatchObject({ isError: true, code: 'refused' });
  expect(allowed(box)).toEqual([]);

  box.run('config set commands.allowed publish');
  const { changeId } = box.json('undo');
  expect(box.run(`undo ${changeId}`, AS_AGENT)).toMatchObject(REFUSED);
  expect(allowed(box)).toEqual([]);
});

test('when the agent undoes another setting, commands.* stays as the user last left it', () => {
  const box = new Sandbox();
  box.run('config set commands.allowed deploy');
  const { changeId } = box.json('config set plans.staleDays 3');
  box.run('config unset commands.allowed');
  expect(box.run(`undo ${changeId}`, AS_AGENT).status).toBe(0);
  expect(box.json('config list')).toMatchObject({ 'plans.staleDays': 10, 'commands.allowed': [] });
});

test('the agent cannot undo the change that switched the gate on', async () => {
  const box = new Sandbox();
  box.run('gate init minimal --yes');
  expect(box.run('undo', AS_AGENT)).toMatchObject(REFUSED);
  const { call } = await connect(box);
  expect(await call('undo')).toMatchObject({ isError: true, code: 'refused' });
  expect(box.has('.claude/gate.json')).toBe(true);

  box.run('gate off');
  box.run('gate on');
  expect(box.run('undo', AS_AGENT)).toMatchObject(REFUSED);
  expect(box.run('undo').status).toBe(0);
});

test("with the gate on, the agent's own tools cannot edit the user's settings or our state", () => {
  const box = new Sandbox();
  box.write('.claude/gate.json', { version: 1, checks: [] });
  expect(tryEdit(box, 'src/cart.ts')).toBe('');
  for (const file of ['~/.config/claude-ws/config.json', '~/.local/state/claude-ws/signing-key.json']) {
    expect(tryEdit(box, file)).toContain('POLICY');
  }
});

test('a tool takes no path inside .git', async () => {
  const box = new Sandbox();
  box.write('.git/notes.md', '# Remote\n\nThe address holds a password.\n');
  const { call } = await connect(box);
  expect(await call('ingest_doc', { topic: 'git', path: '.git/notes.md' })).toMatchObject({
    code: 'outside-workspace',
  });
});

test('the upkeep tools change nothing until dry_run is false', async () => {
  const box = new Sandbox();
  const { call } = await connect(box);
  const record = { category: 'learning', content: 'The cart is cached', created_at: '2020-01-01T00:00:00Z' };
  await call('import_data', { data: { version: '1.0', memories: [{ id: 1, ...record }], rules: [] } });
  const before = box.tree();
  expect(await call('prune_memories')).toMatchObject({ dry_run: true });
  expect(box.tree()).toEqual(before);
  await call('prune_memories', { dry_run: false });
  expect(box.tree()).not.toEqual(before);
});
