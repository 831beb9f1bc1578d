import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { journalOf } from '../../src/core/history/commit.ts';
import { compressMemory } from '../../src/features/memory/compression/compress.ts';
import { addMemory } from '../../src/features/memory/remember.ts';
import { checkStep } from '../../src/features/plans/check-step.ts';
import { undoChange } from '../../src/frontends/file-rules.ts';
import { tidyUp } from '../../src/frontends/hooks/tidy-up.ts';
import { bullets, daysAgo, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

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

test('undo takes back the last change of the user, and of the tidying only what was built on it', async () => {
  const box = new Sandbox();
  const plan = box.plan('export', '# Export\n- [ ] Write it\n');
  await box.commit(checkStep('export', undefined));
  await tidyUp(box.workspace());
  box.memory = '# Shop\n\nLines: 9/200\n';
  await tidyUp(box.workspace());
  const tidied = box.tree();
  expect((await box.commit(undoChange())).notes.join()).toContain('automatic change 2');
  expect([box.read(plan), box.has('.claude/plans/completed/export.md')]).toEqual(['# Export\n- [ ] Write it\n', false]);
  expect(box.memory).toContain('Lines: 3/200');
  await box.commit(undoChange(4));
  expect(box.tree()).toEqual(tidied);
});

test('undo names the change that moved the text, and works once that is undone', async () => {
  const box = new Sandbox();
  const memory = `# Shop\n\n## Log\n${bullets(150)}\n### Old\n${bullets(60, 'old')}`;
  box.memory = memory;
  await box.commit(addMemory('Cents', 'Old'));
  await box.commit(compressMemory);
  await expect(box.commit(undoChange(1))).rejects.toMatchObject({ hint: expect.stringContaining('later change 2') });
  for (const id of [2, 1]) await box.commit(undoChange(id));
  expect(box.memory).toBe(memory);
});

test('a change that cannot be undone is refused once, then passed over, and can still be undone later', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n';
  await box.commit(addMemory('Cents'));
  box.write('note.md', 'Monday\n');
  await change(box, (files, path) => files.write(path, 'Tuesday\n'));
  rmSync(box.path('note.md'));
  await expect(box.commit(undoChange())).rejects.toMatchObject({ hint: expect.stringContaining('to change 1') });
  await box.commit(undoChange());
  expect(box.memory).toBe('# Shop\n');
  box.write('note.md', 'Tuesday\n');
  await box.commit(undoChange());
  expect(box.read('note.md')).toBe('Monday\n');
});

test('undoing a saved handoff keeps the automatic one that a hook wrote since', () => {
  const box = new Sandbox();
  box.run('init --yes');
  new Transcript(box, 'one').user('Write the export').edit('a.ts').hook('stop');
  box.run(['session', 'save', '--task', 'Rework the coupons']);
  new Transcript(box, 'two', { minutesAgo: -1 }).user('Fix the cart total').edit('b.ts').hook('stop');
  const text = box.read('.claude/sessions/last-session.md');
  expect(text).toMatch(/cart total[\s\S]*coupons/);
  expect(box.run('undo').status).toBe(0);
  expect(box.read('.claude/sessions/last-session.md')).toBe(/^[\s\S]*?claude-ws:end -->\n/.exec(text)[0]);
});
