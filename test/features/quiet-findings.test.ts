import { expect, test } from 'vitest';
import { fixFinding, fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { findSecret, locateLikelySecret } from '../../src/platform/text/secrets.ts';
import { bullets, Sandbox } from '../support/sandbox.ts';

function withOurFolders(files = {}) {
  const box = new Sandbox();
  for (const [name, text] of Object.entries({ '.claude/plans/active/.gitkeep': '', ...files })) box.write(name, text);
  return box;
}

test('a project without plans/active gets no finding about the folders, and no change but to memory', async () => {
  const box = new Sandbox();
  box.write('.claude/context/themes.md', '# Themes\n');
  box.write('.claude/plans/completed/2026-01-01-tax.md', '- [x] a\n');
  box.write('.claude/research/2026-01-01-tax-rates.md', '# Rates\n');
  box.commitAll();
  box.memory = `# M\n\n## Big\n${bullets(220)}`;
  expect((await box.status()).findings.map(({ kind }) => kind)).toEqual(['memory-over']);
  await box.commit(fixSafeFindings());
  expect(box.git('status', '--porcelain')).toBe('');
  expect(box.read('memory:context/big.md')).toContain('- entry 219');
  expect((await box.status()).findings).toEqual([]);
});

test.each([
  ['CLAUDE.md', 'Read .claude/context/design/colors.md first.'],
  ['CLAUDE.md', '@.claude/context/design/colors.md'],
  ['CLAUDE.md', 'The look is described in `.claude/context/design/`.'],
  ['CLAUDE.md', 'Read what is in `.claude/context/` before you start.'],
  ['CLAUDE.md', 'The look is described in docs/look.md.'],
  ['AGENTS.md', 'See `colors.md`.'],
  ['web/CLAUDE.md', 'See ../.claude/context/design/colors.md'],
  ['.claude/rules/ui/style.md', '---\npaths: "*.css"\n---\nSee `colors.md`.'],
  ['.claude/agents/styler.md', 'Follow .claude/context/**/*.md'],
  ['.claude/commands/paint.md', 'Follow `colors.md`.'],
  ['.claude/skills/paint/SKILL.md', 'Follow [the colors](../../context/design/colors.md).'],
  ['.claude/hooks/start.sh', 'cat .claude/context/design/colors.md'],
])('a context file is no orphan when %s says "%s"', async (name, text) => {
  const box = withOurFolders({ '.claude/context/design/colors.md': '# Colors\n', 'docs/look.md': 'See colors.md\n' });
  expect(await box.findings()).toEqual(['context-orphan:design/colors.md']);
  box.write(name, `${text}\n`);
  expect(await box.findings()).toEqual([]);
});

test('naming the context folder as the place to write to leads to no file in it', async () => {
  const box = withOurFolders({
    'CLAUDE.md': 'Check the length of MEMORY.md, and move what overflows to `.claude/context/`.\n',
    '.claude/context/caching.md': '# Caching\n',
    '.claude/context/archive/2025.md': '# Put away\n',
  });
  expect(await box.findings()).toEqual(['context-orphan:caching.md']);
});

test('research that CLAUDE.md names is not deleted with its plan', async () => {
  const box = withOurFolders({
    '.claude/plans/completed/2026-01-01-tax.md': '- [x] a\n',
    '.claude/research/2026-01-01-tax-rates.md': '# Rates\n',
    'CLAUDE.md': 'The rates are in .claude/research/2026-01-01-tax-rates.md\n',
  });
  expect(await box.findings()).toEqual([]);
});

test('a topic is indexed by its bare name or a pattern, and a README needs no line', async () => {
  const box = new Sandbox();
  box.memory = '- **price_rules** — how we round\n- What you told me is in `feedback_*.md`\n';
  for (const name of ['price_rules', 'feedback_tone', 'README', 'MEMORY-archive', 'stray'])
    box.write(`memory:${name}.md`, 'x\n');
  expect(await box.findings()).toEqual(['memory-lint:unindexed:stray.md']);
});

test('a link is alive when it was written from inside the repository or on another machine', async () => {
  const box = withOurFolders({ 'README.md': 'x\n', 'docs/setup.md': 'x\n', '.claude/docs/api.md': 'x\n' });
  const targets = [
    '../../README.md',
    '../docs/api.md',
    '/Users/dev/shop/docs/setup.md',
    'file.md',
    'drafts/',
    '../../LOST.md',
  ];
  box.memory = targets.map((target) => `- [Title](${target}) — hint\n`).join('');
  expect(await box.findings()).toEqual(['link-dead:../../LOST.md']);
});

test('a step, a field or a line of a log may come again in another list', async () => {
  const box = new Sandbox();
  const shared =
    '1. The parser gets a case of its own here\n\n- Add a parsing test beside the others\n- Checked: by the whole suite, on both versions\n';
  const logged = '- All the tests passed on the first try\n';
  box.memory = `## A command\n${shared}\n## A flag\n${shared}\n## 2026-01-01\n${logged}\n## 2026-01-02\n${logged}`;
  expect(await box.findings()).toEqual([]);
});

test('overlong entries are a finding only when they cost much, and can be kept by id before that', async () => {
  const box = new Sandbox();
  const long = (count) => bullets(count, 'word '.repeat(180));
  box.memory = long(2);
  expect(await box.findings()).toEqual([]);
  expect((await box.commit(fixFinding('memory-lint:overlong:MEMORY.md'))).description).toMatch(/^Kept/);
  box.memory = long(12);
  expect(await box.findings()).toEqual(['memory-lint:overlong:MEMORY.md']);
});

test.each([
  'Secret: base64-decode what follows the prefix',
  'Token: `C:/Users/dev/mail/token_shop2024.json`',
  'Credentials: `E2E_USER_EMAIL` from the environment',
  "grep -oP 'DB_PASSWORD=\\K.*' app.env",
  'postgresql://shop:shop@localhost:5432/shop',
  'ADMIN_PASSWORD=change-me-on-first-login',
  'password: "admin123"',
])('"%s" draws no warning of a secret', (text) => expect(locateLikelySecret(text)).toBeUndefined());

test.each([
  'postgresql://shop:Zq81mTw4@db.internal:5432/shop',
  'DB_PASSWORD=kT7vq2Lm9x',
  'password: "hunter2-staging"',
  'api_key: 9f86d081884c7d659a2feaa0c55ad015',
  `ghp_${'a1B2'.repeat(9)}`,
])('"%s" does', (text) => expect(locateLikelySecret(text)).toBeDefined());

test('a possiblyCloned password is still kept out of what is shared', () => {
  expect(findSecret('password: "admin123"')).toBe('password');
});

test('a dead import and an unread AGENTS.md are findings, and the second has a fix', async () => {
  const box = new Sandbox();
  box.write('CLAUDE.md', '# Shop\n\n@docs/testing.md\n');
  box.write('AGENTS.md', '# Rules\n\nRun the tests before a commit.\n');
  await box.commit(fixSafeFindings());
  expect(await box.findings()).toEqual(['import-dead:CLAUDE.md:docs/testing.md', 'agents-unread:AGENTS.md']);
  await box.commit(fixFinding('agents-unread:AGENTS.md'));
  expect(await box.findings()).toEqual(['import-dead:CLAUDE.md:docs/testing.md']);
});

test('the safe fixes compress the memory of each subagent that does not load it whole', async () => {
  const box = new Sandbox();
  for (const name of ['tester', 'reviewer'])
    box.write(`.claude/agent-memory/${name}/MEMORY.md`, `# M\n\n## Big\n${bullets(230)}`);
  expect((await box.status()).findings).toMatchObject([{ id: 'agent-memory-over', safe: true }]);
  await box.commit(fixSafeFindings());
  expect(await box.findings()).toEqual([]);
  expect(box.read('.claude/agent-memory/tester/context/big.md')).toContain('- entry 229');
});

test('an AGENTS.md that a full CLAUDE.md sends Claude to is no finding, but one behind a stub is', async () => {
  const box = new Sandbox();
  box.write('AGENTS.md', '# Agents\n\nThe reviewer runs after the tester.\n');
  box.write('CLAUDE.md', 'See AGENTS.md.\n');
  expect(await box.findings()).toEqual(['agents-unread:AGENTS.md']);
  box.write('CLAUDE.md', `${bullets(200, 'house rule')}\nThe pipelines are in AGENTS.md.\n`);
  expect(await box.findings()).toEqual([]);
});

test('imports that were written from the top are corrected, and one with no file stays', async () => {
  const box = withOurFolders({ 'docs/style.md': '# Style\n', '.claude/tools.md': '# Tools\n' });
  box.write('.claude/CLAUDE.md', '# Shop\n\n@docs/style.md\n@.claude/tools.md\n@lost.md\n');
  await box.commit(fixFinding('import-dead'));
  expect(box.read('.claude/CLAUDE.md')).toBe('# Shop\n\n@../docs/style.md\n@tools.md\n@lost.md\n');
  expect(await box.findings()).toEqual(['import-dead:.claude/CLAUDE.md:lost.md']);
});
