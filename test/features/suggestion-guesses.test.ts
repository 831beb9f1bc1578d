import { expect, test } from 'vitest';
import { findSuggestions } from '../../src/features/sessions/suggestions.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

function suggestedAfter(steps, extra = {}) {
  const box = new Sandbox();
  steps(new Transcript(box, 'one', { extra }).user('Add a total').edit('a.ts'));
  return findSuggestions(box.workspace()).map(({ kind, text }) => `${kind}: ${text}`);
}

const SQUASH = 'we should end with one clean branch, so use rebase';
const BRIEF = 'be brief and plain';

test.each([
  SQUASH,
  BRIEF,
  'No jargon in the changelog.',
  "why aren't you running the tests locally?",
  'faça os commits sem emojis, sem coauthor',
])('weak signs add up to a guess: %s', (words) =>
  expect(suggestedAfter((s) => s.user(words))).toEqual([`guess: ${words}`]),
);

test.each([
  'the tests failed on the release branch',
  'why is the lint step before the tests?',
  'The button should show the total of each page.',
  'no I meant the other list',
  'commit and push to main',
])('a report, a question, a feature, an answer or a chore is no guess: %s', (words) => {
  expect(suggestedAfter((s) => s.user(words))).toEqual([]);
});

test('words that stop Claude count for more, however they arrive', () => {
  const words = 'docker lives on the host';
  const refusal = `The user doesn't want to proceed with this tool use. To tell you how to proceed, the user said:\n${words}`;
  const queued = (s) =>
    s
      .record({ type: 'queue-operation', operation: 'enqueue', content: words })
      .record({ type: 'queue-operation', operation: 'remove' });
  expect(suggestedAfter((s) => s.user(words))).toEqual([]);
  for (const steps of [
    (s) => s.user('[Request interrupted by user]').user(words),
    (s) => s.tool('Bash', { command: 'docker ps' }, refusal, true),
    queued,
  ])
    expect(suggestedAfter(steps)).toEqual([`guess: ${words}`]);
});

test("an answer in the question dialog counts if it was typed, and not if it is Claude's option", () => {
  const answer = (label) => (s) =>
    s.tool('AskUserQuestion', {}, 'ok', false, {
      toolUseResult: { questions: [{ options: [{ label }] }], answers: { 'Ready to go on?': BRIEF } },
    });
  expect(suggestedAfter(answer('Yes'))).toEqual([`guess: ${BRIEF}`]);
  expect(suggestedAfter(answer(BRIEF))).toEqual([]);
});

test('guesses follow the instructions, the best first, and repeat nothing', () => {
  const rule = 'Never push to main.';
  expect(suggestedAfter((s) => s.user(BRIEF).user(SQUASH).user(`ok ${SQUASH}`).user(rule))).toEqual([
    `instruction: ${rule}`,
    `guess: ${SQUASH}`,
    `guess: ${BRIEF}`,
  ]);
});

test('a session gives at most four guesses', () => {
  const all = ['jargon', 'emojis', 'hacks', 'workarounds', 'dashes'].map((word) => `and without ${word} please`);
  const varied = all.map((words, index) => `${words} ${['Monday', 'Tuesday', 'Friday', 'Saturday', 'Sunday'][index]}`);
  expect(suggestedAfter((s) => varied.reduce((session, words) => session.user(words), s))).toHaveLength(4);
});

test('nothing is guessed from a script, a subagent, a notice or a prompt that was rewound', () => {
  expect(suggestedAfter((s) => s.user(`<ci-monitor-event>A check failed.\n${BRIEF}</ci-monitor-event>`))).toEqual([]);
  expect(suggestedAfter((s) => s.user(BRIEF), { entrypoint: 'sdk-cli' })).toEqual([]);
  expect(suggestedAfter((s) => s.user(BRIEF, { isSidechain: true }))).toEqual([]);
  const parent = { parentUuid: 'fork' };
  expect(suggestedAfter((s) => s.user(BRIEF, parent).user('Add a footer', parent))).toEqual([]);
});

test('a guess is masked, is stored as a preference, and is not offered at the start of a session', () => {
  const box = new Sandbox();
  const session = new Transcript(box).user('Add a total').edit('a.ts');
  session.user('No jargon in the changelog, and no password=abcdefghijklmnop either').hook('session-end');
  expect(box.run('hook session-start --auto', { input: {} }).stdout).not.toContain('memory suggest');
  box.run('memory suggest --add 1');
  expect(box.memory).toContain('## Preferences\n- No jargon in the changelog, and no password=');
  expect(box.memory).not.toContain('abcdefghijklmnop');
});
