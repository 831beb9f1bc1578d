import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { displayPath } from '../../src/core/workspace/workspace.ts';
import { readLoaded } from '../../src/features/loaded/read-loaded.ts';
import { findImports } from '../../src/platform/claude/instructions/imports.ts';
import { parseMarkdown } from '../../src/platform/markdown/document.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

function project(files, options = {}) {
  const box = new Sandbox({ name: 'team/shop', ...options });
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  return box;
}
function read(box, folder = '.') {
  box.env.CLAUDE_WS_MANAGED_DIR = box.path('~/managed');
  return readLoaded(box.workspace(box.path(folder)));
}
async function states(box, folder = '.') {
  const workspace = box.workspace(box.path(folder));
  const { files } = await read(box, folder);
  return files.map(({ path, state }) => `${state} ${displayPath(workspace, path).replace(/^~.*\/memory\//, '')}`);
}
const rule = (frontmatter, body = 'A rule.') => `---\n${frontmatter}\n---\n${body}\n`;

test.each([
  ['@a.md and (see @b.md). Or @c.md#top, @d.md!', ['a.md', 'b.md', 'c.md', 'd.md']],
  [
    '**@a.md** [@b.md](x) `c`@d.md @my\\ notes.md @snake_case_name.md',
    ['a.md', 'b.md', 'd.md', 'my notes.md', 'snake_case_name.md'],
  ],
  ['> @a.md\n\n## @b.md\n\n| x |\n|---|\n| @c.md |\n\n<!-- c --> @d.md', ['a.md', 'b.md', 'c.md', 'd.md']],
  ['dev@a.md (@b.md) "@c.md" `see @d.md` <!-- @e.md --> ![@f.md](x)', []],
  ['```\n@a.md\n```\n\n    @b.md\n\n<div>\n@c.md\n</div>', []],
  ['- run `show @a.md now`', ['a.md']],
])('imports are found as the client finds them: %j', (text, targets) => {
  expect(findImports(parseMarkdown(text)).map(({ target }) => target)).toEqual(targets);
});

test('files come in order: managed, the user, each folder from the top down, then memory', async () => {
  const box = project({
    '~/managed/CLAUDE.md': 'Policy.',
    '~/managed/managed-settings.json': { claudeMd: 'Old.', claudeMdExcludes: ['**/managed/**', '**/old.md'] },
    '~/managed/managed-settings.d/10.json': { claudeMd: 'New.' },
    '~/.claude/CLAUDE.md': '@~/style.md',
    '~/style.md': 'Short names.',
    '../CLAUDE.md': 'Team.',
    'CLAUDE.md': '<!-- for people -->\n\nShop.\n',
    '.claude/CLAUDE.local.md': 'In the wrong place.',
    '.claude/rules/.hidden.md': 'Hidden.',
    '.claude/rules/old.md': 'Old.',
    'CLAUDE.local.md': 'Mine.',
    'memory:MEMORY.md': '- @topic.md',
    'memory:topic.md': 'Topic.',
  });
  expect(await states(box)).toEqual([
    'loaded ~/managed/managed-settings.d/10.json',
    'loaded ~/managed/CLAUDE.md',
    'loaded ~/.claude/CLAUDE.md',
    'loaded ~/style.md',
    'loaded ~/team/CLAUDE.md',
    'loaded CLAUDE.md',
    'loaded .claude/rules/.hidden.md',
    'shadowed .claude/rules/old.md',
    'loaded CLAUDE.local.md',
    'loaded MEMORY.md',
  ]);
  expect((await read(box)).files[5]).toMatchObject({ lines: 1, size: 5 });
});

test('imports stop after four steps, at a cycle and at a kind of file that is not taken', async () => {
  const chain = Object.fromEntries([1, 2, 3, 4, 5].map((step) => [`${step}.md`, `@${step + 1}.md @CLAUDE.md`]));
  expect(await states(project({ 'CLAUDE.md': '@1.md @rule.mdc', 'rule.mdc': 'Cursor.', ...chain }))).toEqual([
    ...['CLAUDE', 1, 2, 3, 4].map((name) => `loaded ${name}.md`),
    'shadowed 5.md',
    'shadowed rule.mdc',
  ]);
});

test.each([
  ['paths: "src/**"', 'conditional'],
  ['paths:\n  - "**/*"', 'conditional'],
  ['paths: ["**", "lib/**"]', 'conditional'],
  ['paths: "**"', 'loaded'],
  ['paths: []', 'loaded'],
  ['paths:\n  - **/*.ts', 'loaded'],
  ['globs: src/**', 'loaded'],
])('a rule with %j is %s, and its import loads', async (frontmatter, state) => {
  const box = project({ '.claude/rules/a.md': rule(frontmatter, '@../../b.md'), 'b.md': 'B.' });
  expect(await states(box)).toEqual([`${state} .claude/rules/a.md`, 'loaded b.md']);
});

test('an import from outside the launch folder waits for approval', async () => {
  const box = project({ 'CLAUDE.md': '@docs/a.md', 'docs/a.md': 'A.', 'api/main.ts': '' });
  expect(await states(box, 'api')).toEqual(['loaded CLAUDE.md', 'shadowed docs/a.md']);
  box.write('~/.claude.json', { projects: { [box.root]: { hasClaudeMdExternalIncludesApproved: true } } });
  expect(await states(box, 'api')).toEqual(['loaded CLAUDE.md', 'loaded docs/a.md']);
});

test('what a symlink out of the project leads to is listed, and not opened', async () => {
  const box = project({ '~/a.md': 'A.', '~/b.md': 'B.', '.claude/rules/own.md': '' });
  fs.symlinkSync(box.path('~/a.md'), box.path('CLAUDE.md'));
  fs.symlinkSync(box.path('~/b.md'), box.path('.claude/rules/b.md'));
  expect((await read(box)).files).toMatchObject([
    { state: 'loaded', size: 0 },
    { state: 'shadowed', size: 0 },
  ]);
});

test('AGENTS.md gives way to a CLAUDE.md, unless the plugin is told to read both', async () => {
  const box = project({ 'AGENTS.md': 'Make.', 'api/AGENTS.md': 'REST.' });
  expect(await states(box)).toEqual(['loaded AGENTS.md', 'conditional api/AGENTS.md']);
  box.write('CLAUDE.local.md', 'Mine.');
  expect(await states(box)).toEqual(['loaded CLAUDE.local.md', 'shadowed AGENTS.md', 'shadowed api/AGENTS.md']);
  const options = { instructionFiles: 'claude-md-and-agents-md' };
  box.write('~/.claude/settings.json', { pluginConfigs: { 'agents-md@builtin': { options } } });
  expect(await states(box)).toEqual(['loaded CLAUDE.local.md', 'loaded AGENTS.md', 'conditional api/AGENTS.md']);
});

test.each([true, false])("a subfolder's files are conditional (in git: %s)", async (git) => {
  const files = { 'api/CLAUDE.local.md': 'Mine.', 'web/.claude/rules/a.md': 'A.', 'node_modules/x/CLAUDE.md': 'X.' };
  const box = project({ ...files, '.gitignore': 'node_modules\n*.local.md\n' }, { git });
  expect(await states(box)).toEqual(['conditional api/CLAUDE.local.md', 'conditional web/.claude/rules/a.md']);
});

test("a worktree inside the main checkout takes only that one's local file", async () => {
  const box = project({ 'CLAUDE.md': 'Shop.' });
  box.git('add', '.');
  box.git('commit', '-qm', 'Add');
  box.git('worktree', 'add', '-q', '.claude/worktrees/tax');
  box.write('CLAUDE.local.md', 'Mine.');
  expect(await states(box, '.claude/worktrees/tax')).toEqual([
    'loaded ~/team/shop/CLAUDE.local.md',
    'loaded CLAUDE.md',
  ]);
});

test('the total has only the part of MEMORY.md that is sent, and none when memory is off', async () => {
  const box = project({ 'memory:MEMORY.md': 'x\n'.repeat(230), '~/.claude/agent-memory/scout/MEMORY.md': bullets(3) });
  expect(await read(box)).toMatchObject({
    files: [{ state: 'cut', lines: 230 }, { state: 'conditional' }],
    total: { files: 1, lines: 200, size: 399 },
  });
  box.write('.claude/settings.json', { autoMemoryEnabled: false });
  expect(await read(box)).toMatchObject({ files: [{ state: 'shadowed' }, { state: 'shadowed' }], total: { size: 0 } });
});

test('the command groups the files, ends with the total and changes nothing', () => {
  const box = project({ 'CLAUDE.md': 'Shop.', 'AGENTS.md': 'Make.', '.claude/rules/a.md': rule('paths: src/**') });
  const before = box.tree();
  expect(box.run('loaded').stdout).toMatch(
    /1 +5 {2}CLAUDE.md\n[\s\S]*when Claude reads src\/\*\*[\s\S]*never loaded[\s\S]*AGENTS.md.*\n\nTotal for every session: .*\n$/,
  );
  expect(box.json('loaded').files).toContainEqual({ path: box.path('CLAUDE.md'), lines: 1, size: 5, state: 'loaded' });
  expect(box.tree()).toEqual(before);
});
