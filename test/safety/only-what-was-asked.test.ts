import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { clearAllCheckpoints, clearCheckpoint } from '../../src/features/checkpoints/clear-checkpoint.ts';
import { prepareCheckpoint } from '../../src/features/checkpoints/save-checkpoint.ts';
import { fixFindings, fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { compressMemory } from '../../src/features/memory/compression/compress.ts';
import { forgetMemory } from '../../src/features/memory/forget.ts';
import { relinkMemory } from '../../src/features/moved-memory/relink.ts';
import { removeContext } from '../../src/features/notes/context.ts';
import { projectFolderName } from '../../src/platform/claude/project-name.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

const save = async (box, name) =>
  box.commit(await prepareCheckpoint(box.workspace(), { name, leftOff: `At ${name}`, force: true }));

async function relinked(ours, theirs) {
  const box = new Sandbox();
  for (const [name, text] of Object.entries(ours)) box.write(`memory:${name}`, text);
  const old = `~/.claude/projects/${projectFolderName(box.path('~/store'))}/memory`;
  for (const [name, text] of Object.entries(theirs)) box.write(`${old}/${name}`, text);
  await box.commit(relinkMemory(box.path('~/store')));
  return box;
}

test.each([clearCheckpoint('a'), clearAllCheckpoints])(
  'clearing gives back what the first save took',
  async (clear) => {
    const box = new Sandbox();
    box.memory = '# Shop\n\n## Current State\n- Refunds are off\n\n## Stack\n- Node\n';
    await save(box, 'a');
    await box.commit(clear);
    expect(box.memory).toBe('# Shop\n\n## Stack\n- Node\n\n## Current State\n- Refunds are off\n');
  },
);

test('notes typed at a bullet outlast saving, clearing and repair, and still name their checkpoint', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\n';
  for (const name of ['a', 'b', 'c']) await save(box, name);
  box.memory = box.memory.replace('At a\n', 'At a; ask finance\n').replace('At b\n', 'At b\n  - Needs the VPN\n');
  await save(box, 'b');
  await box.commit(clearCheckpoint('a'));
  rmSync(box.path('memory:checkpoint-b.md'));
  await box.commit(fixSafeFindings());
  expect(box.memory).toContain(
    '## Checkpoint Notes\n- About the checkpoint b:\n  - Needs the VPN\n- About the checkpoint a:\n  - ask finance\n',
  );
});

test('text in the index does not fall under the section above when the index goes', async () => {
  const box = new Sandbox();
  box.memory = '## Never\n- Drop tables\n\n## Active Checkpoints\n- **a** (main, Jun 1) — x\n\nDeploy from main.\n';
  await box.commit(fixSafeFindings());
  expect(box.memory).toMatch(/Drop tables\n\n## Checkpoint Notes\n+Deploy from main/);
});

const WRAPPED = 'The importer reads every order of the day before it writes, and so\nit needs much memory.\n';

test.each([
  ['Use pnpm\nNode 20\nports from 4000\n', 'Node 20', 'Use pnpm\nports from 4000\n'],
  ['- Use pnpm\nNode is 20.\n', 'pnpm', 'Node is 20.\n'],
  ['- Use pnpm\nNode is 20.\n', 'is 20', '- Use pnpm\n'],
  [`${WRAPPED}Node is 20.\n`, 'much memory', 'Node is 20.\n'],
  ['- Tools\n  - pnpm\n\n  All are pinned.\n', 'pnpm', '- Tools\n\n  All are pinned.\n'],
])('forget takes one fact out of %j', async (before, words, after) => {
  const box = new Sandbox();
  box.memory = before;
  await box.commit(forgetMemory(words));
  expect(box.memory).toBe(after);
});

test('forget refuses to take a lead-in, a pointer, or a topic for the words of its hint', async () => {
  const box = new Sandbox();
  box.memory =
    'Never do these:\n- Drop tables\n\n- [Deploying](deploy.md) — when and how\n- Tax rates. See .claude/context/tax.md for details\n';
  box.write('memory:deploy.md', '- On Tuesdays\n- By tag\n');
  box.write('.claude/context/tax.md', '- 19%\n');
  for (const words of ['Never do', 'when and how', 'Tax rates'])
    await expect(box.commit(forgetMemory(words))).rejects.toThrow('Nothing was removed');
  await box.commit(forgetMemory('tuesdays'));
  expect(box.read('memory:deploy.md')).toBe('- By tag\n');
});

test('a moved entry that was forgotten does not come back with the private copy, which goes with its file', async () => {
  const box = new Sandbox();
  box.memory = `# Shop\n\n## Billing\n${bullets(220, 'field')}- Invoices go by year\n`;
  await box.commit(compressMemory);
  const memory = box.memory;
  await box.commit(forgetMemory('by year'));
  expect(box.memory).toBe(memory);
  box.git('clean', '-fdx');
  await box.commit(fixFindings(['context-lost']));
  expect(box.read('.claude/context/billing.md')).toMatch(/field 219\n\n<!-- claude-ws:end/);
  await box.commit(removeContext('billing'));
  expect(box.has(`${box.workspace().stateFolder}/copies/context/billing.md`)).toBe(false);
});

test('forgetting a topic removes its line from a part of the index that compression split off', async () => {
  const box = new Sandbox();
  box.memory = bullets(220).replace(/entry (\d+)/g, '[Topic $1](t$1.md) — hint');
  for (let n = 0; n < 220; n++) box.write(`memory:t${n}.md`, 'Text\n');
  await box.commit(compressMemory);
  const index = () => Buffer.from(Object.values(box.tree()).join(''), 'hex').toString();
  const moved = [...Array(220).keys()].find((n) => !box.memory.includes(`(t${n}.md)`));
  await box.commit(forgetMemory(`t${moved}.md`));
  expect(index().match(/\(t\d+\.md\)/g)).toHaveLength(219);
});

test.each([
  ['## A\n### DB\n- a\n\n## B\n- b\n', '## A\n### Mail\n- a\n', '## A\n### DB\n- a\n\n### Mail\n- a\n\n## B\n- b\n'],
  ['## 2024 rules\n- a\n', '## 2025 rules\n- a\n', '## 2024 rules\n- a\n\n## 2025 rules\n- a\n'],
  ['# S\n\n## Never\n- a\n', '- b\n\n### C\n- c\n', '# S\n\n- b\n\n### C\n- c\n\n## Never\n- a\n'],
  ['## A\nAllowed:\n- a\n', '## A\n- b\n\nBanned:\n- a\n', '## A\n\n- b\n\nBanned:\n- a\n\nAllowed:\n- a\n'],
  ['## A\n1. a\n2. b\n', '## A\n1. a\n2. c\n', '## A\n1. a\n2. b\n\n1. a\n2. c\n'],
  ['## A\n- a\n\n## B\n- b\n', '## A\n```\nx\n', '## A\n- a\n\n```\nx\n```\n\n## B\n- b\n'],
])('relink keeps the place of each entry when it adds to %j', async (ours, theirs, merged) => {
  expect((await relinked({ 'MEMORY.md': ours }, { 'MEMORY.md': theirs })).memory).toBe(merged);
});

test('relink keeps references true, also in a file that both sides have', async () => {
  const back = 'See [[my deploy|this]] and [that](my%20deploy.md#top).\n';
  const box = await relinked(
    { 'my deploy.md': 'New\n', 'back.md': back },
    { 'my deploy.md': 'Old\n', 'back.md': back },
  );
  expect(box.read('memory:back.md')).toBe(back);
  expect(box.read('memory:back-from-store.md')).toBe(back.replaceAll('deploy', 'deploy-from-store'));
});

test('a dry run runs no command that is given as evidence', () => {
  const box = new Sandbox();
  const args = ['knowledge', 'remember', 'It builds', '--kind', 'fact', '--evidence', 'cmd_exit0::touch ran'];
  expect(box.run([...args, '--dry-run']).stdout).toContain('It builds');
  expect(box.has('ran')).toBe(false);
  box.run(args);
  expect(box.has('ran')).toBe(true);
});
