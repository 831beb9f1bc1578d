import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { replaceFile } from '../../src/platform/changes/replace-file.ts';
import { Sandbox } from '../support/sandbox.ts';

const [planned, ours] = [Buffer.from('As planned\n'), Buffer.from('Ours\n')];

test.each([
  ['removed', { before: planned, after: null }],
  ['replaced', { before: planned, after: ours }],
  ['created', { before: null, after: ours }],
  ['cut short', { before: planned, after: ours, offset: 0 }],
])('a file that someone wrote after the change was planned is not %s', (_, edit) => {
  const box = new Sandbox({ git: false });
  const path = box.write('note.md', 'Written since\n');
  expect(() => replaceFile({ path, ...edit })).toThrow(expect.objectContaining({ code: 'conflict' }));
  expect(box.read(path)).toBe('Written since\n');
});

const move = (box, from, to) =>
  box.commit(({ files }) => {
    files.move(box.path(from), box.path(to));
    return { description: 'Moved' };
  });

test('a move never lands on another file', async () => {
  const box = new Sandbox({ git: false });
  box.write('one.md', 'One\n');
  box.write('two.md', 'Two\n');
  await expect(move(box, 'one.md', 'two.md')).rejects.toThrow('exists already');
  expect([box.read('one.md'), box.read('two.md')]).toEqual(['One\n', 'Two\n']);
});

test('a moved folder takes its hidden files along, and a linked folder is not emptied', async () => {
  const box = new Sandbox({ git: false });
  box.write('plan/.notes', 'Hidden\n');
  await move(box, 'plan', 'done');
  expect(box.read('done/.notes')).toBe('Hidden\n');

  mkdirSync(box.path('links'));
  symlinkSync(box.path('done'), box.path('links/plan'));
  await expect(move(box, 'links/plan', 'archive')).rejects.toThrow('is a symlink to a folder');
  expect(box.read('done/.notes')).toBe('Hidden\n');
});
