import { describe, expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';

const contents = (box) =>
  box
    .json('knowledge recent 99')
    .results.map(({ content }) => content)
    .sort();

describe('Daem0n', () => {
  const data = {
    memories: [
      {
        id: 7,
        category: 'decision',
        content: 'Use queues',
        rationale: null,
        context: { tried: ['cron'] },
        tags: ['jobs'],
        file_path: '/elsewhere/jobs.py',
        is_permanent: false,
        outcome: 'Fine',
        worked: true,
        pinned: false,
        archived: false,
        created_at: '2026-01-02T03:04:05.678901',
        updated_at: null,
        vector: 'AAAA',
      },
      { id: 9, category: 'warning', content: 'No cron' },
      { id: 10, category: 'learning', content: 'Put away', archived: true },
    ],
    rules: [{ id: 1, trigger: 'adding a job', must_do: ['Set a time-out'], priority: 2, enabled: true }],
  };

  test('an export comes back whole, and importing again adds nothing', () => {
    const box = new Sandbox();
    box.write('in.json', data);
    expect(box.json('knowledge import in.json').imported).toBe(4);
    const exported = box.json('knowledge export');
    expect({ memories: exported.memories, rules: exported.rules }).toEqual(data);
    box.write('out.json', exported);
    expect(['in.json', 'out.json'].map((file) => box.json(`knowledge import ${file}`).imported)).toEqual([0, 0]);
    box.run('knowledge outcome 9 Still true --worked');
    expect(box.json('knowledge export').memories[1]).toEqual({
      ...data.memories[1],
      outcome: 'Still true',
      worked: true,
    });
  });

  test('our own kinds and links survive the trip', () => {
    const [from, to] = [new Sandbox(), new Sandbox()];
    const ids = ['--kind failure --cause Locks', '--kind preference'].map(
      (flags) => from.json(`knowledge remember Text ${flags}`).id,
    );
    from.run(`knowledge link ${ids.join(' ')} led_to`);
    to.write('in.json', from.json('knowledge export'));
    to.run('knowledge import in.json');
    for (const id of ids) expect(to.json(`knowledge show ${id}`)).toEqual(from.json(`knowledge show ${id}`));
  });

  test('a bad entry is reported, and the rest go in', () => {
    const box = new Sandbox();
    box.write('in.json', { memories: [null, { category: 'poem', content: 'x' }, data.memories[1]] });
    expect(box.run('knowledge import in.json').stdout).toMatch(/Imported 1 record[\s\S]*Entry 1 .*\nEntry 2 .*"poem"/);
    box.write('in.json', '{"memories": [');
    expect(box.run('knowledge import in.json')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not valid JSON'),
    });
  });
});

describe('goodvibes', () => {
  const DECISIONS = '.goodvibes/memory/decisions.json';
  const entries = [
    {
      id: 'free-form',
      date: '2026-02-01',
      category: 'api-design',
      what: 'Page by cursor',
      why: 'Offsets drift',
      extra: 1,
    },
    { date: '2026-01-01', title: 'One queue', rationale: 'Simple', alternatives: ['two'], agent: 'engineer' },
  ];

  test.each([
    ['bare', (list) => list, (file) => file],
    ['wrapped', (decisions) => ({ note: 'kept', decisions, last_updated: '2020-01-01' }), (file) => file.decisions],
  ])('a %s file is read in place, and grows in its own shape', (_, wrap, unwrap) => {
    const box = new Sandbox();
    box.write(DECISIONS, `${JSON.stringify(wrap(entries), null, 2)}\n`);
    box.write('.goodvibes/memory/failures.json', [
      { date: '2026-01-03', approach: 'Polling', reason: 'Load', suggestion: 'Push' },
      5,
    ]);
    expect(contents(box)).toEqual(['One queue', 'Page by cursor', 'Polling']);
    expect(box.run('knowledge recent').stderr).toContain('Entry 2 of');
    expect(box.has('.claude')).toBe(false);

    for (const text of ['Alpha', 'Beta']) box.run(`knowledge remember ${text} --kind decision`);
    const file = JSON.parse(box.read(DECISIONS));
    const added = unwrap(file).slice(2);
    expect(box.read(DECISIONS)).toBe(`${JSON.stringify(file, null, 2)}\n`);
    expect(unwrap(file).slice(0, 2)).toEqual(entries);
    expect(file.last_updated).not.toBe('2020-01-01');
    expect(new Set(added.map(({ id }) => /^dec_\d{8}_\d{6}$/.exec(id)[0])).size).toBe(2);
    expect(box.read('.goodvibes/logs/decisions.md')).toMatch(/: Beta\n[\s\S]*\n---\n[\s\S]*: Alpha\n/);
    expect(box.json('knowledge recall alpha').total).toBe(1);
    expect(box.json('knowledge import .goodvibes').imported).toBe(0);
  });

  test('a file that is not JSON is left alone, and the record is still kept', () => {
    const box = new Sandbox();
    box.write(DECISIONS, '[{');
    expect(box.run('knowledge remember Alpha --kind decision').stdout).toContain('It was not copied');
    expect([box.read(DECISIONS), contents(box)]).toEqual(['[{', ['Alpha']]);
  });

  test('export creates the folder once, and a completed plan is logged', () => {
    const box = new Sandbox();
    for (const kind of ['decision', 'pattern', 'failure', 'preference'])
      box.run(`knowledge remember Text --kind ${kind}`);
    box.run('knowledge export --format goodvibes');
    expect(box.json('knowledge export --format goodvibes').changed).toBe(false);
    expect(JSON.parse(box.read('.goodvibes/memory/failures.json'))).toMatchObject([
      { error: 'Text', resolution: 'UNRESOLVED' },
    ]);
    expect(contents(box)).toHaveLength(4);
    box.plan('login', '# Login\n- [x] Form\n');
    box.run('plan complete login');
    expect(box.read('.goodvibes/logs/activity.md')).toMatch(
      /^# Activity Log\n\n## [\d-]+: Login\n[\s\S]*\*\*Completed Items\*\*:\n- Form/,
    );
  });
});
