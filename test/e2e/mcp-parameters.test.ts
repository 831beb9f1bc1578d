import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { connect } from '../support/mcp.ts';
import { Sandbox } from '../support/sandbox.ts';

async function open(prepare = (_box) => {}) {
  const box = new Sandbox();
  prepare(box);
  return { box, ...(await connect(box)) };
}

const contents = ({ results }) => results.map(({ content }) => content);

test('a parameter that cannot work is refused by name, at any depth, and nothing is done', async () => {
  const { box, call } = await open();
  const before = box.tree();
  const note = { category: 'note', content: 'x' };
  for (const [name, input, named] of [
    ['remember', { ...note, why: 'y' }, '"why"'],
    ['remember_batch', { memories: [note, { ...note, tag: 'y' }] }, '"tag"'],
    ['remember_batch', { memories: [{ ...note, rationale: ['y'] }] }, 'rationale'],
    [
      'memory_write',
      { type: 'note', summary: 'x', evidence: [{ type: 'file_exists', content: '.', line: 1 }] },
      '"line"',
    ],
    ['memory_ralph', { task: 'x', command: 'x', safety: { forbid: [] } }, '"forbid"'],
    ['get_protocol_config', { scope: 'user' }, '"scope"'],
    ['recall', { topic: 'x', include_linked: true }, 'include_linked'],
    ['export_data', { include_vectors: true }, 'include_vectors'],
    ['prune_memories', { min_recall_count: 1 }, 'min_recall_count'],
    ['prune_memories', { categories: ['poem'] }, 'categories'],
    ['unlink_memories', { source_id: 1, target_id: 2, description: 'x' }, 'keeps no description'],
    ['memory_add', { text: 'x', title: 'y', description: 'z' }, '"title" and "description"'],
    ['housekeep', { apply: true, learnings: 'x' }, '"learnings"'],
    ['checkpoint_clear', { name: 'x', all: true }, 'name and all'],
  ])
    expect(await call(name, input)).toMatchObject({ isError: true, error: expect.stringContaining(named) });
  expect(box.tree()).toEqual(before);
});

test('every optional parameter is accepted as null and at its listed default', async () => {
  const { call, tools } = await open();
  for (const { name, inputSchema } of await tools()) {
    const optional = Object.entries(inputSchema.properties ?? {}).filter(
      ([key]) => !inputSchema.required?.includes(key),
    );
    for (const given of [() => null, (schema) => schema.default]) {
      // The unknown parameter stops the call, and the refusal lists every other fault too.
      const { error } = await call(name, {
        ...Object.fromEntries(optional.map(([key, schema]) => [key, given(schema)])),
        odd: 1,
      });
      expect(error).toContain('"odd"');
      for (const [key] of optional) expect(error).not.toMatch(new RegExp(`\\b${key}: `));
    }
  }
});

test('pruning, merging and tracing keep to their options', async () => {
  const { call } = await open();
  const memories = [
    ['learning', 'Old'],
    ['decision', 'Twice'],
    ['decision', 'Twice'],
    ['learning', 'Worked', true],
  ].map(([category, content, worked], index) => ({
    id: index + 1,
    category,
    content,
    worked,
    created_at: `2020-01-0${index + 1}T00:00:00Z`,
  }));
  await call('import_data', { data: { memories } });
  const pruned = async (options) => (await call('prune_memories', { dry_run: null, ...options })).count;
  expect([
    await pruned({}),
    await pruned({ categories: ['learning'] }),
    await pruned({ protect_successful: false }),
  ]).toEqual([3, 1, 4]);
  expect(await call('cleanup_memories', { dry_run: false, merge_duplicates: false })).toMatchObject({ count: 1 });
  expect((await call('health')).memories_count).toBe(4);

  for (const [target_id, relationship] of [
    [2, 'led_to'],
    [2, 'related_to'],
    [4, 'conflicts_with'],
  ])
    await call('link_memories', { source_id: 1, target_id, relationship });
  expect(await call('trace_chain', { memory_id: 1, relationship_types: ['led_to'] })).toMatchObject({
    nodes: [{ content: 'Old' }, { content: 'Twice' }],
    edges: [{ relationship: 'led_to' }],
  });
});

test('chunk_size, context, source and classification have their effect', async () => {
  const { call } = await open((box) => box.write('tax.md', 'alpha beta gamma delta\n'));
  await call('ingest_doc', { url: 'tax.md', topic: 'tax', chunk_size: 12 });
  expect(contents(await call('memory_recent')).sort()).toEqual(['alpha beta', 'gamma delta']);
  await call('add_rule', { trigger: 'deleting a migration' });
  const context = { files: ['db/migrations/001.sql'] };
  expect((await call('check_rules', { action: 'delete a file', context })).rules).toHaveLength(1);
  await call('memory_write', {
    type: 'note',
    summary: 'A SKU is a product',
    source: 'wiki',
    classification: 'glossary',
  });
  expect((await call('memory_query', { query: 'glossary' })).results).toMatchObject([{ context: { source: 'wiki' } }]);
});

test('outcomes and links need only the briefing, and a preflight token can be used again', async () => {
  const { box, call } = await open();
  const [source_id, target_id] = (
    await call('remember_batch', { memories: ['A', 'B'].map((content) => ({ category: 'note', content })) })
  ).ids;
  box.run('gate init covenant --yes');
  const link = { source_id, target_id, relationship: 'led_to' };
  expect((await call('link_memories', link)).code).toBe('COMMUNION_REQUIRED');
  await call('get_briefing');
  for (const name of ['link_memories', 'unlink_memories']) expect((await call(name, link)).error).toBeUndefined();
  expect((await call('add_rule', { trigger: 'x' })).code).toBe('COUNSEL_REQUIRED');
  const { preflight_token } = await call('context_check', { description: 'note it' });
  for (const worked of [true, false])
    expect(
      (await call('record_outcome', { memory_id: source_id, outcome: 'x', worked, preflight_token })).error,
    ).toBeUndefined();
});

test('recall_for_file finds what names the file, and not its namesakes', async () => {
  const { box, call } = await open();
  const named = ['See cart.js.', 'In `src/cart.js:12`', `At ${box.root}/src/cart.js`, 'Rounding (./src/cart.js)'];
  const others = ['See lib/cart.js', 'See cart.json', 'See old-cart.js', 'See cart.js.map', 'The cart', 'See index.js'];
  await call('remember_batch', { memories: [...named, ...others].map((content) => ({ category: 'note', content })) });
  await call('remember', { category: 'note', content: 'This cart.js is dead', file_path: 'lib/cart.js' });
  await call('remember', { category: 'warning', content: 'Filed', file_path: 'src' });
  await call('context_add', { topic: 'Money', text: 'Cents, in src/cart.js\n\n## More\nAlso src/cart.js' });
  const found = contents(await call('recall_for_file', { file_path: 'src/cart.js' }));
  expect(found).toEqual(['Filed', ...named.map(() => expect.toBeOneOf(named)), expect.stringContaining('Cents')]);
  expect(contents(await call('recall_for_file', { file_path: 'src/index.js' }))).toEqual(['Filed']);
});

test('knowledge recall --file gives what recall_for_file gives, and words narrow it', async () => {
  const { box, call } = await open();
  box.write('.claude/context/money.md', '---\ndescription: Rounding in src/cart.js\n---\nRound once.\n');
  await call('remember', { category: 'warning', content: 'cart.js counts in cents' });
  await call('remember', { category: 'note', content: 'Round the corners of the logo' });
  const listed = (...words) =>
    contents(JSON.parse(box.run(['knowledge', 'recall', ...words, '--file', 'src/cart.js', '--json']).stdout));
  expect(listed()).toEqual(['cart.js counts in cents', 'Round once.']);
  expect(listed()).toEqual(contents(await call('recall_for_file', { file_path: 'src/cart.js' })));
  expect(listed('round')).toEqual(['Round once.']);
});

test("a checkpoint takes a plan of plan mode, and its resumption follows the user's setting", async () => {
  const { box, call } = await open();
  box.write('~/.claude/plans/otter.md', '# Export\n\n- [ ] Write CSV\n');
  box.write('~/.claude/other.md', '- [ ] Private\n');
  expect((await call('checkpoint_save', { name: 'a', plan: '~/.claude/plans/../other.md' })).code).toBe(
    'outside-workspace',
  );
  await call('checkpoint_save', { name: 'a', plan: '~/.claude/plans/otter.md' });
  const { text } = await call('checkpoint_resume');
  expect([text.includes('Write CSV'), text.includes('checkpoint_clear')]).toEqual([true, false]);
  box.run('config set checkpoint.clearOnResume true');
  expect((await call('checkpoint_resume')).text).toContain('checkpoint_clear({"name":"a"})');
});

describe('the limits of memory_ralph', () => {
  const [check, mark] = ['node check.cjs', 'node  mark.cjs'];
  async function loop(repair = '') {
    const { box, call } = await open((own) => {
      own.write('check.cjs', 'process.exit(1)');
      own.write('mark.cjs', "fs = require('fs'); fs.writeFileSync('ran', '')");
      own.write('repair.cjs', `fs = require('fs'); fs.writeFileSync('report', fs.readFileSync(0)); ${repair}`);
      own.run(['config', 'set', 'commands.allowed', JSON.stringify([check, mark])]);
      own.run(['config', 'set', 'commands.repair', 'node repair.cjs']);
    });
    return { box, call, run: (options) => call('memory_ralph', { task: 'Pass', command: check, ...options }) };
  }

  test('a forbidden command is run neither as the command, as evidence nor as the repair', async () => {
    const { box, run } = await loop();
    const safety = { forbid_commands: ['', 'node mark', 'repair.cjs'] };
    for (const job of [{ command: mark }, { evidence: [`test_pass::${mark}`] }])
      expect((await run({ ...job, safety })).error).toContain('forbid_commands');
    expect((await run({ command: `${check} || ${mark}`, safety: { allow_shell: false } })).error).toContain(
      'allow_shell',
    );
    expect(await run({ safety })).toMatchObject({ status: 'aborted', iterations: 1 });
    expect(['ran', 'report'].map((name) => existsSync(box.path(name)))).toEqual([false, false]);
  });

  test.each(['NODE mark.cjs', 'no\\de "mark".cjs', 'node \\\n  mark.cjs'])('nor is it run as %j', async (command) => {
    const { run } = await loop();
    expect((await run({ command, safety: { forbid_commands: ['node mark'] } })).error).toContain('forbid_commands');
  });

  test('under task authority a repair needs an open task, and may not write one', async () => {
    const { box, call, run } = await loop("fs.appendFileSync('tinyTasks.md', '- [ ] Mine')");
    box.run(['gate', 'init', 'tinymem', '--yes']);
    await call('memory_query', { query: '' });
    await call('memory_set_mode', { mode: 'GUARDED' });
    box.write('tinyTasks.md', '# Tasks – Sum\n\n- [x] Add\n');
    expect((await run({})).log.at(-1)).toContain('TASKS_REQUIRED');
    expect(existsSync(box.path('report'))).toBe(false);
    box.write('tinyTasks.md', '# Tasks – Sum\n\n- [ ] Add\n');
    expect((await run({})).log.at(-1)).toContain('restored: tinyTasks.md');
    expect(box.read('tinyTasks.md')).not.toContain('Mine');
  });

  test('it stops for the user when asked to, and shows the repair what was asked for', async () => {
    const { box, call, run } = await loop("console.log('QUESTION: Up or down?')");
    const { id } = await call('remember', { category: 'decision', content: 'Totals are in cents' });
    const asked = await run({ recall: { query_terms: ['cents'], limit: null } });
    expect(asked).toMatchObject({ status: 'aborted', iterations: 1, memory_used: [id] });
    expect(asked.log.at(-1)).toContain('Up or down?');
    expect(box.read('report')).toContain('Totals are in cents');
    expect(await run({ human_gate: { on_ambiguity: false, after_iterations: 2 } })).toMatchObject({
      status: 'aborted',
      iterations: 2,
    });
  });

  test('it stops for review after a repair that changed something', async () => {
    const { run } = await loop();
    expect(await run({ safety: { require_diff_review: true } })).toMatchObject({
      status: 'aborted',
      final_diff: expect.stringContaining('report'),
    });
  });
});

describe("goodvibes' files", () => {
  const path = (name) => `.goodvibes/memory/${name}.json`;

  test('new entries have its forms, and a known pattern is not added again', async () => {
    const known = { id: 'pat_20240315_120000', name: 'ThinHandlers', description: 'Keep handlers thin, ]' };
    const { box, call } = await open((own) => own.write(path('patterns'), `[\n  ${JSON.stringify(known)},\n]\n`));
    expect((await call('recall', { topic: 'thin' })).results).toMatchObject([
      { created_at: expect.stringMatching(/^2024-03-1/) },
    ]);
    for (const content of ['keep handlers thin, ]', 'Retry the uploads', 'Retry the uploads'])
      await call('remember', { category: 'pattern', content });
    expect(JSON.parse(box.read(path('patterns')))).toMatchObject([
      known,
      { name: 'RetryUploads', keywords: ['retry', 'uploads'] },
    ]);

    await call('remember', { category: 'warning', content: 'Never cache prices' });
    for (const resolution of ['Unresolved - no idea', 'Fixed the unresolved import'])
      await call('remember', { category: 'failure', content: 'It hangs', resolution });
    expect(JSON.parse(box.read(path('failures')))[1]).toMatchObject({
      date: expect.stringMatching(/T\d\d:\d\d:\d\dZ$/),
      resolution: 'UNRESOLVED - no idea',
    });
    expect(box.read('.goodvibes/logs/errors.md').match(/(?<=Status\*\*: )\w+/g)).toEqual(['RESOLVED', 'UNRESOLVED']);
  });

  test('preferences are given before a task', async () => {
    const { call } = await open((box) => box.write(path('preferences'), [{ key: 'style.quotes', value: 'single' }]));
    const preferences = [{ content: 'style.quotes: single' }];
    expect(await call('get_briefing')).toMatchObject({ preferences });
    expect(await call('context_check', { description: 'fix the quotes' })).toMatchObject({ preferences });
  });
});
