import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { journalOf } from '../../src/core/history/commit.ts';
import { undoChange } from '../../src/frontends/file-rules.ts';
import { daysAgo, Sandbox } from '../support/sandbox.ts';

const change = (box, edit) =>
  box.commit(({ files }) => {
    edit(files, box.path('note.md'));
    return { description: 'Changed the note' };
  });

test('undoing the creation of a file does not delete it once it has been edited', async () => {
  const box = new Sandbox();
  await change(box, (files, path) => files.write(path, 'First\n'));
  box.write('note.md', 'First\nMine\n');
  await expect(box.commit(undoChange())).rejects.toThrow('undoing would delete it');
  expect(box.read('note.md')).toBe('First\nMine\n');
});

test('undoing a removal does not overwrite a new file of that name', async () => {
  const box = new Sandbox();
  box.write('note.md', 'Old\n');
  await change(box, (files, path) => files.remove(path));
  box.write('note.md', 'New\n');
  await expect(box.commit(undoChange())).rejects.toThrow('exists again');
  expect(box.read('note.md')).toBe('New\n');
});

test('undoing an edit neither overwrites a later edit of the same line nor brings back a removed file', async () => {
  const box = new Sandbox();
  box.write('note.md', 'Monday\n');
  await change(box, (files, path) => files.write(path, 'Tuesday\n'));
  box.write('note.md', 'Friday\n');
  await expect(box.commit(undoChange())).rejects.toThrow('in the same lines');
  expect(box.read('note.md')).toBe('Friday\n');
  rmSync(box.path('note.md'));
  await expect(box.commit(undoChange())).rejects.toThrow('has been removed since');
  expect(box.has('note.md')).toBe(false);
});

test('undoing the creation of a folder keeps what was put into it since', async () => {
  const box = new Sandbox();
  await change(box, (files) => files.write(box.path('notes/ours.md'), 'Ours\n'));
  box.write('notes/mine.md', 'Mine\n');
  await box.commit(undoChange());
  expect([box.has('notes/ours.md'), box.read('notes/mine.md')]).toEqual([false, 'Mine\n']);
});

test('saved contents with a changed byte are never written back', async () => {
  const box = new Sandbox();
  box.write('note.md', 'Monday\n');
  await change(box, (files, path) => files.write(path, 'Tuesday\n'));
  const saved = `${box.workspace().stateFolder}/journal/1.bytes`;
  box.write(saved, box.read(saved).replace('Monday', 'Mxnday'));
  await expect(box.commit(undoChange())).rejects.toThrow('damaged');
  expect(box.read('note.md')).toBe('Tuesday\n');
});

test('a change can be undone for 90 days, and is dropped after that', async () => {
  const box = new Sandbox();
  const journal = journalOf(box.workspace());
  for (const days of [91, 89]) {
    const label = { description: `${days} days ago`, kind: 'change' };
    journal.finish(journal.begin({ edits: [], newFolders: [], oldFolders: [] }, label, daysAgo(days)).id);
  }
  await change(box, (files, path) => files.write(path, 'Today\n'));
  expect(journal.entries().map(({ description }) => description)).toEqual(['89 days ago', 'Changed the note']);
});
