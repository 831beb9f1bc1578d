import { appendFileSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findFindings, surveyWorkspace } from '../../src/features/housekeeping/find-findings.ts';
import { keepFinding } from '../../src/features/housekeeping/kept.ts';
import { storedPath } from '../../src/features/sessions/stored-handoffs.ts';
import { connect } from '../support/mcp.ts';
import { daysAgo, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

const RULES = '~/.claude/rules/claude-ws.md';
const RESEARCH = '.claude/research/csv-libraries.md';

test('old automatic handoffs are pruned, and those that a person saved stay', () => {
  const box = new Sandbox();
  new Transcript(box, 'old').user('Add a total').edit('a.ts').hook('stop');
  box.run('session save --task Totals', { env: { CLAUDE_CODE_SESSION_ID: 'old' } });
  const paths = ['json', 'md'].map((ending) => storedPath(box.workspace(), 'old', ending));
  for (const path of paths) utimesSync(path, daysAgo(200), daysAgo(200));
  new Transcript(box, 'new').user('Add tax').hook('session-end');
  expect(paths.map((path) => box.has(path))).toEqual([false, true]);
});

test('a rules file that was edited survives both install and uninstall', () => {
  const box = new Sandbox();
  box.run('install --yes');
  const edited = `My own rule.\n${box.read(RULES)}`;
  box.write(RULES, edited);
  box.run('install --yes');
  expect(box.read(RULES)).toBe(edited);
  expect(box.run('uninstall').stdout).toContain('was edited, and stays');
  expect(box.read(RULES)).toBe(edited);
});

test('a policy that a person wrote is not replaced by a preset', async () => {
  const box = new Sandbox();
  const own = box.read(box.write('.claude/gate.json', { version: 1, checks: [] }));
  expect(box.run('gate init minimal --yes').stderr).toContain('was left alone');
  expect(box.read('.claude/gate.json')).toBe(own);

  const other = new Sandbox();
  other.write('.protocol-enforcer.json', '{ "half written": ');
  other.run('gate off');
  await (await connect(other)).call('initialize_protocol_config', { scope: 'project' });
  expect(other.read('.protocol-enforcer.json')).toBe('{ "half written": ');
});

function withUsedResearch() {
  const box = new Sandbox();
  box.memory = '# Memory\n\n- [Export](export.md)\n';
  box.write('memory:export.md', 'Exports are streamed.\n');
  box.write('.claude/plans/completed/export.md', `# Export\n\nSee ${RESEARCH}\n\n- [x] Write it\n`);
  box.write(RESEARCH, '# CSV libraries\n');
  return box;
}

test.each([
  ['nothing names it', () => {}, false],
  ['only a topic file names it', (box) => box.write('memory:export.md', `See ${RESEARCH}\n`), true],
  ['only a context file names it', (box) => box.write('.claude/context/csv.md', `See ${RESEARCH}\n`), true],
  ['a topic file cannot be read', (box) => box.write('memory:export.md', Buffer.alloc(9 * 2 ** 20, 'a')), true],
])('research for a completed plan, where %s', (_, arrange, stays) => {
  const box = withUsedResearch();
  box.plan('other', '# Other\n- [ ] Start\n');
  arrange(box);
  box.run('housekeep --yes');
  expect(box.has(RESEARCH)).toBe(stays);
});

test('"keep" silences a finding for ten days, or until its file changes', async () => {
  const box = new Sandbox();
  const path = box.plan('dark-mode', '# Dark mode\n\n- [x] Colours\n- [ ] Switch\n', daysAgo(30));
  const staleAfter = async (days) => {
    const findings = await findFindings(surveyWorkspace({ ...box.workspace(), now: daysAgo(-days) }));
    return findings.find(({ kind }) => kind === 'plan-stale');
  };
  await box.commit(keepFinding(await staleAfter(0)));
  expect(await staleAfter(9)).toBeUndefined();
  expect(await staleAfter(11)).toBeDefined();
  appendFileSync(path, '- [ ] Icons\n');
  utimesSync(path, daysAgo(20), daysAgo(20));
  expect(await staleAfter(0)).toBeDefined();
});
