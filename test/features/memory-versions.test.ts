import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { recordMemoryChanges } from '../../src/features/memory/versions/record-changes.ts';
import { pruneVersions, readChanges } from '../../src/features/memory/versions/version-store.ts';
import { bullets, DAY, Sandbox } from '../support/sandbox.ts';

const hook = (box, name, env = {}) =>
  box.run(['hook', name], { input: { session_id: 's', cwd: box.root, source: 'startup' }, env });
const warnings = (box, env?) => JSON.parse(hook(box, 'session-start', env).stdout).systemMessage.match(/^⚠.*/gm) ?? [];

function watched(files) {
  const box = new Sandbox();
  for (const [name, text] of Object.entries(files)) box.write(`memory:${name}`, text);
  hook(box, 'session-start');
  return box;
}

test('a loss is told once, to a person, and restoring keeps what was added since', () => {
  const box = watched({ 'tax.md': bullets(12) });
  box.write('memory:tax.md', bullets(3));
  hook(box, 'stop');
  box.write('memory:tax.md', `${bullets(3)}- Learnt later\n`);
  expect(warnings(box, { CLAUDE_CODE_ENTRYPOINT: 'sdk-cli' })).toEqual([]);
  expect(warnings(box)).toEqual([expect.stringMatching(/tax.md lost 9 of its 12 lines.*memory restore tax.md$/)]);
  expect(warnings(box)).toEqual([]);
  expect(box.json('memory changes').changes).toMatchObject([
    { file: 'tax.md', added: 1, removed: 0, deleted: false, loss: false },
    { file: 'tax.md', added: 0, removed: 9, loss: true },
  ]);
  box.run('memory restore tax');
  expect(box.read('memory:tax.md').split('\n').sort()).toEqual(`${bullets(12)}- Learnt later\n`.split('\n').sort());
  box.run('undo');
  expect(box.read('memory:tax.md')).toBe(`${bullets(3)}- Learnt later\n`);
  expect(warnings(box)).toEqual([]);
});

test('many small cuts add up to a loss, and the version before the first comes back byte for byte', () => {
  const original = `\ufeff${bullets(12).replaceAll('\n', '\r\n')}`;
  const box = watched({ 'tax.md': original });
  for (const count of [10, 8, 7]) {
    box.write('memory:tax.md', bullets(count));
    hook(box, 'stop');
  }
  expect(warnings(box)).toEqual([expect.stringContaining('5 of its 12')]);
  box.run('memory restore tax.md');
  expect(box.read('memory:tax.md')).toBe(original);
});

test('what was moved, renamed or removed through claude-ws is no loss, and --all leaves it', () => {
  const files = {
    'MEMORY.md': bullets(9, 'index'),
    'a.md': bullets(3, 'a'),
    'b.md': bullets(3, 'b'),
    'c.md': 'c\n',
    'old/d.md': 'd\n',
  };
  const box = watched(files);
  box.memory = bullets(2, 'index');
  box.write('memory:details.md', bullets(9, 'index'));
  fs.renameSync(box.path('memory:a.md'), box.path('memory:renamed.md'));
  box.run('memory forget b.md --yes');
  expect(box.has('memory:b.md')).toBe(false);
  for (const name of ['c.md', 'old']) fs.rmSync(box.path(`memory:${name}`), { recursive: true });
  expect(warnings(box)).toEqual([expect.stringMatching(/2 memory files were deleted: c.md, old\/d.md.*--all$/)]);
  box.run('memory restore --all');
  expect(['a.md', 'b.md', 'c.md', 'old/d.md'].map((name) => box.has(`memory:${name}`))).toEqual([
    false,
    false,
    true,
    true,
  ]);
});

test("Claude's loss is seen when one of our own changes follows it before any hook", () => {
  const box = watched({ 'MEMORY.md': `# Shop\n${bullets(12)}` });
  box.memory = '# Shop\n';
  box.run(['memory', 'add', 'Amounts are cents']);
  expect(warnings(box)).toHaveLength(1);
  box.run('memory restore MEMORY.md');
  expect(box.memory).toMatch(/entry 11[\s\S]*Amounts are cents/);
});

test('ordinary edits are thinned before a loss, and nothing is kept past 90 days', async () => {
  const box = watched({ 'tax.md': bullets(300) });
  for (const count of [10, 11, 12, 13, 14, 15]) {
    box.write('memory:tax.md', bullets(count));
    await recordMemoryChanges(box.workspace(), 1000, true);
  }
  pruneVersions(box.workspace(), 25_000);
  expect(readChanges(box.workspace()).map(({ id }) => id)).toEqual([1, 5, 6]);
  expect(fs.readdirSync(`${box.workspace().stateFolder}/memory-versions/texts`)).toHaveLength(5);
  pruneVersions({ ...box.workspace(), now: new Date(Date.now() + 91 * DAY) });
  expect(readChanges(box.workspace())).toEqual([]);
  expect(box.run('memory restore tax.md').stderr).toContain('No change to memory is on record');
});

test.each([
  ['cut twice', [6, 2]],
  ['trimmed and then cut', [11, 10, 2]],
  ['cut and then deleted', [4, 0]],
])('the command in the notice brings back all of a file that was %s', (_, counts) => {
  const box = watched({ '-tax.md': bullets(12) });
  for (const count of counts) {
    if (count > 0) box.write('memory:-tax.md', bullets(count));
    else fs.rmSync(box.path('memory:-tax.md'));
    hook(box, 'stop');
  }
  box.run(warnings(box)[0].split('claude-ws ').at(-1));
  expect(box.read('memory:-tax.md')).toBe(bullets(12));
});

test('a restore names an earlier loss that it leaves', () => {
  const box = watched({ 'tax.md': bullets(12) });
  for (const count of [6, 2]) {
    box.write('memory:tax.md', bullets(count));
    hook(box, 'stop');
  }
  expect(box.run('memory restore tax.md').stdout).toContain('memory restore tax.md --change 1');
  expect(box.read('memory:tax.md')).toBe(bullets(6));
});

test('a loss can be restored when it is told, however long the user was away', () => {
  const box = watched({ 'tax.md': bullets(12) });
  box.write('memory:tax.md', bullets(2));
  hook(box, 'stop');
  const log = `${box.workspace().stateFolder}/memory-versions/changes.jsonl`;
  box.write(log, box.read(log).replace(/"at":"\d{4}/, '"at":"2020'));
  pruneVersions(box.workspace());
  expect(warnings(box)).toEqual([expect.stringContaining('10 of its 12')]);
  box.run('memory restore tax.md');
  expect(box.read('memory:tax.md')).toBe(bullets(12));
});
