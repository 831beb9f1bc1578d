import { mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { searchSessions } from '../../src/features/sessions/search-sessions.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const search = (box, query, limit = 20) => searchSessions(box.workspace(), query, limit);
const sessions = (box, query) => [...new Set(search(box, query).map(({ sessionId }) => sessionId))];

function withHistory() {
  const box = new Sandbox();
  new Transcript(box, 'queue', { minutesAgo: 300 })
    .user('Orders are mailed twice')
    .reply('I replaced the Kafka queue with a table, since retries duplicated the mails.');
  new Transcript(box, 'badge', { minutesAgo: 200 }).user('Show the **queue\nlength** in a badge').reply('It shows.');
  new Transcript(box, 'fonts', { minutesAgo: 100 })
    .user('Why did we do that to the length of the font queue?')
    .tool('Read', {}, 'replace kafka queue\n'.repeat(50))
    .user('A skill about the kafka queue', { isMeta: true })
    .user('<system-reminder>kafka</system-reminder>Thanks');
  return box;
}

test('a question needs only some of its words, and tool output and injected text do not count', () => {
  const box = withHistory();
  expect(sessions(box, 'why did we stop using the kafka queues')[0]).toBe('queue');
  expect([sessions(box, 'kafka'), sessions(box, 'kaf'), sessions(box, 'zeppelin')]).toEqual([['queue'], ['queue'], []]);
});

test('a phrase in quotes must occur as it is, within one message', () => {
  const box = withHistory();
  expect(sessions(box, '"Queue Length"')).toEqual(['badge']);
  expect(sessions(box, 'kafka “queue length”')).toEqual(['badge']);
  expect([sessions(box, '"twice I replaced"'), sessions(box, '"ueue len"')]).toEqual([[], []]);
  expect(() => search(box, ' "" ')).toThrow('nothing to search for');
});

test.each([
  ['Скидка округляется неправильно', 'почему скидки округлялись'],
  ['結算頁面的運費重複計算了', '為什麼運費算了兩次'],
  ['請求書の合計がずれている', '合計がずれたのはなぜ'],
  ['배송비가 두 번 계산됩니다', '배송비는 왜 틀렸나'],
  ['ค่าจัดส่งถูกคิดซ้ำ', 'ทำไมค่าจัดส่งผิด'],
  ['Die Größe der Rechnungen ändern', 'wann wurde die rechnung geandert'],
  ['Use 🚀 for releases', '🚀'],
])('%s is found', (said, question) => {
  const box = withHistory();
  new Transcript(box, 'right', { minutesAgo: 400 }).user(said);
  expect(search(box, question)[0]).toMatchObject({ sessionId: 'right', text: said });
});

test("subagents' replies, plans, answers and reasons for a refusal count", () => {
  const box = new Sandbox();
  const session = new Transcript(box)
    .user('Look around')
    .tool('Task', { prompt: 'Survey' }, 'The walrus module is unused.')
    .tool('ExitPlanMode', { plan: '# Retire the heron' })
    .tool('AskUserQuestion', {}, 'Answered', false, { toolUseResult: { answers: { 'Which store?': 'Badger' } } })
    .tool('Bash', {}, "The user doesn't want to proceed. To tell you how to proceed, the user said:\nspare the otter");
  for (const [name, animal] of Object.entries({ 'one/subagents/agent-a.jsonl': 'ibex', 'agent-b.jsonl': 'lynx' })) {
    const options = { path: join(dirname(session.path), name), extra: { isSidechain: true } };
    new Transcript(box, 'one', options).user('Find the yak').reply(`It is in ${animal}.ts`);
  }
  const roles = ['walrus', 'heron', 'badger', 'otter', 'ibex', 'lynx', 'yak'].map((word) => search(box, word)[0]?.role);
  expect(roles).toEqual(['subagent', 'assistant', 'user', 'user', 'subagent', 'subagent', undefined]);
  expect(sessions(box, 'ibex lynx')).toEqual(['one']);
});

test('long, damaged, spaced and escaped lines are read, and the excerpt shows the match', () => {
  const box = new Sandbox();
  new Transcript(box)
    .raw('null\n{"type":"user","message":{"role":"user","content":"torn\n')
    .reply(`${'Some filler. '.repeat(50_000)}The "walrus" is here.`)
    .raw('{"type": "user", "message": {"role": "user", "content": "caf\\u00e9 menu"}}');
  expect(search(box, 'walrus')[0].text).toMatch(/^….{0,70}The "walrus" is here\.$/);
  expect([search(box, 'cafe')[0].text, search(box, 'torn')]).toEqual(['café menu', []]);
});

test('each session gets a place before any gets two, and a fork repeats nothing', () => {
  const box = new Sandbox();
  const first = new Transcript(box, 'first').user('Tax one').reply('Tax two').reply('Tax three');
  new Transcript(box, 'other', { minutesAgo: 90 }).user('A longer line about tax');
  expect(search(box, 'tax', 3).map(({ sessionId }) => sessionId)).toEqual(['first', 'first', 'other']);
  new Transcript(box, 'fork').raw(box.read(first.path));
  expect(search(box, 'tax')).toHaveLength(4);
});

test('a match says how to resume its session, or how to show the handoff that outlived it', () => {
  const box = new Sandbox();
  mkdirSync(box.path('my api'));
  new Transcript(box, 'sub', { cwd: box.path('my api') }).user('Paginate the orders');
  const old = new Transcript(box, 'old').user('Export the invoices').edit('pdf.ts');
  old.hook('session-end');
  expect(search(box, 'orders')[0].command).toBe(`cd '${box.path('my api')}' && claude --resume sub`);
  expect(box.run('session search invoices').stdout).toMatch(
    /user\n {2}Export the invoices\n {2}→ claude --resume old\n$/,
  );
  rmSync(old.path);
  expect(search(box, 'invoices')[0]).toMatchObject({ role: 'handoff', command: 'claude-ws session show old' });
  expect(box.run('session show old').stdout).toContain('Export the invoices');
});

test('a secret cannot be searched for', () => {
  const box = new Sandbox();
  new Transcript(box).user('Log in with DB_PASSWORD=swordfish');
  expect(search(box, 'swordfish')).toEqual([]);
});

test('a caller can keep what was read, and only a changed session is read again', () => {
  const box = withHistory();
  const [memory, growing] = [new Map(), new Transcript(box, 'growing').user('Start')];
  searchSessions(box.workspace(), 'kafka', 9, memory);
  const { corpus } = memory.get('queue');
  growing.reply('A walrus');
  expect(searchSessions(box.workspace(), 'walrus', 9, memory)).toHaveLength(1);
  expect(memory.get('queue').corpus).toBe(corpus);
});
