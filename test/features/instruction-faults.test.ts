import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { compressAgentMemory, oversizedAgentMemories } from '../../src/features/loaded/agent-memories.ts';
import { deadImports, importAgentsFile, unreadAgentsFiles } from '../../src/features/loaded/instruction-faults.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

function project(files) {
  const box = new Sandbox();
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  return box;
}
const dead = (files) => deadImports(project(files).workspace()).map(({ target }) => target);

test('an import that was meant as a file, and finds none, is dead', () => {
  const text = '# Shop\n@docs/here.md\n\nSee @docs/gone.md, **@bold.md** and @src/old.ts.\n@docs/gone.md\n';
  const box = project({ 'CLAUDE.md': text, 'docs/here.md': '@deeper.md\n', 'src/new.ts': '' });
  expect(deadImports(box.workspace())).toEqual([
    { path: box.path('CLAUDE.md'), line: 4, target: 'docs/gone.md' },
    { path: box.path('CLAUDE.md'), line: 4, target: 'bold.md' },
    { path: box.path('CLAUDE.md'), line: 4, target: 'src/old.ts' },
    { path: box.path('docs/here.md'), line: 1, target: 'deeper.md' },
  ]);
});

test.each([
  'Use @acme/ui, @acme/chart.js and @types/node',
  'Mark it @Transactional or @pytest.mark.slow, and ask @octocat',
  'Import from @/lib/money.ts or @components/Button.tsx',
  'Write `@docs/a.md`, or @path/to/file.md, or @specs/<name>.md',
  '- Run `show @docs/a.md now`',
  '```\n@docs/a.md\n```\n<!-- @docs/b.md -->',
  '@~/.claude/mine.md\n@CLAUDE.local.md\n@../sibling/CLAUDE.md',
  '@generated/api.md\n@shared/rules.md\n@node_modules/kit/AGENTS.md',
])('this is no dead import: %s', (text) => {
  const gitmodules = '[submodule "shared"]\n\tpath = shared\n';
  expect(dead({ 'CLAUDE.md': text, '.gitignore': '/generated/\n', '.gitmodules': gitmodules })).toEqual([]);
});

test("a personal file's import from the home folder can be dead", () => {
  expect(dead({ 'CLAUDE.local.md': '@~/mine.md\n' })).toEqual(['~/mine.md']);
});

test("a path given from the project's top comes with its correction", () => {
  const box = project({ '.claude/CLAUDE.md': '@docs/style.md\n', 'docs/style.md': 'Tabs.\n' });
  expect(deadImports(box.workspace())).toMatchObject([{ correction: '../docs/style.md' }]);
});

const RULES = '# Rules\n\nRun the tests before a commit.\nKeep amounts in whole cents.\nNever log a card number.\n';

test.each([
  ['alone', {}],
  ['imported', { 'CLAUDE.md': '@AGENTS.md\n' }],
  ['a near copy', { 'CLAUDE.md': RULES.replace('# Rules', '# Rules for Claude') }],
  ['a pointer', { 'CLAUDE.md': '# Shop\n', 'AGENTS.md': 'All guidance is in CLAUDE.md, so read that.\n' }],
  ['kept apart from a full guide for Claude', { 'CLAUDE.md': bullets(300) }],
  ['imported, with another about .claude/', { 'CLAUDE.md': '@AGENTS.md\n', '.claude/AGENTS.md': bullets(9) }],
  ['beside an empty CLAUDE.md', { 'CLAUDE.md': '' }],
])('an AGENTS.md is not unread when it is %s', (_, files) => {
  expect(unreadAgentsFiles(project({ 'AGENTS.md': RULES, ...files }).workspace())).toEqual([]);
});

test('nothing is concluded from a CLAUDE.md that links out of the project', () => {
  const box = project({ 'AGENTS.md': RULES, '~/shared.md': '@gone.md\n' });
  fs.symlinkSync(box.path('~/shared.md'), box.path('CLAUDE.md'));
  expect([unreadAgentsFiles(box.workspace()), deadImports(box.workspace())]).toEqual([[], []]);
});

test('a linked AGENTS.md is read', () => {
  const box = project({ 'AGENTS.md': RULES });
  fs.symlinkSync('AGENTS.md', box.path('CLAUDE.md'));
  expect(unreadAgentsFiles(box.workspace())).toEqual([]);
});

test.each([
  ['CLAUDE.md', 'CLAUDE.md', '# Shop\n\n@AGENTS.md\n\nBe brief.\n'],
  ['.claude/CLAUDE.md', '.claude/CLAUDE.md', '# Shop\n\n@../AGENTS.md\n\nBe brief.\n'],
  ['../CLAUDE.md', 'CLAUDE.md', '@AGENTS.md\n'],
])('an AGENTS.md that %s keeps out is imported', async (shadow, importer, expected) => {
  const box = project({ 'AGENTS.md': RULES, [shadow]: '# Shop\nBe brief.\n' });
  expect(unreadAgentsFiles(box.workspace())).toEqual([
    { path: box.path('AGENTS.md'), lines: 5, shadowedBy: box.path(shadow) },
  ]);
  await box.commit(importAgentsFile(box.path('AGENTS.md')));
  expect(box.read(importer)).toBe(expected);
  expect(unreadAgentsFiles(box.workspace())).toEqual([]);
});

const LONG = `# Reviewer\n${['Api', 'Web', 'Jobs'].map((name) => `\n## ${name}\n${bullets(80, name)}`).join('')}`;

test.each(['.claude/agent-memory', '.claude/agent-memory-local', '~/.claude/agent-memory'])(
  'a long memory in %s is compressed beside itself, with pointers that open',
  async (parent) => {
    const box = project({ [`${parent}/reviewer/MEMORY.md`]: LONG, [`${parent}/short/MEMORY.md`]: bullets(200) });
    const found = oversizedAgentMemories(box.workspace());
    expect(found).toMatchObject([{ name: 'reviewer', linesNotLoaded: 47 }]);
    await box.commit(compressAgentMemory(found[0].path));
    const memory = box.read(found[0].path);
    const places = [...memory.matchAll(/for details \((.*)\)/g)].map(([, place]) => place);
    expect(places.every((place) => place.startsWith(`${parent}/reviewer/context/`))).toBe(true);
    const kept = [memory, ...places.map((place) => box.read(place))].join('\n').split('\n');
    expect(kept).toEqual(expect.arrayContaining(LONG.split('\n')));
    expect(oversizedAgentMemories(box.workspace())).toEqual([]);

    box.write(found[0].path, `${memory}\n## Mail\n${bullets(150, 'Mail')}`);
    await box.commit(compressAgentMemory(found[0].path));
    for (const place of places) expect(box.read(found[0].path)).toContain(`for details (${place})`);
  },
);

test('a memory that its subagent no longer reads is left alone', () => {
  const box = project({
    '.claude/agent-memory/reviewer/MEMORY.md': LONG,
    '.claude/agents/review.md': '---\nname: reviewer\n---\nReview.\n',
  });
  expect(oversizedAgentMemories(box.workspace())).toEqual([]);
});
