import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixFinding } from '../../src/features/housekeeping/housekeep.ts';
import { compressMemory, compressMemoryEarly } from '../../src/features/memory/compression/compress.ts';
import { expandMemory } from '../../src/features/memory/compression/expand.ts';
import { forgetMemory } from '../../src/features/memory/forget.ts';
import { updateCitation } from '../../src/features/memory/lint/fix-lint.ts';
import { removeContext } from '../../src/features/notes/context.ts';
import { completePlan } from '../../src/features/plans/archive-plan.ts';
import { statusBlock } from '../../src/features/status/status-block.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

const RULES = ['- Never charge a card twice\n', '- Always round after the tax\n'];
const BILLING = `# Shop\n\n## Billing\n${bullets(70, 'fee')}${RULES[0]}\n### Tax\n\n${bullets(70, 'rate')}${RULES[1]}${bullets(70, 'rest')}\n## Mail\n- Sent at night\n`;
const FILE = '.claude/context/billing.md';
const MOVED = { from: '.claude/plans/active/fees.md', to: '.claude/plans/rates.md' };

async function compressed(text) {
  const box = new Sandbox();
  box.memory = text;
  await box.commit(compressMemory);
  return box;
}

test.each([
  '- Never touch the replica',
  '- Nunca altere a réplica',
  '- Никогда не трогай реплику',
  '- 禁止修改副本',
  '- 必ずレプリカを確認する',
  '- 복제본은 반드시 확인',
])('the rule "%s" stays under its subheading, which the context file repeats', async (rule) => {
  const box = await compressed(`## Notes\n${bullets(200)}\n### Production\n- It has two nodes\n${rule}\n`);
  expect(box.memory).toContain(`### Production\n`);
  expect(box.memory.trimEnd().endsWith(rule)).toBe(true);
  expect(box.read('.claude/context/notes.md')).not.toContain(rule);
});

test('a critical section and the newest entries stay, and an old log and code go', async () => {
  const log = Array.from({ length: 100 }, (_, n) => `- ${new Date(Date.UTC(2025, 0, n + 1)).toISOString()} shipped\n`);
  const critical = `## CRITICAL\n${bullets(50, 'table')}`;
  const box = await compressed(
    `## Log\n${log.join('')}\n## Tests\n\`\`\`\n${'run()\n'.repeat(90)}\`\`\`\n- Freeze the clock\n\n${critical}`,
  );
  for (const kept of [critical, log.slice(-3).join(''), '- Freeze the clock']) expect(box.memory).toContain(kept);
  for (const gone of [log[0], 'run()']) expect(box.memory).not.toContain(gone);
});

test('early compression starts at 160 lines', async () => {
  const box = new Sandbox();
  box.memory = bullets(159);
  expect((await box.commit(compressMemoryEarly)).moves).toEqual([]);
  box.memory = bullets(160);
  expect((await box.commit(compressMemory)).notes.join()).toContain('--early');
  expect((await box.commit(compressMemoryEarly)).after.lines).toBe(135);
});

test('expand restores the order after a second compression', async () => {
  const box = await compressed(BILLING);
  const grow = (text) => text.replace('\n## Mail', `${bullets(150, 'later')}- You must log refunds\n\n## Mail`);
  box.memory = grow(box.memory);
  await box.commit(compressMemory);
  await box.commit(expandMemory('Billing'));
  expect(box.memory).toBe(grow(BILLING));
});

test.each([
  ['reworded', (text) => text.replace('card twice', 'card twice, even on a retry')],
  ['replaced', (text) => text.replace(RULES[1], '* Rounding is done by the ledger\n')],
  ['deleted', (text) => text.replace(RULES[0], '')],
  ['given a detail', (text) => text.replace(RULES[1], `${RULES[1]}  - to the cent\n`)],
])('expand keeps the order when a rule that stayed was %s', async (_, edit) => {
  const box = await compressed(BILLING);
  box.memory = edit(box.memory);
  await box.commit(expandMemory('Billing'));
  expect(box.memory).toBe(edit(BILLING));
});

test('text in the first format comes back in order, also from below a later compression', async () => {
  const box = new Sandbox();
  const block = (id, text) => `<!-- claude-ws:moved v1 ${id} -->\n${text}\n<!-- claude-ws:end ${id} -->\n`;
  box.write(FILE, `# Billing\n\n${block('a1', '- last\n')}\n${block('b2', '- middle\n')}`);
  const kept = `## Billing\n${bullets(190)}${RULES[0]}`;
  box.memory = `${kept}\nlast. See ${FILE} for details\n\n## Mail\n- x\n`;
  await box.commit(compressMemory);
  await box.commit(expandMemory('billing'));
  expect(box.memory).toBe(`${kept}- middle\n- last\n\n## Mail\n- x\n`);
});

test('grouped sections come back to their places, one by one or all at once', async () => {
  const sections = Array.from({ length: 60 }, (_, n) => `## Part ${n}\n${bullets(3, `p${n}`)}${n % 9 ? '' : RULES[0]}`);
  const box = await compressed(sections.join('\n'));
  expect(box.memory).not.toContain('## Part 50');
  await box.commit(expandMemory('Part 50'));
  expect(box.memory).toMatch(/## Part 45\n[\s\S]*## Part 50\n[\s\S]*## Part 54\n/);
  await box.commit(expandMemory('More topics'));
  expect(box.memory).toBe(sections.join('\n'));
});

test('a list of links is split beside MEMORY.md, and comes back', async () => {
  const box = new Sandbox();
  const names = Array.from({ length: 190 }, (_, n) => `topic_${n}.md`);
  for (const name of names) box.write(`memory:${name}`, 'A fact.\n');
  const index = names.map((name, n) => `- [Topic ${n}](${name}) — a hint\n`).join('');
  box.memory = index;
  await box.commit(compressMemory);
  expect(box.has('.claude')).toBe(false);
  expect(box.memory).toContain('See index-more-entries.md in the memory folder');
  expect(await box.findings()).toEqual([]);
  await box.commit(expandMemory('index-more-entries'));
  expect(box.memory).toBe(index);
});

test('a subfolder is told where the context files are', async () => {
  const box = await compressed(BILLING);
  box.write('api/index.ts', '');
  const block = async (cwd) => statusBlock(await box.status(cwd), { home: box.home, now: new Date() });
  expect(await block(box.path('api'))).toContain('the context files are in ~/shop/.claude/context');
  expect(await block(box.root)).not.toContain('the context files are in');
});

test('a file that is gone, or is an older version, is restored from its copy', async () => {
  const box = await compressed(BILLING);
  const first = box.read(FILE);
  box.git('clean', '-fdx');
  expect(await box.findings()).toEqual(['context-lost:billing.md']);
  await box.commit(fixFinding('context-lost'));
  expect(box.read(FILE)).toBe(first);

  box.memory = box.memory.replace('\n## Mail', `${bullets(150, 'later')}\n## Mail`);
  await box.commit(compressMemory);
  const second = box.read(FILE);
  box.write(FILE, first);
  await box.commit(fixFinding('context-lost'));
  expect(box.read(FILE)).toBe(second);
});

test('what was expanded or removed on purpose is no loss', async () => {
  for (const edit of [expandMemory('billing'), removeContext('billing')]) {
    const box = await compressed(BILLING);
    await box.commit(edit);
    expect((await box.findings()).filter((id) => id.startsWith('context-lost'))).toEqual([]);
  }
});

test('a copy does not bring back forgotten entries', async () => {
  const box = await compressed(BILLING);
  await box.commit(async (workspace) => {
    await forgetMemory('rest 68')(workspace);
    return forgetMemory('rest 69')(workspace);
  });
  rmSync(box.path(FILE));
  await box.commit(expandMemory('billing'));
  expect(box.memory).toBe(BILLING.replace('- rest 68\n- rest 69\n', ''));
});

test("a project's lowered limits move nothing into the repository", async () => {
  const box = new Sandbox();
  box.write('.claude/ws.json', { memory: { compressAtLines: 20 } });
  box.memory = `## Private\n${bullets(60)}`;
  const { moves } = await box.commit(compressMemory);
  expect(moves.map(({ isPrivate }) => isPrivate)).toEqual([true]);
  expect(box.has('.claude/context')).toBe(false);
});

test('a rule in a table that is too large stays under the head of the table, and the rest comes back in order', async () => {
  const rows = Array.from({ length: 220 }, (_, n) => `| Queue ${n} | ${n === 150 ? 'Never drain it' : 'Idle'} |\n`);
  const text = `# Shop\n\n## Queues\n| Name | Note |\n|---|---|\n${rows.join('')}`;
  const box = await compressed(text);
  expect(box.memory).toMatch(
    /\n\n\| Name \| Note \|\n\|---\|---\|\n(\| Queue.*\n)*\| Queue 150 \| Never drain it \|\n/,
  );
  expect(box.memory).toMatch(/## Queues\nQueue \d+; Queue \d+; .*See /);
  expect(box.read('.claude/context/queues.md')).toContain('| Name | Note |');
  await box.commit(expandMemory('Queues'));
  expect(box.memory).toBe(text);
});

test('a rule nested in a list item that is too large stays under that item', async () => {
  const nested = (topic) => bullets(110, topic).replace(/^-/gm, '  -');
  const rule = '  - Never restart it at night\n    - not even for a patch\n';
  const text = `# Shop\n\n## Hosts\n- The mail host\n${nested('port')}${rule}${nested('disk')}`;
  const box = await compressed(text);
  expect(box.memory).toMatch(/\n- The mail host\n( {2}- .*\n)* {2}- Never restart it at night\n {4}- not even/);
  await box.commit(expandMemory('Hosts'));
  expect(box.memory).toBe(text);
});

test.each([
  ['a plan is archived', 'completed/fees.md', () => completePlan('fees')],
  ['a citation is corrected', 'plans/rates.md', (box) => updateCitation(box.path(FILE), MOVED)],
])('the copy follows the file when %s', async (_, after, edit) => {
  const box = await compressed(BILLING.replace('- rest 60', '- See `.claude/plans/active/fees.md`'));
  box.plan('fees', '- [x] Set them\n');
  await box.commit(edit(box));
  const current = box.read(FILE);
  expect(current).toContain(after);
  rmSync(box.path(FILE));
  await box.commit(fixFinding('context-lost'));
  expect(box.read(FILE)).toBe(current);
});
