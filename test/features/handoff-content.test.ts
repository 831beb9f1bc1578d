import { expect, test } from 'vitest';
import { findLastHandoff } from '../../src/features/sessions/last-session.ts';
import { findSuggestions } from '../../src/features/sessions/suggestions.ts';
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

function suggestedAfter(steps) {
  const box = new Sandbox();
  steps(new Transcript(box).user('Add a total').edit('a.ts'));
  return findSuggestions(box.workspace()).map(({ kind, text }) => `${kind}: ${text}`);
}

test.each([
  ['btw we only support Postgres in production', 'correction'],
  ['you already have access to the staging box', 'correction'],
  ['Commit messages should not name customers.', 'instruction'],
  ['split the commits by package', 'instruction'],
  ['never push to main', 'instruction'],
  ['One commit per ticket.', 'instruction'],
  ['can you run the lint before you push?', 'instruction'],
  ['prices MUST include the tax', 'instruction'],
  ['the payment service is in ../payments', 'correction'],
  ['今後は必ず日本語でコメントを書いてください', 'instruction'],
])('a fact about the set-up or a way of working is suggested: %s', (words, kind) => {
  expect(suggestedAfter((s) => s.user(words))).toEqual([`${kind}: ${words}`]);
});

test.each([
  'When I save twice, the page shows the old total instead of the new one.',
  "I don't like that colour.",
  'Write these down for future reference',
  '"NOTE: always round to whole cents before display. Never twice." should be hidden',
  'この関数は常に正の値を返します。',
])('a fault report, a passing remark or a quotation is not: %s', (words) => {
  expect(suggestedAfter((s) => s.user(words))).toEqual([]);
});

test('a typed answer can hold a rule, and an answer that says nothing alone is not suggested', () => {
  const answers = {
    'How often to push?': 'After each step. Ticket numbers stay out of titles. Save this to your memory.',
    'Where does the button go?': 'You decide',
  };
  const asked = (s) => s.tool('AskUserQuestion', {}, 'ok', false, { toolUseResult: { questions: [], answers } });
  expect(suggestedAfter(asked)).toEqual(['instruction: Ticket numbers stay out of titles.']);
});

test('what Claude agrees to is a decision, and the task stays the question that opened the discussion', () => {
  const { task, decisions } = handoffOf((s) =>
    s
      .user('Is a shared cart worth having for families?')
      .reply('It could be.')
      .user('I agree, one cart for each household then')
      .reply('Good call.')
      .edit('cart.ts'),
  );
  expect(task).toBe('Is a shared cart worth having for families?');
  expect(decisions).toEqual(['I agree, one cart for each household then']);
});

test('a program that was found by its full path, and a failure before a good ending, were not given up', () => {
  const tried = (s) => s.user('Build it').edit('a.go').bash('go build', 'Exit code 127\nsh: go: command not found');
  expect(handoffOf(tried).failed).toHaveLength(1);
  expect(handoffOf((s) => tried(s).bash('/opt/go/bin/go version')).failed).toEqual([]);
  const linted = (s) => s.user('Tidy up').edit('a.ts').bash('npm run lint', 'Exit code 1\n1 error');
  expect(handoffOf((s) => linted(s).reply('Fixed and committed.')).failed).toEqual([]);
  expect(handoffOf((s) => linted(s).reply('Committed, but lint still fails.')).failed).toHaveLength(1);
});

test('a session that opens with a bare command is named by it too', () => {
  const command = '<command-message>audit</command-message>\n<command-name>/audit</command-name>';
  expect(handoffOf((s) => s.user(command).reply('Which folder?').user('src/billing').edit('a.ts')).task).toBe(
    '/audit: src/billing',
  );
});

test('a bare command is left out where the request is another command, stands alone or came later', () => {
  const bare = '<command-message>audit</command-message>\n<command-name>/audit</command-name>';
  const taskAfter = (...prompts) =>
    handoffOf((s) => prompts.reduce((all, text) => all.user(text).reply('Done.'), s.user(bare)).edit('a.ts')).task;
  expect(taskAfter(`${bare}\n<command-args>the billing folder</command-args>`)).toBe('/audit the billing folder');
  const request = 'Add a column for the tax rate to the table of open invoices';
  expect(taskAfter(request)).toBe(request);
  expect(taskAfter('switch to the billing branch', 'Add a tax column')).toBe('Add a tax column');
});

test('a task leaves out a title that repeats it, and a later agreement', () => {
  const titled = (s) => s.record({ type: 'custom-title', customTitle: 'gift-cards' });
  expect(handoffOf((s) => titled(s).user('Implement the following plan:\n\n# Gift Cards')).task).toBe('Gift Cards');
  const agreed = (s) => s.user('Add a total').edit('a.ts').user('I agree with the second point');
  expect(handoffOf((s) => agreed(s).edit('b.ts').edit('c.ts')).task).toBe('Add a total');
});

test('work that the person has taken back is a failed approach, and a goal is a task', () => {
  const goal = '<command-name>/goal</command-name>\n<command-args>speed up the cart page</command-args>';
  expect(handoffOf((s) => s.user(goal).edit('a.ts').user('can you revert the lazy images?'))).toMatchObject({
    task: '/goal speed up the cart page',
    failed: ['can you revert the lazy images?'],
  });
  expect(handoffOf((s) => s.user('Undo crashes on an empty cart').edit('a.ts')).failed).toEqual([]);
});

test.each([
  ['feedback', ['instruction: mejor sin tablas en las respuestas']],
  ['project', []],
])('a remark is an instruction when Claude notes it as %s at once', (type, suggested) => {
  const note = { file_path: '/home/dev/.claude/projects/shop/memory/note.md', content: `---\ntype: ${type}\n---\n` };
  expect(suggestedAfter((s) => s.user('mejor sin tablas en las respuestas').tool('Write', note))).toEqual(suggested);
});

test.each([
  ['remember to page through the results', ['instruction: remember to page through the results']],
  ['# Release skill\n\nAlways tag the commit first.', []],
])("a note that came with the approval of a tool call is the person's, and a skill is not (%#)", (text, suggested) => {
  const content = [
    { type: 'tool_result', tool_use_id: 'call', content: 'ok' },
    { type: 'text', text },
  ];
  expect(suggestedAfter((s) => s.record({ type: 'user', message: { role: 'user', content } }))).toEqual(suggested);
});
