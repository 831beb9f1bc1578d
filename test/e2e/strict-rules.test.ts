import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';

test.each([
  ['user', '~/.claude'],
  ['project', '.claude'],
  ['local', '.claude'],
])('the rules of conduct come on request, outlast a plain install and go with uninstall: %s', (scope, base) => {
  const box = new Sandbox();
  const path = `${base}/rules/claude-ws-conduct.md`;
  const hasRulesAfter = (words) => box.run(`${words} --yes --scope ${scope}`).status === 0 && box.has(path);
  expect(hasRulesAfter('install')).toBe(false);
  expect(box.read(`${base}/rules/claude-ws.md`)).toContain('Read a file before editing it');
  expect([hasRulesAfter('install --strict-rules'), hasRulesAfter('install')]).toEqual([true, true]);
  expect(box.read(path)).toContain('Do only what was asked');
  box.run(`uninstall --scope ${scope}`);
  expect(box.has(`${base}/rules`)).toBe(false);
});

test('--no-strict-rules takes them out, unless the user has edited them', () => {
  const box = new Sandbox();
  const path = '~/.claude/rules/claude-ws-conduct.md';
  box.run('install --yes --strict-rules');
  const written = box.read(path);
  box.run('install --yes --no-strict-rules');
  expect(box.has(path)).toBe(false);
  box.write(path, `- Mine\n${written}`);
  expect(box.run('install --yes --no-strict-rules').stdout).toContain('was edited, and stays');
  expect(box.read(path)).toContain('Mine');
});
