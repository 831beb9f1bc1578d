import { expect, test } from 'vitest';
import { fixFindings } from '../../src/features/housekeeping/housekeep.ts';
import { forgetMemory } from '../../src/features/memory/forget.ts';
import { addMemory, addTopic, correctMemory } from '../../src/features/memory/remember.ts';
import { listTopics } from '../../src/features/memory/topics.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

test('entries go first in their section, once, and stay text', async () => {
  const box = new Sandbox();
  box.memory = '# Shop\r\n\r\n## Database\r\n- Old\r\n\r\nLines: 6/200\r\n';
  await box.commit(addMemory('Cents', 'database'));
  await box.commit(addMemory('cents.', 'Other'));
  await box.commit(correctMemory('Use pnpm\n## Forged'));
  expect(box.memory.replaceAll('\r\n', '|')).toBe(
    '# Shop||## Database|- Cents|- Old||## Corrections|- Use pnpm ## Forged||Lines: 10/200|',
  );
});

test('a topic gets a file and an index line, overwrites nothing, and goes with both', async () => {
  const box = new Sandbox();
  box.memory = '- [Old](old.md) — hint\n';
  box.write('memory:old.md', 'Old\n');
  await box.commit(addTopic({ type: 'feedback', title: '../Old', text: 'Task #5: be brief' }));
  expect(box.read('memory:old-2.md')).toBe(
    '---\nname: old-2\ndescription: "Task #5: be brief"\nmetadata:\n  type: feedback\n---\n\nTask #5: be brief\n',
  );
  expect(box.memory).toBe('- [../Old](old-2.md) — Task #5: be brief\n- [Old](old.md) — hint\n');
  await box.commit(forgetMemory('be brief'));
  expect([box.memory, box.has('memory:old-2.md')]).toEqual(['- [Old](old.md) — hint\n', false]);
});

test('forget takes one entry with its children, and refuses to guess', async () => {
  const box = new Sandbox();
  box.memory = '- Cache pages\n  - Cache prices never\n    - not even at night\n  - Purge daily\n- Other\n';
  await expect(box.commit(forgetMemory('cache'))).rejects.toThrow('is in 2 entries');
  await box.commit(forgetMemory('prices'));
  expect(box.memory).toBe('- Cache pages\n  - Purge daily\n- Other\n');
});

test('all three shapes of frontmatter are read, valid YAML or not', () => {
  const box = new Sandbox();
  box.write('memory:a.md', '---\ndescription: Note: Task #5\ntype: user\n---\n');
  box.write('memory:b.md', '---\nname: b\nmetadata:\n  node_type: memory\n  type: project\n---\n');
  box.write('memory:c.md', 'Plain\n');
  expect(listTopics(box.workspace()).map(({ type, description }) => [type, description])).toEqual([
    ['user', 'Note: Task #5'],
    ['project', undefined],
    [undefined, undefined],
  ]);
});

test('lint finds each fault, and passes over what only looks like one', async () => {
  const box = new Sandbox();
  box.write('src/here.ts', '');
  box.write('packages/api/src/nested.ts', '');
  for (const name of ['gone', 'old']) box.write(`src/${name}.ts`, name);
  box.commitAll();
  box.git('rm', '-q', 'src/gone.ts', 'src/old.ts');
  box.commitAll();
  box.memory = [
    '## One',
    '- See `named.md`, and [Lost](lost.md)',
    `- [Long](named.md) — ${'word '.repeat(50)}`,
    '- Prices are kept in whole cents everywhere',
    '- Status: done',
    '- Look in `src/here.ts`, `src/nested.ts` and `src/gone.ts`',
    '- `src/old.ts` was removed; React/Next.js and input/output.x are words',
    '- Set API_KEY=your-key-here; the token: process.env.TOKEN',
    '## Two',
    '- Status: done',
    '- Prices are kept in whole cents everywhere',
    '',
  ].join('\n');
  box.write('memory:named.md', '---\ntype: musing\n---\nAlso [[linked]].\n');
  box.write('memory:linked.md', `Key: ghp_${'a1B2'.repeat(9)}\n`);
  box.write('memory:stray.md', '---\nname: Stray\ndescription: A hint\n---\n');
  box.write('memory:team/MEMORY.md', '- [Lost](nowhere.md)\n');
  const ids = await box.findings();
  expect(ids.toSorted()).toEqual([
    'link-dead:lost.md',
    'memory-lint:dead-link:team/nowhere.md',
    'memory-lint:file-gone:src/gone.ts',
    'memory-lint:repeated:line-11',
    'memory-lint:secret:linked.md',
    'memory-lint:unindexed:stray.md',
  ]);
  expect(box.json('memory lint').findings.map(({ rule }) => rule)).toEqual(
    expect.arrayContaining(['bad-type', 'overlong', 'file-gone']),
  );
  expect(box.run('memory lint --check')).toMatchObject({ status: 1, stdout: expect.not.stringContaining('ghp_') });
  await box.commit(fixFindings(ids));
  expect(box.memory).toContain('- [Stray](stray.md) — A hint');
  expect([box.memory.match(/whole cents/g).length, box.read('memory:team/MEMORY.md')]).toEqual([1, '']);
});

test("a subagent's memory is compressed within its own folder", () => {
  const box = new Sandbox();
  const path = box.write('.claude/agent-memory/tester/MEMORY.md', `# T\n\n## Big\n${bullets(250)}`);
  box.run('memory compress --agent tester');
  expect(box.json('memory show --agent tester')).toMatchObject({ path, lines: expect.toSatisfy((n) => n <= 160) });
  expect(box.read('.claude/agent-memory/tester/context/big.md')).toContain('- entry 249');
  expect(box.run('memory lint --check --agent tester').status).toBe(0);
  expect(box.run('memory show --agent ../..').stderr).toContain('There is: tester');
});

test('an entry that lands past what Claude loads is said to, and compression brings it in', async () => {
  const box = new Sandbox();
  box.memory = `# Shop\n\n## Log\n${bullets(220)}`;
  const notesOf = async (edit) => (await box.commit(edit)).notes.join('\n');
  expect(await notesOf(addMemory('Shipped the cart', 'Log'))).toMatch(/does not load the last \d+ lines\. Run/);
  expect(await notesOf(correctMemory('Prices are cents'))).toContain('this one among them');
  expect(await notesOf(addTopic({ text: 'Tag on Fridays', type: 'project' }))).toContain('this one among them');
  box.run('memory compress --yes');
  expect(box.memory.split('\n').length).toBeLessThan(200);
  expect(box.memory).toMatch(/- Prices are cents[\s\S]*Tag on Fridays/);
});
