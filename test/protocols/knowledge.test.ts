import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readGraph, toMermaid, traceChain } from '../../src/protocols/knowledge/graph.ts';
import { importBatch } from '../../src/protocols/knowledge/import-records.ts';
import { linkRecords } from '../../src/protocols/knowledge/links.ts';
import { batchFrom } from '../../src/protocols/knowledge/read-batch.ts';
import { recall } from '../../src/protocols/knowledge/recall.ts';
import { prepareRecords, recordOutcome } from '../../src/protocols/knowledge/remember.ts';
import { compactRecords, mergeDuplicates, pruneRecords } from '../../src/protocols/knowledge/upkeep.ts';
import { tryEdit } from '../support/mcp.ts';
import { daysAgo, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const LOG = '.claude/knowledge/records.jsonl';
const remember = async (box, content, fields = {}) =>
  (await box.commit(await prepareRecords(box.workspace(), [{ kind: 'note', content, ...fields }]))).ids[0];
const found = (box, topic?, query = {}) => recall(box.workspace(), { topic, limit: 100, ...query }).results;
const contents = (box, topic?, query?) => found(box, topic, query).map(({ content }) => content);
const imported = (box, memories) => box.commit(importBatch(batchFrom({ memories })));

describe('the log', () => {
  test('two branches that add and amend records merge with no conflict', async () => {
    const box = new Sandbox();
    const commit = () => box.git('add', '-A') + box.git('commit', '-qm', 'Records');
    const shared = await remember(box, 'Shared');
    commit();
    box.git('checkout', '-qb', 'side');
    await remember(box, 'From the side');
    await box.commit(recordOutcome(shared, { outcome: 'Too slow', worked: false }));
    commit();
    box.git('checkout', '-q', 'main');
    await box.commit(linkRecords(shared, await remember(box, 'From main'), 'led_to'));
    commit();
    box.git('merge', '-q', '--no-edit', 'side');
    const merged = found(box);
    expect(contents(box).sort()).toEqual(['From main', 'From the side', 'Shared']);
    expect(box.json(`knowledge show ${shared}`)).toMatchObject({ worked: false, links: [{ relation: 'led_to' }] });

    box.write(LOG, `${box.read(LOG).trim().split('\n').reverse().join('\n')}\n`);
    expect(found(box)).toEqual(merged);
  });

  test('twenty writers at once lose none', async () => {
    const box = new Sandbox();
    const notes = Array.from({ length: 20 }, (_, n) => `Note ${n}`);
    await Promise.all(notes.map((note) => box.start(['knowledge', 'remember', note])));
    expect(contents(box).sort()).toEqual(notes.sort());
  });

  test('a torn last line loses only itself, and undo takes out only its own', async () => {
    const box = new Sandbox();
    await remember(box, 'Before');
    appendFileSync(box.path(LOG), '{"v":1,"id":"k1","at":"2026-');
    await remember(box, 'After');
    expect(contents(box).sort()).toEqual(['After', 'Before']);
    expect(box.run('knowledge recent').stderr).toMatch(/Line 2 of .* is damaged/);
    box.run('undo 1');
    expect([contents(box), box.has('.claude/knowledge/.gitattributes')]).toEqual([['After'], true]);
  });
});

describe('ranking', () => {
  test('decay halves in 30 days and stops at 0.3; failures and warnings weigh more', async () => {
    const box = new Sandbox();
    const entry = (category, days, extra?) => ({
      category,
      content: 'Pool size',
      created_at: daysAgo(days).toISOString(),
      ...extra,
    });
    await imported(box, [
      entry('decision', 30),
      entry('decision', 400),
      entry('pattern', 401),
      entry('warning', 402),
      entry('decision', 0, { worked: false }),
    ]);
    const scores = found(box, 'pool').map(({ score }) => score);
    expect(scores.map((score) => (score / scores[2]).toFixed(2))).toEqual(['1.50', '1.20', '1.00', '0.50', '0.30']);
  });

  test('a superseded record comes after its successor, and says so', async () => {
    const box = new Sandbox();
    const old = await remember(box, 'Sessions live in Redis', { kind: 'decision' });
    const next = await remember(box, 'Use signed cookies', { kind: 'decision' });
    await box.commit(linkRecords(next, old, 'supersedes'));
    expect(found(box, 'redis sessions')).toMatchObject([
      { id: next },
      { id: old, status: 'superseded', superseded_by: next },
    ]);
  });

  test.each([
    ['retrying', 'The client retries twice'],
    ['user service', 'UserService owns the table'],
    ['parseHTTPHeader', 'We parse the http header by hand'],
    ['max_retry_count', 'Set maxRetryCount to 3'],
    ['cafe', 'Le café est fermé'],
    ['数据库', '我们的数据库连接很慢'],
    ['who chose it', 'The team will choose a queue'],
  ])('"%s" finds "%s"', async (query, content) => {
    const box = new Sandbox({ git: false });
    await remember(box, content);
    await remember(box, 'Something else');
    expect(contents(box, query)).toEqual([content]);
  });

  test("one search covers memory, notes and plans' learnings, with file and line", () => {
    const box = new Sandbox();
    box.memory = '# Shop\n\n## Tax\n- Rounding is per line\n';
    box.write('.claude/context/money.md', '# Money\n\nIntro\n\n## Cents\nRound half to even\n');
    box.write('.claude/plans/completed/a.md', '# A\n- [x] Round\n\n## Learnings\nRounded totals drift\n');
    expect(
      found(box, 'rounding')
        .map(({ file, line }) => `${file.split('/').at(-1)}:${line}`)
        .sort(),
    ).toEqual(['MEMORY.md:3', 'a.md:4', 'money.md:5']);
  });

  test('tags are inferred, filters apply, and condensed results are short', async () => {
    const box = new Sandbox();
    await remember(box, `A workaround for the slow crash ${'x'.repeat(200)}`, {
      kind: 'warning',
      rationale: 'Why',
      files: ['src/'],
    });
    await remember(box, 'A prefix is no crash tag', { kind: 'pattern' });
    const [result, ...others] = found(box, 'crash', { file: 'src/a.ts', condensed: true });
    expect([result.tags, result.content.length, result.rationale, others]).toEqual([
      ['bugfix', 'tech-debt', 'perf', 'warning'],
      150,
      undefined,
      [],
    ]);
    expect(
      [{ tags: ['perf'] }, { kinds: ['pattern'] }, { until: '2020-01-01' }].map(
        (query) => found(box, 'crash', query).length,
      ),
    ).toEqual([1, 1, 0]);
  });
});

test('a chain is traced through a cycle, and text stays text in Mermaid', async () => {
  const box = new Sandbox();
  const [a, b, c] = [await remember(box, 'A"] --> x["<b>'), await remember(box, 'B'), await remember(box, 'C')];
  for (const [from, to] of [
    [a, b],
    [b, c],
    [c, a],
  ])
    await box.commit(linkRecords(from, to, 'led_to'));
  const reached = (...args) => traceChain(box.workspace(), a, ...args).nodes.map(({ id }) => id);
  expect([reached('forward'), reached('backward', 1)]).toEqual([
    [a, b, c],
    [a, c],
  ]);
  expect(toMermaid(readGraph(box.workspace())).match(/-->|<b>/g)).toEqual(['-->', '-->', '-->']);
  box.run(`knowledge unlink ${a} ${b}`);
  expect(reached('forward')).toEqual([a]);
});

test('a fact needs evidence that holds, and a constraint a rationale', async () => {
  const box = new Sandbox();
  box.write('a.txt', 'port = 80\n');
  const fact = (...evidence) => remember(box, 'Port 80', { kind: 'fact', evidence });
  await expect(fact()).rejects.toThrow('needs evidence');
  await expect(fact('grep_hit::port = 81::a.txt')).rejects.toThrow('nothing matches');
  await expect(fact('file_exists::../.gitconfig')).rejects.toThrow('outside the project');
  await expect(fact('cmd_exit0::false')).rejects.toThrow('exit code 1');
  await expect(remember(box, 'No floats', { kind: 'constraint' })).rejects.toThrow('needs a rationale');
  await fact('file_exists::a.txt', 'grep_hit::^port = \\d+::a.txt', 'test_pass::true');
  expect(contents(box)).toEqual(['Port 80']);
});

test('pruning, merging and compacting archive, and keep what matters', async () => {
  const box = new Sandbox();
  const entry = (category, content, days, extra?) => ({
    category,
    content,
    created_at: daysAgo(days).toISOString(),
    ...extra,
  });
  await imported(box, [
    entry('learning', 'Old', 100),
    entry('warning', 'Lasting', 100),
    entry('decision', 'Failed', 100, { worked: false }),
    entry('learning', 'Twice', 2, { rationale: 'Why' }),
    entry('learning', 'twice', 1),
  ]);
  await box.commit(pruneRecords());
  await box.commit(mergeDuplicates);
  expect(found(box, 'twice')).toMatchObject([{ rationale: 'Why' }]);
  await box.commit(compactRecords('In short'));
  expect(contents(box).sort()).toEqual(['Failed', 'In short', 'Lasting']);
  expect(box.json('knowledge export').memories).toHaveLength(6);
});

test("OpenSpec's specs are patterns and rules, and an archived change is a learning", () => {
  const box = new Sandbox();
  box.write(
    'openspec/specs/auth/spec.md',
    '# Auth\n\n### Requirement: Password storage\nPasswords MUST be hashed. They MUST NOT be logged.\n',
  );
  box.write(
    'openspec/changes/archive/2026-01-05-add-totp/proposal.md',
    '## Why\nPhishing\n\n## What Changes\nOne-time codes\n',
  );
  expect(found(box, 'hashing passwords')).toMatchObject([{ kind: 'pattern', line: 3 }]);
  box.run(['knowledge', 'rule', 'add', 'changing a password', '--ask-first', 'Migration?', '--priority', '5']);
  expect(box.json('knowledge rule check store the password').rules).toMatchObject([
    { ask_first: ['Migration?'] },
    { must_do: ['Passwords MUST be hashed.'], must_not: ['They MUST NOT be logged.'] },
  ]);
  box.run('knowledge remember --openspec totp --outcome Shipped --worked');
  expect(found(box, 'codes')).toMatchObject([{ kind: 'learning', rationale: 'Phishing', worked: true }]);
});

describe('unasked', () => {
  test('an edit is warned once a session for each file, and never blocked', async () => {
    const box = new Sandbox();
    expect(tryEdit(box, 'src/cart.ts')).toBe('');
    await remember(box, 'Never cache prices', { kind: 'warning', files: ['src/cart.ts'] });
    await remember(box, 'Only a note', { files: ['src/tax.ts'] });
    expect(tryEdit(box, 'src/cart.ts')).toMatch(/^On record for src\/cart.ts:\n⚠ Warning: Never cache prices/);
    expect([tryEdit(box, 'src/cart.ts'), tryEdit(box, 'src/tax.ts')]).toEqual(['', '']);
    expect(tryEdit(box, 'src/cart.ts', { session: 'two', tool: 'Write' })).toContain('Never cache');
    await box.commit(
      recordOutcome(await remember(box, 'Floats', { kind: 'decision', files: ['src'] }), {
        worked: false,
        outcome: 'Drift',
      }),
    );
    expect(tryEdit(box, 'src/tax.ts')).toContain('Failed before: Floats — Drift');
  });

  test('session start has the cautions that bear on the plan', async () => {
    const box = new Sandbox();
    box.plan('export', '# CSV export\n- [x] JSON\n- [ ] Add date filters\n');
    await remember(box, 'Filtering by local date skipped a day', { kind: 'failure' });
    await remember(box, 'Do not add avatars to mails', { kind: 'warning' });
    const { stdout } = box.run('hook session-start', { input: { cwd: box.root } });
    expect(stdout).toContain('Failed before: Filtering by local date');
    expect(stdout).not.toContain('avatars');
  });
});

test('the audit wants a look at memory before the first edit, and records after', () => {
  const box = new Sandbox();
  const work = (transcript) => transcript.edit('a.ts').bash('npm test', 'Exit code 1').bash('npm test');
  const careless = work(new Transcript(box, 'careless').user('Go'));
  const careful = work(new Transcript(box, 'careful').user('Go').tool('mcp__claude-ws__recall', {}));
  careful.tool('mcp__claude-ws__remember', { category: 'failure' });
  expect(box.json(['knowledge', 'audit', careless.path]).violations.map(({ rule }) => rule)).toEqual([
    'consult-first',
    'record-work',
    'record-errors',
  ]);
  expect([careless, careful].map(({ path }) => box.run(['knowledge', 'audit', path]).status)).toEqual([1, 0]);
});

test('a path is typed from the current folder, and a warning can be withdrawn', () => {
  const box = new Sandbox();
  box.write('src/cart.ts', '');
  const ids = ['cart.ts', 'src/cart.ts'].map(
    (path) => box.json(`knowledge remember Careful --kind warning --file ${path}`, { cwd: box.path('src') }).id,
  );
  expect(tryEdit(box, 'src/cart.ts').match(/Careful/g)).toHaveLength(2);
  box.run(`knowledge forget ${ids[0]}`);
  box.run(`knowledge outcome ${ids[1]} --status reverted`);
  expect(tryEdit(box, 'src/cart.ts', { session: 'two' })).toBe('');
  expect(box.run('knowledge remember Typo --file src/crat.ts').stdout).toContain('does not exist yet');
});
