import { mkdirSync, renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixFinding } from '../../src/features/housekeeping/housekeep.ts';
import { relinkMemory } from '../../src/features/moved-memory/relink.ts';
import { Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

function move(box, name) {
  mkdirSync(box.path(`~/${name}/..`), { recursive: true });
  renameSync(box.root, box.path(`~/${name}`));
  box.root = box.path(`~/${name}`);
}

test('a moved repository is known again, and relinking loses nothing of either side', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n\n## Rules\n- Shared rule\n- [Deploy](deploy.md) — the old way\n\n## Old only\n- Kept\n';
  box.write('memory:deploy.md', 'Old deploy\n');
  box.write('memory:team/MEMORY.md', '- Team\n');
  box.run('checkpoint save wip --left-off old');
  await box.status();
  move(box, 'code/store');
  box.memory = '# Shop\n\n## Rules\n- [Deploy](deploy.md) — the new way\n- Shared rule\n';
  box.write('memory:deploy.md', 'New deploy\n');
  box.run('checkpoint save wip --left-off new');
  expect(box.run('hook session-start').stdout).toContain('seems to have moved from ~/shop');

  const before = box.tree();
  await box.commit(relinkMemory());
  expect(box.memory).toContain('- Shared rule\n- [Deploy](deploy-from-shop.md) — the old way\n\n## Old only\n- Kept\n');
  expect(['deploy.md', 'deploy-from-shop.md', 'team/MEMORY.md'].map((name) => box.read(`memory:${name}`))).toEqual([
    'New deploy\n',
    'Old deploy\n',
    '- Team\n',
  ]);
  expect(
    box
      .json('checkpoint list')
      .checkpoints.map(({ leftOff }) => leftOff)
      .sort(),
  ).toEqual(['new', 'old']);
  expect(await box.findings()).toEqual([]);
  box.run('undo');
  expect(box.tree()).toEqual(before);
});

test.each([
  ['code/shop', false, true],
  ['store', false, true],
  ['code/store', true, true],
  ['code/store', false, false],
])('a project never seen before, moved to %s, with edited files: %s', async (name, hasEdits, isNoticed) => {
  const box = new Sandbox();
  box.memory = '- Old\n';
  const session = new Transcript(box).user('Work');
  if (hasEdits) session.edit(box.write('src/cart.ts', ''));
  move(box, name);
  expect(await box.findings()).toEqual(isNoticed ? ['memory-stranded:~/shop'] : []);
  await box.commit(relinkMemory(box.path('~/shop')));
  expect(box.memory).toBe('- Old\n');
});

test('a deleted project is not taken for this one', async () => {
  const box = new Sandbox();
  box.memory = '- Old\n';
  new Transcript(box).user('Work');
  await box.status();
  rmSync(box.root, { recursive: true });
  box.root = box.path('~/blog');
  box.write('post.md', '');
  expect(await box.findings()).toEqual([]);
});

test.each([
  ['my_app', 'my-app'],
  ['商店', '博客'],
])('%s and %s share a folder until one gets its own', async (name, other) => {
  const box = new Sandbox({ name });
  box.git('init', '-q', `../${other}`);
  box.memory = '- Note\n';
  const shared = box.path('memory:MEMORY.md');
  expect(await box.findings()).toEqual([`memory-shared:~/${other}`]);
  await box.commit(fixFinding('memory-shared'));
  expect(box.path('memory:MEMORY.md')).not.toBe(shared);
  expect([box.memory, await box.findings(), (await box.status(box.path(`~/${other}`))).findings]).toEqual([
    '- Note\n',
    [],
    [],
  ]);
});
