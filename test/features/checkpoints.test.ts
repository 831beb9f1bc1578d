import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';

const save = (box, ...args) => box.run(['checkpoint', 'save', ...args]);

test('save writes the file and the index, and clear takes both away', () => {
  const box = new Sandbox();
  const original = '# Shop\n\n## Notes\n- one\n';
  box.memory = original;
  box.write('.gitignore', '.*\n');
  box.write('src/export.ts', '');
  box.plan('export', '# Export\n## Steps\n- [x] JSON\n- [ ] CSV\n');
  box.git('checkout', '-qb', 'Feature/Export');
  const { stdout } = save(box, '--left-off', 'JSON works.', '--done', 'JSON', '--plan', 'export');
  expect(stdout).toMatch(
    /^Checkpoint "feature-export" saved -> checkpoint-feature-export.md\n.*\/clear.*continue feature-export/,
  );
  expect(box.read('memory:checkpoint-feature-export.md').replace(/\d{4}-\d\d-\d\d \d\d:\d\d/, 'NOW')).toBe(
    '# Checkpoint: feature-export\n\n- **Branch:** `Feature/Export`\n- **Saved:** NOW\n- **Plan:** `.claude/plans/active/export.md` (step 2 of 2)\n\n' +
      '## Left Off\nJSON works.\n\n## Done This Session\n- JSON\n\n## Failed Approaches\n- None\n\n## Modified Files\n- src/export.ts\n',
  );
  expect(box.memory.replace(/\w{3} \d+\)/, 'DAY)')).toBe(
    '# Shop\n\n## Active Checkpoints\n- **feature-export** (Feature/Export, DAY) — JSON works.\n\nResume any: `continue` or `continue {name}`\n\n## Notes\n- one\n',
  );
  expect(box.run('checkpoint clear feature-export').stdout).toBe('Cleared checkpoint "feature-export"\n');
  expect(box.memory).toBe(original);
});

test('resume gives the next step, the commits since, what failed and the way back to the branch', () => {
  const box = new Sandbox();
  box.plan('p', '- [ ] Add filters\n');
  const fields =
    '- **Branch:** `old`\n- **Saved:** 2020-01-01 10:00\n- **Plan:** `.claude/plans/active/p.md` (step 1 of 1)';
  box.write(
    'memory:checkpoint-a.md',
    `# Checkpoint: a\n\n${fields}\n\n## Next Action: Filters\n\n## Failed Approaches\n- Regex — too slow\n`,
  );
  const { stdout } = box.run('checkpoint resume');
  for (const part of [
    'git checkout old',
    'Next step in the plan: Add filters',
    '1 commit since',
    '⚠ Previously failed: Regex — too slow',
  ]) {
    expect(stdout).toContain(part);
  }
  expect(box.json('checkpoint list').checkpoints).toMatchObject([{ name: 'a', leftOff: 'Filters' }]);
  box.run('checkpoint resume a --clear');
  expect(box.run('checkpoint resume').stdout).toBe('No saved checkpoints found.\n');
});

test('a name that is taken needs --force, and several need a name', () => {
  const box = new Sandbox();
  save(box, 'a', '--left-off', 'first');
  expect(save(box, 'a', '--left-off', 'second')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/left off: first[\s\S]*--force/),
  });
  save(box, 'a', '--next', 'second', '--force');
  expect(box.read('memory:checkpoint-a.md')).toContain('## Next Action: second');
  save(box, 'b', '--left-off', 'x');
  expect(box.run('checkpoint resume')).toMatchObject({ status: 2, stderr: expect.stringContaining('Name one') });
});

test('the first save moves session sections out of MEMORY.md, and overwriting keeps them', () => {
  const box = new Sandbox();
  box.memory = '# M\n\n## Current State\nHalf done.\n\n## Stack\nNode\n\n## Session 4 Summary\nLogin.\n';
  expect(save(box, 'a', '--left-off', 'x').stdout).toContain('Current State, Session 4 Summary');
  save(box, 'a', '--left-off', 'y', '--force');
  expect(box.memory).not.toMatch(/Half done|Login/);
  expect(box.read('memory:checkpoint-a.md')).toMatch(/Half done[\s\S]*Login/);
});

test('a bullet with no file is cleaned up, and a namesake is left alone', () => {
  const box = new Sandbox();
  for (const name of ['a', 'b']) save(box, name, '--left-off', 'x');
  rmSync(box.path('memory:checkpoint-a.md'));
  box.write('memory:checkpoint-config.md', '# Settings\n');
  expect(box.run('checkpoint resume a').stdout).toContain('Checkpoint file missing (cleaned up stale entry)');
  expect(box.run('checkpoint clear --all').stdout).toBe('Cleared 1 checkpoint(s)\n');
  expect(box.has('memory:checkpoint-config.md')).toBe(true);
});

test('a name cannot leave the folder, and a text cannot forge a section', () => {
  const box = new Sandbox();
  const { path } = box.json(['checkpoint', 'save', '../../x', '--left-off', 'ok\n## Failed Approaches\n- forged']);
  expect(path).toBe(box.path('memory:checkpoint-x.md'));
  expect(box.run('checkpoint resume x').stdout).not.toContain('Previously failed');
});

test("with memory inside the project, resume reads a plan in Claude's plans folder and no other outside file", () => {
  const box = new Sandbox();
  box.write('~/.claude/settings.json', JSON.stringify({ autoMemoryDirectory: box.path('notes') }));
  box.write('~/.claude/plans/quiet-otter.md', '# Export\n- [ ] Write the header row\n');
  box.write('~/diary.md', '- [ ] Call the bank\n');
  save(box, 'export', '--left-off', 'Started.', '--plan', box.path('~/.claude/plans/quiet-otter.md'));
  expect(box.run('checkpoint resume export').stdout).toContain('Next step in the plan: Write the header row');
  const file = 'notes/checkpoint-export.md';
  box.write(file, box.read(file).replace('plans/quiet-otter.md', 'plans/../../diary.md'));
  const { stdout } = box.run('checkpoint resume export');
  expect(stdout).toContain('is outside the project');
  expect(stdout).not.toContain('Call the bank');
});
