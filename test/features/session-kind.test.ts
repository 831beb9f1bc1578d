import { expect, test } from 'vitest';
import { readStoredSession } from '../../src/features/sessions/stored-handoffs.ts';
import { readDigest } from '../../src/platform/claude/transcripts/read-digest.ts';
import { continuesEarlierWork, sessionKind } from '../../src/platform/claude/transcripts/session-kind.ts';
import { transcriptAt } from '../../src/platform/claude/transcripts/transcript-files.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const box = () => new Sandbox();
const started = (entrypoint = 'cli') => new Transcript(box(), 'one', { extra: { entrypoint } });
const digestOf = ({ path }) => readDigest(transcriptAt(path));

test('a session is work, a question or a script', () => {
  const kinds = [
    started('sdk-cli').user('Sort the list').edit('list.md'),
    started('claude-desktop').user('<scheduled-task name="links">Check them</scheduled-task>').edit('links.md'),
    started().user('which port do we use').reply('4000').user('thanks'),
    started().user('Why is it slow?').edit('slow.ts'),
    started('claude-vscode').user('Could you deploy to staging?'),
    started('sdk-cli').user('Sort the list').user('Now by date', { entrypoint: 'cli' }),
  ].map((session) => sessionKind(digestOf(session)));
  expect(kinds).toEqual(['script', 'script', 'question', 'work', 'work', 'work']);
});

test('work continues until a prompt sets a task of its own', () => {
  const continues = (...prompts) =>
    continuesEarlierWork(digestOf(prompts.reduce((session, text) => session.user(text), started()).edit('a.ts')));
  expect(continues('Pick up where you left off yesterday', 'yes')).toBe(true);
  expect(continues('continue', 'Add a footer')).toBe(false);
  expect(continues('Continue the move to Postgres')).toBe(false);
});

test('a stored digest opens without the keys that came later, and without its damaged items', () => {
  const sandbox = box();
  const digest = { offset: 9, requests: [null, { text: 'Add a total', event: 1 }], files: ['a.ts', 7] };
  sandbox.write('stored.json', { version: 1, sessionId: 'one', at: 5, digest });
  expect(readStoredSession(sandbox.path('stored.json')).digest).toMatchObject({
    requests: [{ text: 'Add a total' }],
    files: ['a.ts'],
    todos: [],
  });
});
