import { expect, test } from 'vitest';
import { findLastHandoff } from '../../src/features/sessions/last-session.ts';
import { pathsChangedBy } from '../../src/platform/claude/transcripts/shell-changes.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

function handoffOf(steps) {
  const box = new Sandbox();
  steps(new Transcript(box));
  return findLastHandoff(box.workspace());
}

test('the task outlasts a closing chore, and a pasted plan is known by its heading', () => {
  expect(handoffOf((s) => s.user('Add a total').edit('a.ts').user('commit and push')).task).toBe('Add a total');
  expect(handoffOf((s) => s.user('Implement the following plan:\n\n# Plan: Gift cards\n\nText'))).toMatchObject({
    task: 'Gift cards',
    decisions: ['Approved the plan: Gift cards'],
  });
});

test.each([
  [`${'A long account.\n'.repeat(400)}Shall I open a pull request?`, ['Shall I open a pull request?']],
  ['Gotowe. Czy mam wysłać zmiany?', ['Czy mam wysłać zmiany?']],
  ['Done:\n- Added the total\n\nAnything else?', []],
])('the next step is what the end of the last reply leaves open (%#)', (reply, steps) => {
  expect(handoffOf((s) => s.user('Add a total').edit('a.ts').reply(reply)).nextSteps).toEqual(steps);
});

test('answers and queued messages are decisions, and what was given up is told from slips', () => {
  const answers = { questions: [], answers: { 'Which store?': 'SQLite' } };
  const { decisions, failed } = handoffOf((s) =>
    s
      .user('Add a cache')
      .tool('AskUserQuestion', {}, 'ok', false, { toolUseResult: answers })
      .record({ type: 'queue-operation', operation: 'enqueue', content: 'leave the config as is' })
      .record({ type: 'queue-operation', operation: 'remove' })
      .bash('ls scr', 'Exit code 2\nNo such file')
      .bash('npm test -- cache', 'Exit code 1\n1 failing')
      .bash('npm test')
      .reply("File locks won't work on this share, so I'll use a lease instead."),
  );
  expect(decisions).toEqual(['Which store? → SQLite', 'leave the config as is']);
  expect(failed).toEqual(["File locks won't work on this share, so I'll use a lease instead."]);
});

test('a command is read for the files that it changes', () => {
  const command = `cd src && git mv a.ts lib/ && sed -i 's/a/b/' "b c.ts" 2>&1; rm $X\ncat > d.ts <<EOF\nrm e.ts\nEOF`;
  expect(pathsChangedBy(command, '/p')).toEqual(['/p/src/a.ts', '/p/src/lib/a.ts', '/p/src/b c.ts', '/p/src/d.ts']);
});

test("suggestions are the person's, are offered once, and go when added or dismissed", () => {
  const box = new Sandbox();
  const session = new Transcript(box).user('Add a total').edit('a.ts').user('Always use pnpm here.');
  session.user('Never deploy with API_KEY=abcd1234efgh5678 again.').reply('Understood.').hook('session-end');
  new Transcript(box, 'script', { extra: { entrypoint: 'sdk-cli' } }).user('Always answer in JSON.');
  const texts = () => box.json('memory suggest --yes').suggestions.map(({ text }) => text);
  expect(texts()).toEqual(['Always use pnpm here.', 'Never deploy with API_KEY=[masked] again.']);
  const isOffered = () => box.run('hook session-start --auto', { input: {} }).stdout.includes('memory suggest');
  expect([isOffered(), isOffered()]).toEqual([true, false]);
  expect(box.run('memory suggest --add 3').stderr).toContain('no suggestion "3"');
  box.run('memory suggest --add 1 --dismiss all');
  expect(box.memory).toContain('- Always use pnpm here.');
  expect(box.memory).not.toContain('deploy');
  expect(texts()).toEqual([]);
});
