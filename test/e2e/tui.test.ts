import { renameSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testWith } from '../support/programs.ts';
import { BIN, bullets, daysAgo, Sandbox } from '../support/sandbox.ts';
import { KEYS, openScreen, paste, Screen } from '../support/screen.ts';
import { Transcript } from '../support/transcript.ts';

const { enter, esc, tab, left, backspace, save } = KEYS;

function livedIn() {
  const box = new Sandbox();
  box.memory = `# Shop\n\n## Big\n${bullets(130, 'big')}\n## Mid\n${bullets(70, 'mid')}\n## Lost\n- last rule\n`;
  box.plan(
    'export',
    'Status: In Progress (1/3 steps)\n\n# 出力 export\n## Steps\n- [x] JSON\n- [ ] CSV\n- [ ] Filters\n',
  );
  box.plan('login', '# Login\n- [x] Form\n');
  box.plan('old', '# Old\n- [ ] Later\n', daysAgo(20));
  box.run('init --yes --no-gitignore');
  return box;
}

describe('at the start', () => {
  test('without Claude Code, continuing shows its text, with the status in view', async () => {
    const box = livedIn();
    box.run('config set claude.command no-such-launcher');
    const screen = await openScreen(box);
    expect(screen.text).toMatch(/208\/200 lines[\s\S]*1\/3[\s\S]*Continue previous work or start new\?/);
    await screen.press(enter, /Give Claude this text[\s\S]*CSV[\s\S]*was not found/);
    expect(screen.text).toContain('Workspace Status');
  });

  test('a plan is made, however fast the keys come', async () => {
    const box = livedIn();
    const screen = await openScreen(box);
    await screen.press(`2nSearch${enter}Find things${enter}Index${enter}Query${enter}${enter}${save}`, '✓ Created');
    expect(box.json('plan show search').boxes.map(({ text }) => text)).toEqual(['Index', 'Query']);
  });

  test('missing folders are offered', async () => {
    const box = new Sandbox();
    box.write('.claude/plans/active/.keep', '');
    const screen = await openScreen(box);
    await screen.press(`${enter}${enter}`, /✓ .*(Created 5 folders|1 fix)/);
    expect(box.has('.claude/plans/canceled')).toBe(true);
  });
});

test('housekeeping: see the diff, select, apply and undo', async () => {
  const box = livedIn();
  const before = box.tree();
  const screen = await openScreen(box, { cols: 120, rows: 40 });
  await screen.press('1', /◉ Compress[\s\S]*○ Stale plan/);
  await screen.shows('-- big');
  await screen.press('j ', '○ Archive finished plan');
  await screen.press('a', '✓ Compressed MEMORY.md');
  expect(await box.findings()).toEqual(['plan-finished:login.md', 'plan-stale:old.md']);
  await screen.press('z', 'Undid');
  expect(box.tree()).toEqual(before);
});

test('plans: tick, complete with learnings, cancel with a reason', async () => {
  const box = livedIn();
  const screen = await openScreen(box);
  await screen.press('2jj ', 'Checked "CSV"');
  await screen.press(`/login${enter}g${enter}${enter}Keep it plain${enter}`, '✓ Archived');
  expect(box.read('.claude/plans/completed/login.md')).toContain('## Learnings\nKeep it plain');
  await screen.press(`/\u0015later${enter}d`, '(y/n)');
  await screen.press('n', 'Nothing was changed');
  await screen.press(`dyNo time${enter}`, '✓ Canceled old.md');
  expect(box.read('.claude/plans/canceled/old.md')).toMatch(/^Canceled: No time\n/);
});

test('memory: the line where Claude stops loading, and a disabled action says why', async () => {
  const screen = await openScreen(livedIn());
  await screen.press('3', /Big[\s\S]*Mid \(cut\)[\s\S]*Claude stops loading here[\s\S]*Lost/);
  await screen.press('c', '✓ Compressed');
  await screen.press('c', 'Compression is not due');
});

test('checkpoints: the form takes paste, emoji and editing keys, and keeps them after an error', async () => {
  const box = livedIn();
  const screen = await openScreen(box);
  await screen.press('4', /No checkpoints[\s\S]*Press n/);
  await screen.press(
    `n///${tab}wrong\u0017世界👩‍👩‍👧${backspace}!${left}${paste('q\r\nz')}\u0001>${save}`,
    'cannot name a checkpoint',
  );
  await screen.press(`\u0015work${save}`, 'Checkpoint "work" saved');
  expect(box.read('memory:checkpoint-work.md')).toContain('## Left Off\n世界q\n>z!\n');
  await screen.press(`${enter}${enter}`, 'Claude Code has ended');
  expect(screen.output).toContain('A stand-in for Claude Code was started.');
  await screen.press('dy', 'Cleared checkpoint "work"');
});

test('notes and history: add, edit in $EDITOR, and undo an earlier change', async () => {
  const box = livedIn();
  const screen = await openScreen(box, { env: { EDITOR: `sh -c 'echo edited >> "$0"'` } });
  await screen.press(`5nj${enter}Caching${enter}Five minutes${enter}`, 'Added .claude/context/caching.md');
  await screen.press('e', 'Edited .claude/context/caching.md');
  expect(screen.isAlternate).toBe(true);
  await screen.press('7g', '+edited');
  await screen.press('dy', 'Undid: Edited');
  expect(box.read('.claude/context/caching.md')).toBe('# Caching\n\nFive minutes\n');
});

test('it follows files and git, and the cursor stays on its item', async () => {
  const box = new Sandbox();
  box.git('worktree', 'add', '-q', '../tree');
  box.write('~/tree/file', '');
  box.git('-C', '../tree', 'add', '.');
  const screen = await openScreen(box, { args: ['-C', box.path('~/tree')] });
  await screen.press('2', 'No plans yet');
  box.write('~/tree/.claude/plans/active/b.md', '# Second\n');
  await screen.shows('❯ Second');
  box.write('~/tree/.claude/plans/active/a.md', '# First\n');
  await screen.shows(/ First[\s\S]*❯ Second/);
  for (const count of [7, 8]) {
    renameSync(box.write('memory:.draft', bullets(count)), box.path('memory:MEMORY.md'));
    await screen.shows(`${count}/200 lines`);
  }
  box.git('-C', '../tree', 'checkout', '-qb', 'other');
  box.git('-C', '../tree', 'add', '.');
  box.git('-C', '../tree', 'commit', '-qm', 'All');
  await screen.shows('other, clean');
  box.write('~/tree/file', 'dirty');
  await screen.shows('other, dirty (1 modified)');
});

test('every view is whole at each size, with 2,000 items and wide characters, and never clears the screen', async () => {
  const box = livedIn();
  box.plan('many', `# 多い\n${bullets(2000, '[ ] 手順')}`);
  const screen = await openScreen(box, { env: { NO_COLOR: '1' } });
  for (const [cols, rows] of [
    [200, 50],
    [32, 20],
    [80, 24],
  ]) {
    screen.resize(cols, rows);
    for (const [index, name] of ['Housekeeping', 'Plans', 'Memory', 'Checkpoints', 'Notes'].entries()) {
      await screen.press(`${index + 1}G`, `╭ ${name} `);
      const edge = (row) =>
        screen.terminal.buffer.active
          .getLine(row)
          .getCell(cols - 1)
          .getChars();
      const brokenRows = () => screen.lines.filter((line, row) => /^[│╭╰]/.test(line) && !/[│╮╯]/.test(edge(row)));
      await expect.poll(brokenRows).toEqual([]);
      // Ink keeps the last row for its cursor.
      await expect.poll(() => screen.lines.slice(-2)).toEqual([expect.stringContaining('q quit'), '']);
    }
  }
  await screen.press('2/1999', '手順 1999');
  expect(screen.output).not.toMatch(/\[2J|\[(\d+;)*3\dm/);
});

test('the cursor row is highlighted even with CI set and an unfamiliar TERM', async () => {
  const screen = await openScreen(livedIn(), { env: { CI: 'true', TERM: 'foot' } });
  expect(screen.output).toContain('\u001b[7m❯ ');
});

describe('the terminal is restored', () => {
  test.each([
    ['q', (screen) => screen.press('q'), 0],
    ['Ctrl-C in a form', (screen) => screen.press('2n\u0003'), 0],
    ['SIGTERM', (screen) => screen.child.kill('SIGTERM'), 143],
    ['SIGHUP', (screen) => screen.child.kill('SIGHUP'), 129],
    ['a crash', (screen) => screen.child.kill('SIGUSR2'), 1],
  ])('after %s', async (_, end, exitCode) => {
    const box = new Sandbox();
    const crash = box.write('~/crash.cjs', "process.on('SIGUSR2', () => { throw new Error('boom'); });");
    const screen = await openScreen(box, { command: [process.execPath, '-r', crash, BIN] });
    expect(screen.isAlternate).toBe(true);
    await end(screen);
    expect(await screen.exited).toBe(exitCode);
    await expect.poll(() => screen.isAlternate).toBe(false);
    expect(screen.output.slice(-120)).toContain('\u001b[?25h');
  });

  testWith('bash')('around Ctrl-Z', async () => {
    const screen = new Screen(new Sandbox(), { command: ['bash', '--norc', '-i'] });
    await screen.press(`node '${BIN}'\r`, 'q quit');
    await screen.press('\u001a', 'Stopped');
    expect(screen.isAlternate).toBe(false);
    await screen.press('fg\r', 'q quit');
    await screen.press('?', '╭ Keys');
    await screen.press(`${esc}q`);
    await screen.hides('Workspace Status');
  });
});

test('the demo has something in every view, and leaves nothing behind', async () => {
  const box = new Sandbox({ git: false });
  const before = box.tree();
  const screen = await openScreen(box, { args: ['demo'], cols: 110, env: { TMPDIR: box.root } });
  for (const name of /1 Housekeeping.*\n.*/.exec(screen.text)[0].matchAll(/\b([\dA-Z]) (\w+)/g)) {
    await screen.press(name[1], new RegExp(`╭ ${name[2]} [\\s\\S]* 1 of \\d+ ╯`));
  }
  await screen.press('q');
  await screen.exited;
  expect(box.tree()).toEqual(before);
});

test('memory: set up, add an entry and a topic, and forget them', async () => {
  const box = new Sandbox({ git: false });
  const screen = await openScreen(box);
  await screen.press(`3n${enter}`, '✓ Set up');
  await screen.press(`n${enter}Amounts are cents${save}`, '✓ Added to "Notes"');
  await screen.press(`njj${enter}Releases${tab}${tab}Tag on Fridays${save}`, '✓ Wrote releases.md');
  await screen.press(`dcents${enter}y`, '✓ Removed');
  await screen.press('Gdy', '✓ Deleted releases.md');
  expect(box.memory).not.toMatch(/cents|releases/);
});

test('sessions: read a rebuilt handoff, and add its decision to memory', async () => {
  const box = new Sandbox();
  new Transcript(box).user('Add search').reply('I chose Postgres for search.');
  const screen = await openScreen(box);
  await screen.press('6', /❯ Add search[\s\S]*Current Task/);
  await screen.press(`${enter}j${enter}${enter}`, '✓ Added 1 decision');
  expect(box.memory).toContain('- I chose Postgres for search.');
});

test('knowledge appears with the first record: search, an outcome, and the chain', async () => {
  const box = new Sandbox({ git: false });
  const screen = await openScreen(box, { cols: 120 });
  expect(screen.text).not.toContain('Knowledge');
  const ids = ['Queues retry', 'Backoff'].map((text) => box.json(['knowledge', 'remember', text]).id);
  box.run(`knowledge link ${ids.join(' ')} led_to`);
  await screen.shows('8 Knowledge');
  await screen.press(`8/retrying${enter}`, /└─ led_to → Backoff[\s\S]*1 of 1/);
  await screen.press(`${enter}j${enter}Too many${save}`, '✗ Queues retry');
});
