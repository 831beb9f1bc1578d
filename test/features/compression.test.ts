import { existsSync, readFileSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compressMemory } from '../../src/features/memory/compression/compress.ts';
import { expandMemory } from '../../src/features/memory/compression/expand.ts';
import { undoChange } from '../../src/frontends/file-rules.ts';
import { parseMarkdown } from '../../src/platform/markdown/document.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

const section = (title, count) => `## ${title}\n${bullets(count, title)}\n`;

test('180 lines are fine and 181 are not', async () => {
  const box = new Sandbox();
  box.memory = bullets(180);
  expect((await box.commit(compressMemory)).moves).toEqual([]);
  box.memory = bullets(181);
  expect((await box.commit(compressMemory)).after.lines).toBe(135);
  expect(box.memory.startsWith(bullets(133))).toBe(true);
});

test('the largest section moves, and leaves its heading and one pointer', async () => {
  const box = new Sandbox();
  const original = `# M\n\n${section('Small', 50)}${`## Big\n${bullets(80, 'webhook')}\n`}${section('Other', 55)}`;
  box.memory = original;
  const { notes } = await box.commit(compressMemory);
  expect(box.memory).toContain('## Big\nwebhook. See .claude/context/big.md for details\n\n## Other');
  expect(box.read('.claude/context/big.md')).toContain(bullets(80, 'webhook'));
  expect(notes.join()).toContain('not git-ignored');
  expect(await box.findings()).toEqual([]);
  await box.commit(expandMemory('Big'));
  expect(box.memory).toBe(original);
  expect(box.has('.claude/context/big.md')).toBe(false);
});

test('size alone makes it due, and decides which section moves', async () => {
  const box = new Sandbox();
  box.memory = `${section('Long', 90)}## Wide\n${bullets(10, 'w'.repeat(1200))}\n## Also\n${bullets(10, 'v'.repeat(1100))}`;
  expect((await box.commit(compressMemory)).moves.map(({ title }) => title)).toEqual(['Wide']);
});

test('checkpoints never move, and the quick reference and corrections move last', async () => {
  const box = new Sandbox();
  const kept = `# M\n\n## Active Checkpoints\n- **a** (main, Jun 1) — x\n\n${section('Quick Reference', 60)}${section('Corrections', 60)}`;
  box.memory = kept + section('A', 40) + section('B', 40);
  await box.commit(compressMemory);
  expect(box.memory.startsWith(kept)).toBe(true);
});

test('too many pointers go behind one, and one of those sections can still come back', async () => {
  const box = new Sandbox();
  box.memory = Array.from({ length: 120 }, (_, n) => section(`Topic ${n}`, 4)).join('');
  expect((await box.commit(compressMemory)).after.lines).toBeLessThanOrEqual(135);
  expect(box.memory).toContain('## More topics');
  expect(await box.findings()).toEqual([]);
  await box.commit(expandMemory('topic-100'));
  expect(box.memory).toContain(bullets(4, 'Topic 100'));
  expect(box.read('.claude/context/more-topics.md')).not.toContain('Topic 100');
});

test('a file of the same name is added to, and repeated titles get their own', async () => {
  const box = new Sandbox();
  box.write('.claude/context/設計.md', 'Mine.\n');
  box.memory = section('設計', 70) + section('設計', 70) + section('x', 60) + section('y', 60);
  await box.commit(compressMemory);
  expect(box.read('.claude/context/設計.md')).toMatch(/^Mine\.\n[\s\S]*設計 69/);
  expect(box.has('.claude/context/設計-2.md')).toBe(true);
});

test('a section with a secret stays out of the repository', async () => {
  const box = new Sandbox();
  box.memory = `## Access\n- DB_PASSWORD=swordfish9\n${bullets(80)}\n${section('A', 60)}${section('B', 60)}`;
  await box.commit(compressMemory);
  expect(box.has('.claude')).toBe(false);
  expect(box.read('memory:context/access.md')).toContain('swordfish9');
  expect(box.memory).toContain('See context/access.md in the memory folder for details');
  expect(box.memory).not.toContain('swordfish9');
});

test('any oversized document ends within the limits, loses no line, settles and can be undone', async () => {
  const box = new Sandbox({ git: false });
  const count = (max) => fc.integer({ min: 1, max });
  const block = fc.oneof(
    fc
      .tuple(
        fc.constantFrom('#', '##', '##', '###'),
        fc.constantFrom('API', 'api', '메모', 'a/b: c', '🚀', 'Corrections'),
      )
      .map((parts) => parts.join(' ')),
    count(60).map((n) => bullets(n, `item ${n}`).trimEnd()),
    count(40).map((n) => `\`\`\`\n## not a heading\n${'code\n'.repeat(n)}\`\`\``),
    count(30).map((n) => `| a | b |\n|---|---|\n${'| 1 | 2 |\n'.repeat(n)}`.trimEnd()),
    count(900).map((n) => 'word '.repeat(n).trim()),
    count(20).map((n) => `- parent\n${'  - child\n'.repeat(n)}`.trimEnd()),
    fc.constantFrom(
      '---',
      '- Never guess',
      'Always do this:',
      '3. You must wait',
      '<!-- note -->',
      '> quote',
      '- [Topic](topic.md) — hint',
    ),
  );
  const documents = fc.tuple(
    fc.array(block, { minLength: 15, maxLength: 90, size: 'max' }),
    fc.constantFrom('\n', '\r\n'),
  );
  const property = fc.asyncProperty(documents, async ([blocks, lineEnd]) => {
    const original = `# Title\n\n${blocks.join('\n\n')}\n`.replaceAll('\n', lineEnd);
    for (const folder of ['.claude', 'memory:', '~/.local']) rmSync(box.path(folder), { recursive: true, force: true });
    box.memory = original;
    const { moves, after } = await box.commit(compressMemory);
    fc.pre(moves.length > 0);
    expect(after.lines).toBeLessThanOrEqual(135);
    expect(after.size).toBeLessThanOrEqual(17_000);
    expect(parseMarkdown(box.memory.replaceAll('\r', '')).unclosedFrom).toBeUndefined();

    const left = new Map();
    const moved = [...new Set(moves.map(({ path }) => path))].map((path) => readFileSync(path, 'utf8'));
    for (const line of [box.memory, ...moved].join('').split(lineEnd)) left.set(line, (left.get(line) ?? 0) + 1);
    const lost = original
      .split(lineEnd)
      .filter((line) => line && left.set(line, (left.get(line) ?? 0) - 1).get(line) < 0);
    expect(lost).toEqual([]);

    expect((await box.commit(compressMemory)).moves).toEqual([]);
    await box.commit(undoChange());
    expect(box.memory).toBe(original);
    expect(box.has('.claude')).toBe(false);

    await box.commit(compressMemory);
    for (const { path } of moves.toReversed()) if (existsSync(path)) await box.commit(expandMemory(path));
    expect(box.memory).toBe(original);
  });
  await fc.assert(property, { seed: 7, numRuns: 60, endOnFailure: true });
});
