import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resultText } from '../../src/frontends/record-text.ts';
import { Corpus } from '../../src/platform/search/corpus.ts';
import { fold, foldAll, normalize, normalizeAll, termsOf } from '../../src/platform/search/terms.ts';
import { recall } from '../../src/protocols/knowledge/recall.ts';
import { prepareRecords } from '../../src/protocols/knowledge/remember.ts';
import { compactRecords } from '../../src/protocols/knowledge/upkeep.ts';
import { Sandbox } from '../support/sandbox.ts';

function withNotes(notes) {
  const box = new Sandbox();
  for (const [name, text] of Object.entries(notes)) {
    box.write(name === 'MEMORY' ? box.workspace().memoryPath : `.claude/context/${name}.md`, text);
  }
  const ask = (topic, more = {}) => recall(box.workspace(), { topic, ...more });
  const names = (topic, more = {}) => ask(topic, more).results.map(({ file }) => /([^/\\]+)\.md$/.exec(file)?.[1]);
  return { box, ask, names };
}

describe('what a note is found by', () => {
  const notes = {
    feedback_rounding: 'Half goes to the even cent.\n',
    a: '---\nname: Ledger locks\ndescription: >\n  Why payouts\n  deadlock\ntags:\n  - postgres\nowner: billing\n---\nTake them in order.\n',
    b: '# Invoices\n\n## Numbering\n\n### Gaps\n\nThe law allows none here.\n',
    c: '---\nname: c\ndescription: Staging is wiped on Sundays\n---\n',
    'search/README': 'It is rebuilt each night.\n',
  };
  const names = (topic) => withNotes(notes).names(topic);

  test.each([
    ['its file name', 'rounding', 'feedback_rounding'],
    ['its whole file name', 'feedback_rounding.md', 'feedback_rounding'],
    ['its name', 'ledger', 'a'],
    ['its description', 'deadlock', 'a'],
    ['a listed tag', 'postgres', 'a'],
    ['another field', 'billing', 'a'],
    ['its title', 'invoice', 'b'],
    ['a heading with only a heading below it', 'numbering', 'b'],
    ['a description with no body', 'wiped', 'c'],
    ['the folder of a README', 'search', 'README'],
  ])('%s', (_, topic, name) => expect(names(topic)).toEqual([name]));

  test('not by the names of its fields', () => expect(names('description')).toEqual([]));

  test('a match in the frontmatter shows the line and the start of the body', () => {
    expect(withNotes(notes).ask('deadlock').results).toMatchObject([
      { title: 'Ledger locks', content: 'Take them in order.', line: 10, matches: [{ line: 5, text: 'deadlock' }] },
    ]);
  });
});

test('a note about the subject comes before one that mentions it', () => {
  const { names } = withNotes({
    aside: 'Deploys wait for the backup, and the backup is slow.\n',
    subject: '# Backup\n\nIt runs at night and is kept for thirty days in the second region.\n',
  });
  expect(names('backup')).toEqual(['subject', 'aside']);
});

test.each([
  ['max_retry_count', 'Max retry count'],
  ['getUserName', 'Get user name'],
  ['src/cart/total.ts', 'Cart total in src'],
  ['ERR_POOL_CLOSED', 'Pool closed err'],
  ['PAY-402', 'Pay 402'],
  ['Order::cancel', 'Cancel order'],
  ['--no-verify-ssl', 'Verify no SSL'],
])('%s is kept whole', (name, words) => {
  const { names } = withNotes({
    words: `# ${words}\n\n${words}, and again ${words}.\n`,
    whole: `# Monday\n\nAfter a long morning of looking elsewhere, the cause was \`${name}\`.\n`,
  });
  expect(names(`what about ${name}?`)).toEqual(['whole', 'words']);
});

test('an identifier is not found whole inside a longer one, and a path is found by its end', () => {
  const { names } = withNotes({
    longer: 'Index parent_user_id.\n',
    exact: 'The reports all filter on the column user_id.\n',
    file: 'All the rounding that we do is in total.ts now.\n',
    words: '# Cart\n\nThe cart has a total.\n',
  });
  expect(names('user_id')).toEqual(['exact', 'longer']);
  expect(names('/app/src/cart/total.ts:41')[0]).toBe('file');
});

test('a name is also searched by its parts', () => {
  expect(normalize('An HTTPServer — getÉ, toJson2Xml')).toBe(
    'an httpserver — gete, tojson2xml http server to json2 xml',
  );
});

test('texts are normalized together as they are one by one', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aabAB1 _\n—éİΣ漢') });
  fc.assert(
    fc.property(fc.array(text), (texts) => {
      for (const [one, all] of [
        [normalize, normalizeAll],
        [fold, foldAll],
      ]) {
        const { text: joined, starts } = all(texts);
        expect(joined).toBe(texts.map(one).join('\n'));
        expect(texts.map((_, at) => joined.slice(starts[at], starts[at + 1] - 1))).toEqual(texts.map(one));
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('a note comes once, with its best section and the lines that matched', () => {
  const { ask } = withNotes({
    queue: '# Jobs\n\n## Start\nThe queue opens.\n\n## Retry\nThe queue retries twice.\n\n## End\nIt drains.\n',
  });
  const { results, total } = ask('queue retries');
  expect(total).toBe(1);
  expect(results[0]).toMatchObject({ kind: 'section', line: 6, content: '## Retry\nThe queue retries twice.' });
  expect(results[0].matches.map(({ line }) => line)).toEqual([4, 6, 7]);
  expect(resultText(results[0]).split('\n').slice(1)).toEqual([
    '  ## Retry',
    '  The queue retries twice.',
    '  Line 4: The queue opens.',
  ]);
  expect(ask('queue retries', { condensed: true }).results[0].matches).toHaveLength(1);
});

test('each section of MEMORY.md is a note of its own', () => {
  const { ask } = withNotes({ MEMORY: '# Memory\n\n## Build\n- Clear the cache\n\n## Prices\n- Never cache them\n' });
  expect(ask('cache prices').results.map(({ title }) => title)).toEqual(['Prices', 'Build']);
});

test('a long line is cut around its match, and a secret in it is masked', () => {
  const key = `ghp_${'a1B2'.repeat(8)}`;
  const { ask } = withNotes({
    long: `---\nname: Mirror ${key}\n---\n${'Filler words. '.repeat(60)}The mirror takes ${key} for now.\n`,
  });
  const { results } = ask('mirror');
  expect(results[0].matches[1].text).toMatch(/^….{0,80}The mirror takes \[masked\] for now\.$/);
  expect(JSON.stringify(results)).not.toContain(key);
});

describe('synonyms', () => {
  const notes = {
    a: 'The uploads are copied each night.\n',
    b: 'The uploads are purged each night.\n',
    c: 'The uploads are deleted each night.\n',
    d: 'Drafts get erased.\n',
    e: 'Every PR needs a second reader.\n',
    f: 'The gateway is rate-limiting us.\n',
  };

  test('count for less than the word, and add to the results only for a longer question', () => {
    const { names } = withNotes(notes);
    expect(names('deleting uploads')).toEqual(['c', 'b', 'a']);
    expect(names('deleting uploads each night')).toEqual(['c', 'b', 'a', 'd']);
  });

  test.each([
    ['wiping', ['b', 'c', 'd']],
    ['pull requests', ['e']],
    ['throttled', ['f']],
  ])('stand in for "%s", which is written nowhere', (topic, found) => {
    expect(withNotes(notes).names(topic).toSorted()).toEqual(found);
  });

  test('show the line that has them', () => {
    expect(withNotes(notes).ask('throttled').results[0].matches).toEqual([{ line: 1, text: notes.f.trim() }]);
  });

  test('do not widen what is compacted', async () => {
    const { box } = withNotes({});
    await box.commit(await prepareRecords(box.workspace(), [{ kind: 'learning', content: 'Drafts get erased' }]));
    expect(recall(box.workspace(), { topic: 'wipe' }).total).toBe(1);
    await box.commit(compactRecords('All about wiping', 10, 'wipe'));
    expect(recall(box.workspace(), {}).results).toMatchObject([{ content: 'Drafts get erased' }]);
  });
});

test('words are found alike one by one, in one pass and through the index', () => {
  const texts = ['He ran the runner, and reruns it', 'running_late: indices, an index', 'Café cafés, rate limits'];
  const terms = [...termsOf('run index cafe late limit rerun rate runner'), { text: 'rate limit', isWord: true }];
  const [single, together, indexed] = [0, 1, 2].map(() => new Corpus(texts, String));
  together.expect(terms);
  for (let word = 0; word < 100; word++) indexed.find({ text: `w${word}`, isWord: true });
  const foundIn = (corpus) => terms.map((term) => corpus.find(term).documents);
  expect(foundIn(single)).toEqual([[0, 1], [1, 1], [2, 2], [1], [2], [0], [2], [0], [2]]);
  expect([foundIn(together), foundIn(indexed)]).toEqual([foundIn(single), foundIn(single)]);
});

test('a note is found by what MEMORY.md says of it', () => {
  const { box, names } = withNotes({
    MEMORY: '- [Tuesdays](freeze.md) — no deploys\n- Tuesdays again: [one](other.md), [two](freeze.md)\n',
  });
  for (const name of ['freeze', 'other']) box.write(`${box.workspace().memoryFolder}/${name}.md`, 'Ask first.\n');
  expect(names('tuesday').toSorted()).toEqual(['MEMORY', 'freeze']);
});

test('the opening of a note counts for more than a later section', () => {
  const [point, aside] = ['## One\nThe backup is slow.\n', '## Two\nThe garden is wide.\n'];
  expect(withNotes({ a: `# A\n${aside}${point}`, b: `# B\n${point}${aside}` }).names('backup')).toEqual(['b', 'a']);
});

describe('other wordings', () => {
  const notes = {
    first: 'A flaky test is quarantined.\n',
    both: 'A flaky test is often a race.\n',
    second: 'A race hides in the watcher.\n',
    other: 'Prices are in cents.\n',
  };

  test('are merged, with what several find first and nothing twice', () => {
    const { names } = withNotes(notes);
    expect(names('heisenbug')).toEqual([]);
    const found = names('heisenbug', { wordings: ['flaky', 'race', ' ', 'race'] });
    expect([found[0], found.toSorted()]).toEqual(['both', ['both', 'first', 'second']]);
  });

  test('find records too, and keep to the filters', async () => {
    const { box, ask } = withNotes(notes);
    await box.commit(await prepareRecords(box.workspace(), [{ kind: 'warning', content: 'The flaky race is back' }]));
    expect(ask('flaky', { wordings: ['race'], kinds: ['warning'] })).toMatchObject({
      total: 1,
      results: [{ content: 'The flaky race is back' }],
    });
  });

  test('are refused when there are too many', () => {
    expect(() => withNotes(notes).ask('a', { wordings: Array(11).fill('b') })).toThrow('11 wordings are too many');
  });
});
