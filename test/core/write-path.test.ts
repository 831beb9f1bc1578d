import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { journalOf, planEdit } from '../../src/core/history/commit.ts';
import { prepareCheckpoint } from '../../src/features/checkpoints/save-checkpoint.ts';
import { undoChange } from '../../src/frontends/file-rules.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

const replace = (from, to) => (workspace) => {
  workspace.files.write(workspace.memoryPath, workspace.files.read(workspace.memoryPath).text.replace(from, to));
  return { description: `Replaced ${from}` };
};

test('twenty saves at once leave twenty bullets', async () => {
  const box = new Sandbox();
  const runs = await Promise.all(
    Array.from({ length: 20 }, (_, n) => box.start(['checkpoint', 'save', `c${n}`, '--left-off', 'x'])),
  );
  expect(runs.map(({ status }) => status)).toEqual(Array(20).fill(0));
  expect(new Set(box.memory.match(/^- \*\*c\d+\*\*/gm)).size).toBe(20);
  expect(await box.findings()).toEqual([]);
});

test('an outside edit between our read and our write survives', async () => {
  const box = new Sandbox();
  box.memory = '# M\n';
  const save = await prepareCheckpoint(box.workspace(), { leftOff: 'here' });
  let attempts = 0;
  await box.commit(async (workspace) => {
    const outcome = await save(workspace);
    if (attempts++ === 0) fs.appendFileSync(workspace.memoryPath, '\n- from Claude\n');
    return outcome;
  });
  expect(attempts).toBe(2);
  expect(box.memory).toMatch(/\*\*main\*\*[\s\S]*- from Claude/);
});

test('undo keeps later edits elsewhere, and refuses over edits to the same lines', async () => {
  const box = new Sandbox();
  box.memory = bullets(9);
  await box.commit(replace('entry 1', 'ours'));
  box.memory += '- later\n';
  await box.commit(undoChange());
  expect(box.memory).toBe(`${bullets(9)}- later\n`);

  await box.commit(replace('entry 1', 'ours'));
  box.memory = box.memory.replace('ours', 'theirs');
  await expect(box.commit(undoChange())).rejects.toThrow('in the same lines');
  expect(box.memory).toContain('theirs');
});

test('undo walks back, and undoing an undo redoes', async () => {
  const box = new Sandbox();
  box.memory = 'a\n';
  await box.commit(replace('a', 'b'));
  await box.commit(replace('b', 'c'));
  await box.commit(undoChange());
  await box.commit(undoChange());
  expect(box.memory).toBe('a\n');
  await expect(box.commit(undoChange())).rejects.toThrow('nothing to undo');
  await box.commit(undoChange(4));
  expect(box.memory).toBe('b\n');
});

test('a change that a crash cut short is rolled back by the next writer', async () => {
  const box = new Sandbox();
  box.memory = 'a\n';
  const { change } = await planEdit(box.workspace(), (workspace) => {
    workspace.files.write(box.path('copy.md'), 'a\n');
    return replace('a', 'moved')(workspace);
  });
  journalOf(box.workspace()).begin(change, { description: 'Move', kind: 'change' }, new Date());
  box.write('copy.md', 'a\n');
  expect(box.run('init').stderr).toContain('"Move" was interrupted; it has been rolled back');
  expect([box.has('copy.md'), box.memory]).toEqual([false, 'a\n']);
});

test('the mode and a symlink survive an edit', async () => {
  const box = new Sandbox();
  const real = box.write('~/dotfiles/memory.md', 'a\n');
  fs.chmodSync(real, 0o640);
  fs.mkdirSync(box.path('memory:'), { recursive: true });
  fs.symlinkSync(real, box.path('memory:MEMORY.md'));
  await box.commit(replace('a', 'b'));
  expect([fs.readFileSync(real, 'utf8'), fs.statSync(real).mode & 0o777]).toEqual(['b\n', 0o640]);
});

test.each([
  ['a BOM', (text) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['mixed line ends', (text) => Buffer.from(text.replace('\n', '\r\n'))],
  ['no final newline', (text) => Buffer.from(text.trimEnd())],
  ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE with no BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('a file with %s reads the same and keeps its form', async (_, encode) => {
  const box = new Sandbox({ git: false });
  box.memory = encode('# M\n\nCafé notes\n\n- old\n');
  expect((await box.status()).memory).toMatchObject({ lines: 5, summary: 'Café notes' });
  await box.commit(replace('old', 'né'));
  expect(fs.readFileSync(box.path('memory:MEMORY.md'))).toEqual(encode('# M\n\nCafé notes\n\n- né\n'));
});

test('a file that cannot be written back safely is left alone, with the reason', async () => {
  const box = new Sandbox({ git: false });
  box.memory = Buffer.from('Café old\n', 'latin1');
  const before = box.tree();
  await expect(box.commit(replace('old', '語'))).rejects.toThrow('windows-1252, has no "語"');
  expect(box.tree()).toEqual(before);
  box.memory = Buffer.from([0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2, 0x20, 0x78]);
  await expect(box.commit(replace('x', 'y'))).rejects.toThrow('legacy code page');
});
