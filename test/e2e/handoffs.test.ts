import { chmodSync, mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withLock } from '../../src/platform/changes/lock.ts';
import { bullets, daysAgo, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const LAST = '.claude/sessions/last-session.md';

function withSessions() {
  const box = new Sandbox();
  mkdirSync(box.path('.claude/sessions'), { recursive: true });
  box.write('.git/info/exclude', '.claude/sessions/\n');
  return box;
}

const contextOf = (stdout) => JSON.parse(stdout).hookSpecificOutput.additionalContext;

test('a handoff makes the state continuing, until the conversation goes on without one', () => {
  const box = new Sandbox();
  const session = new Transcript(box).user('Add a total').edit('a.ts');
  expect(box.json('status').state).toBe('recovered');
  const before = box.tree();
  expect(session.hook('stop', { last_assistant_message: 'Next: test it' })).toBe('');
  expect(box.tree()).toEqual(before);
  session.reply('Next: test it').record({ type: 'cost-state' });
  expect(box.json('status')).toMatchObject({ state: 'continuing', lastSession: { nextSteps: ['test it'] } });
  session.user('Now add tax');
  expect(box.json('status')).toMatchObject({ state: 'recovered', lastSession: { task: 'Now add tax' } });
  expect(box.json('session show').files).toEqual(['a.ts']);
});

test('parallel sessions keep a handoff each, the newest is shared, and none is on the undo stack', async () => {
  const box = withSessions();
  const sessions = [1, 2, 3, 4, 5, 6].map((n) => new Transcript(box, `s${n}`, { minutesAgo: n }).user(`Task ${n}`));
  await Promise.all(
    sessions.map(({ id, path }) => box.start(['hook', 'stop'], { input: { session_id: id, transcript_path: path } })),
  );
  for (const session of sessions.slice(0, 2)) session.hook('session-end');
  new Transcript(box, 'empty', { minutesAgo: 0 }).user('<command-name>/exit</command-name>').hook('session-end');
  expect(box.json('session list').sessions.map(({ task, source }) => `${task} ${source}`)).toEqual(
    sessions.map((_, n) => `Task ${n + 1} handoff`),
  );
  expect(box.read(LAST)).toContain('## Current Task\nTask 1\n');
  expect(box.run('undo').stderr).toContain('nothing to undo');
});

test('what was written is left alone in its session, and kept below the handoff of a later one', () => {
  const box = withSessions();
  const session = new Transcript(box).user('Add a total').edit('a.ts');
  const written = '## Current Task\nTotals in cents\n\n## Key Decisions\n- No floats\n';
  box.write(LAST, written, new Date(session.time));
  session.reply('Saved.').hook('session-end');
  expect(box.read(LAST)).toBe(written);
  expect(box.json('session show')).toMatchObject({
    task: 'Totals in cents',
    decisions: ['No floats'],
    files: ['a.ts'],
  });

  const later = new Transcript(box, 'two', { minutesAgo: 10 }).user('Explain the tax').reply('It is 20%.');
  later.hook('stop');
  expect(box.read(LAST)).toBe(written);
  later.user('Add the tax').edit('tax.ts').hook('stop');
  later.edit('more.ts').hook('stop');
  expect(box.read(LAST)).toMatch(/Add the tax[\s\S]*more.ts/);
  expect(box.read(LAST).split('<!-- claude-ws:end -->\n\n')).toEqual([expect.any(String), written]);

  const edited = box.read(LAST).replace('Not recorded', 'My own words');
  box.write(LAST, edited);
  later.edit('last.ts').hook('stop');
  expect(box.read(LAST)).toBe(edited);
});

test('session save and checkpoint save fill themselves from the session', () => {
  const box = withSessions();
  const session = new Transcript(box).user('Add a total').edit('a.ts').bash('make', 'Exit code 2\nno rule');
  session.tool('Read', { file_path: box.plan('cart', '- [ ] Round\n') });
  const env = { CLAUDE_CODE_SESSION_ID: 'one' };
  box.run(['session', 'save', '--decision', 'Cents, as floats drift', '--progress', '60'], { env });
  session.hook('stop');
  expect(box.read(LAST)).toMatch(/Add a total[\s\S]*60%[\s\S]*Cents, as floats drift[\s\S]*Round[\s\S]*a.ts/);
  box.run('checkpoint save', { env });
  expect(box.read('memory:checkpoint-main.md')).toMatch(/cart.md[\s\S]*Left Off\nAdd a total[\s\S]*- `make` — no rule/);
});

test('recover lists the decisions that memory lacks, and adds the chosen ones', () => {
  const box = new Sandbox();
  box.memory = '# Shop\n- Prices are in cents, because floats drift\n';
  new Transcript(box)
    .user('Never deploy on Fridays.')
    .reply('We decided prices are in cents because floats drift. I chose Postgres for search.');
  expect(box.run('session recover').stdout).toMatch(/^Source: the transcript[\s\S]*1. Never deploy.*\n {2}2. I chose/);
  box.run('session recover --add 2');
  expect(box.memory).toContain('## Decisions\n- I chose Postgres for search.\n');
  expect(box.json('session recover').missingDecisions).toEqual(['Never deploy on Fridays.']);
});

test('an old session brings a warning with the commits and manifests since', () => {
  const box = new Sandbox();
  box.write(LAST, '## Current Task\nOld work\n', daysAgo(9));
  box.write('package.json', '{}');
  box.git('add', 'package.json');
  box.git('commit', '-qm', 'Add a dependency');
  expect(box.run('status').stdout).toMatch(/⚠ The last session was 9 days ago.*2 commits since.*package.json/);
});

test('after compaction the model gets the next step, the handoff and what failed, but no finished plan', () => {
  const box = new Sandbox();
  box.plan('export', '- [x] JSON\n- [ ] Write CSV\n');
  box.run(['checkpoint', 'save', '--left-off', 'x', '--failed', 'Buffering — out of memory']);
  const session = new Transcript(box).user('Add the CSV').bash('make', 'Exit code 2\nno rule');
  session.tool('Read', { file_path: box.plan('login', '- [x] Form\n') });
  expect(session.hook('pre-compact')).toMatch(/^Keep in the summary[\s\S]*next step: Write CSV/);
  const context = contextOf(session.hook('session-start', { source: 'compact' }));
  expect(context).toMatch(
    /Next step: Write CSV[\s\S]*Task: Add the CSV[\s\S]*`make`[\s\S]*Previously failed: Buffering/,
  );
  expect(context).not.toContain('login');
});

test('the user is told once that memory is over its limit, and --auto compresses it at the next start', () => {
  const box = new Sandbox();
  const session = new Transcript(box).user('Take notes');
  box.memory = bullets(205);
  expect(JSON.parse(session.hook('stop')).systemMessage).toContain('will not load the last 5 lines');
  expect(session.hook('stop')).toBe('');
  expect(JSON.parse(session.hook('session-start --auto')).systemMessage).toMatch(
    /tidied up[\s\S]*Compressed MEMORY.md/,
  );
  box.run('undo');
  expect(box.memory).toBe(bullets(205));
});

test('with a held lock, a git that hangs and stdin left open, every hook still exits with 0', async () => {
  const box = withSessions();
  const { id, path } = new Transcript(box).user('Add a total');
  chmodSync(box.write('~/bin/git', '#!/bin/sh\nexec sleep 600\n'), 0o755);
  const env = { PATH: `${box.path('~/bin')}:${box.env.PATH}` };
  const hooks = [['session-start'], ['session-start', '--auto'], ['stop'], ['pre-compact'], ['session-end']];
  const runs = await withLock(box.path('~/.local/state/claude-ws'), 0, () =>
    Promise.all(
      hooks.flatMap((hook) =>
        [undefined, { session_id: id, transcript_path: path }].map((input) =>
          box.start(['hook', ...hook], { input, env }),
        ),
      ),
    ),
  );
  expect(runs.map(({ status }) => status)).toEqual(runs.map(() => 0));
  expect(runs[0].stdout).toContain('main, status unknown');
  expect(box.json('status').lastSession.source).toBe('handoff');
});

test('a handoff saved outside any session is listed once', () => {
  const box = new Sandbox();
  box.run('init --yes');
  box.run('session save --task Export');
  expect(box.json('session list').sessions).toMatchObject([{ task: 'Export' }]);
});
