import fc from 'fast-check';
import sqlite from 'node-sqlite3-wasm';
import { stemmer } from 'stemmer';
import { expect, test } from 'vitest';
import { startOf, stemOf } from '../../src/platform/search/terms.ts';
import { recall } from '../../src/protocols/knowledge/recall.ts';
import { prepareRecords } from '../../src/protocols/knowledge/remember.ts';
import { Sandbox } from '../support/sandbox.ts';
import { entries } from './recall-set.json';

const questions = entries.flatMap(([answer, ...asked]) => asked.map((question) => ({ question, answer })));

function meanReciprocalRank(search) {
  const ranks = questions.map(({ question, answer }) => search(question).indexOf(answer) + 1);
  return ranks.reduce((sum, rank) => sum + (rank && 1 / rank), 0) / ranks.length;
}

test('recall ranks the answer at least as high as SQLite FTS5 with Porter stemming', async () => {
  const box = new Sandbox();
  await box.commit(
    await prepareRecords(
      box.workspace(),
      entries.map(([content]) => ({ kind: 'learning', content })),
    ),
  );
  const database = new sqlite.Database();
  database.exec("CREATE VIRTUAL TABLE notes USING fts5(content, tokenize = 'porter unicode61')");
  for (const [content] of entries) database.run('INSERT INTO notes VALUES (?)', content);
  const anyWordOf = (question) =>
    question
      .match(/\w+/g)
      .map((word) => `"${word}"`)
      .join(' OR ');

  const baseline = meanReciprocalRank((question) =>
    database
      .all('SELECT content FROM notes(?) ORDER BY rank LIMIT 10', anyWordOf(question))
      .map(({ content }) => content),
  );
  const ours = meanReciprocalRank((topic) => recall(box.workspace(), { topic }).results.map(({ content }) => content));
  database.close();

  expect(ours).toBeGreaterThanOrEqual(Math.max(baseline, 0.9));
});

test('the quick check of a stem agrees with the stemmer', () => {
  const endings = fc.constantFrom(...'a ic ed e ing enci al ism ion er s ment ou y'.split(' '), ...'bfhjkopqvwxz1');
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z]{1,8}$/), endings, (start, ending) => {
      expect(stemOf(start + ending)).toBe(stemmer(start + ending));
    }),
    { seed: 1, numRuns: 20_000 },
  );
});

test('every word starts as the search expects from its stem', () => {
  const endings =
    'y ies ied ing ed e es ility ilities ibility ation ational ization ly ously iveness ance ency ements'.split(' ');
  const words = fc.tuple(fc.stringMatching(/^[abeilnorsty]{1,6}$/), fc.constantFrom('', ...endings));
  fc.assert(
    fc.property(words, (parts) => {
      expect(parts.join('')).toMatch(new RegExp(`^${startOf(stemOf(parts.join('')))}`));
    }),
    { seed: 1, numRuns: 20_000 },
  );
});
