import { mkdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const LAST = '.claude/sessions/last-session.md';
const DAY = 24 * 60;
const [HERE, NEIGHBOUR] = [String(process.pid), String(process.ppid)];

function withSessions() {
  const box = new Sandbox();
  mkdirSync(box.path('.claude/sessions'), { recursive: true });
  box.write('.git/info/exclude', '.claude/sessions/\n');
  return box;
}

const work = (box, name, minutesAgo, options = {}) =>
  new Transcript(box, name, { minutesAgo, ...options })
    .user(`Build the ${name} page`)
    .edit(`${name}.ts`)
    .reply(`Done.\n\nNext: test the ${name} page`);

function start(box, id = 'new', source = 'startup', env = {}) {
  const { stdout } = box.run('hook session-start', { input: { session_id: id, source }, env });
  const { systemMessage, hookSpecificOutput } = JSON.parse(stdout);
  const model = hookSpecificOutput.additionalContext;
  return { user: systemMessage, model, task: /^- Task: (.*)/m.exec(model)?.[1] };
}

test.each([true, false])('a script, a scheduled run and a question never replace work (hooks: %s)', (hasHooks) => {
  const box = withSessions();
  const end = (session) => hasHooks && session.hook('session-end');
  end(new Transcript(box, 'ask', { minutesAgo: 50 }).user('Which port do we use?').reply('4000'));
  end(new Transcript(box, 'cron', { minutesAgo: 40 }).user('<scheduled-task name="a">Tidy</scheduled-task>').edit('a'));
  end(work(box, 'script', 30, { extra: { entrypoint: 'sdk-cli' } }));
  expect(start(box).task).toBe('Build the script page');
  end(work(box, 'cart', 90, { extra: { entrypoint: 'claude-vscode' } }));
  end(new Transcript(box, 'idle', { minutesAgo: 20 }).user('Pick up where we stopped').reply('Which part?'));
  end(new Transcript(box, 'ask-again', { minutesAgo: 10 }).user('Where is the logo?').reply('In assets.'));
  expect([start(box).task, box.json('session show').task]).toEqual(['Build the cart page', 'Build the cart page']);
  if (hasHooks) expect(box.read(LAST)).toContain('Build the cart page');
});

test.each([true, false])('"continue" keeps the task through several sessions (hooks: %s)', (hasHooks) => {
  const box = withSessions();
  const end = (session) => hasHooks && session.hook('session-end');
  end(work(box, 'cart', 90));
  end(new Transcript(box, 'two', { minutesAgo: 60 }).user('continue').edit('b.ts'));
  end(new Transcript(box, 'three', { minutesAgo: 30 }).user('Continue where we left off').edit('c.ts'));
  expect(box.json('session show')).toMatchObject({ sessionId: 'three', task: 'Build the cart page', files: ['c.ts'] });
  expect(box.json('session list').sessions.map(({ task }) => task)).toEqual(Array(3).fill('Build the cart page'));
  if (hasHooks) expect(box.read(LAST)).toMatch(/Build the cart page[\s\S]*c\.ts/);
});

test("/clear hands over the terminal's own work, also twice in a row and past a question", () => {
  const box = withSessions();
  const env = { CLAUDE_PID: HERE };
  const clear = (session, nextId) => {
    session.hook('session-end', { reason: 'clear' }, env);
    return start(box, nextId, 'clear', env);
  };
  const cart = work(box, 'cart', 90);
  work(box, 'login', 60).hook('session-end', { reason: 'clear' }, { CLAUDE_PID: NEIGHBOUR });
  expect(clear(cart, 'empty').task).toBe('Build the cart page');
  expect(box.json('session show', { env: { CLAUDE_CODE_SESSION_ID: 'empty' } }).sessionId).toBe('cart');
  expect(clear(new Transcript(box, 'empty'), 'ask').task).toBe('Build the cart page');
  const { task, model } = clear(new Transcript(box, 'ask', { minutesAgo: 20 }).user('Which port?').reply('4000'), 'on');
  expect([task, model]).toEqual(['Build the cart page', expect.stringContaining('Which port? Answer: 4000')]);
  new Transcript(box, 'on', { minutesAgo: 10 }).user('continue').edit('more.ts').hook('stop', {}, env);
  expect(box.json('session show')).toMatchObject({ sessionId: 'on', task: 'Build the cart page' });
});

test('a resumed or compacted session gets its own handoff', () => {
  const box = withSessions();
  work(box, 'cart', 90).hook('session-end');
  work(box, 'login', 60).hook('session-end');
  for (const source of ['resume', 'compact']) expect(start(box, 'cart', source).task).toBe('Build the cart page');
});

test('a new terminal is not handed running work, unless it was saved to be taken up', () => {
  const box = withSessions();
  work(box, 'login', 10).hook('stop');
  box.write(`~/.claude/sessions/${NEIGHBOUR}.json`, { sessionId: 'login' });
  expect([start(box).task, box.json('session show').sessionId]).toEqual([undefined, 'login']);
  work(box, 'cart', 90).hook('session-end');
  expect(start(box).task).toBe('Build the cart page');
  box.run('session save', { env: { CLAUDE_CODE_SESSION_ID: 'login' } });
  expect(start(box).task).toBe('Build the login page');
});

test('profiles do not mix, and a handoff that names no profile opens in each', () => {
  const box = withSessions();
  const env = { CLAUDE_CONFIG_DIR: box.path('~/.claude-work') };
  const cart = work(box, 'cart', 90);
  cart.hook('session-end');
  const path = cart.path.replace('.claude', '.claude-work').replace('cart.jsonl', 'login.jsonl');
  const login = work(box, 'login', 60, { path });
  login.hook('session-end', {}, env);
  for (const session of [cart, login]) rmSync(session.path);
  const seen = (env) => [
    start(box, 'new', 'startup', env).task,
    box.json('session list', { env }).sessions.map(({ sessionId }) => sessionId),
    [...new Set(box.json('session search page', { env }).results.map(({ sessionId }) => sessionId))].sort(),
  ];
  expect(seen({})).toEqual(['Build the cart page', ['cart'], ['cart']]);
  expect(seen(env)).toEqual(['Build the login page', ['login'], ['login']]);

  const stored = box.json('session show cart').path;
  box.write(stored, { ...JSON.parse(box.read(stored)), profile: undefined });
  expect(seen(env)).toEqual(['Build the login page', ['login', 'cart'], ['cart', 'login']]);
});

test('a handoff saved outside a session stays in its profile, and its search match can be shown', () => {
  const box = new Sandbox();
  box.run(['session', 'save', '--task', 'Migrate the walrus table']);
  const [{ command }] = box.json('session search walrus').results;
  expect(box.run(command.replace('claude-ws ', '')).stdout).toContain('Migrate the walrus table');
  expect(box.json('status', { env: { CLAUDE_CONFIG_DIR: box.path('~/.claude-work') } }).lastSession).toBeNull();
});

test('the user is told once that transcripts are about to go, at a start that a person sees', () => {
  const box = new Sandbox();
  work(box, 'cart', 20 * DAY);
  expect(start(box).user).not.toContain('cleanupPeriodDays');
  work(box, 'login', 26 * DAY);
  expect(start(box, 'new', 'startup', { CLAUDE_CODE_ENTRYPOINT: 'sdk-cli' }).user).not.toContain('cleanupPeriodDays');
  expect(start(box).user).toMatch(/after 30 days.* 1 near .*"cleanupPeriodDays": 3650 in ~\/\.claude\/settings\.json/);
  expect(start(box).user).not.toContain('cleanupPeriodDays');
  box.write('~/.claude/settings.json', { cleanupPeriodDays: 365 });
  expect(start(box).user).not.toContain('cleanupPeriodDays');
});
