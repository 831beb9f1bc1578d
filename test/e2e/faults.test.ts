import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { commitEdit } from '../../src/core/history/commit.ts';
import { fixSafeFindings } from '../../src/features/housekeeping/housekeep.ts';
import { compressMemory } from '../../src/features/memory/compression/compress.ts';
import { relinkMemory } from '../../src/features/moved-memory/relink.ts';
import { install } from '../../src/features/setup/install.ts';
import { BIN, bullets, Sandbox } from '../support/sandbox.ts';

const require = createRequire(import.meta.url);
const FAULTS = require.resolve('../support/faults.cjs');

const oversized = (box) => {
  box.memory = `# Shop\n\n${['a', 'b', 'c', 'd', 'e'].map((name) => `## ${name}\n${bullets(45, `note ${name}`)}`).join('\n')}`;
};

const SCENARIOS = {
  'memory compress': { edit: () => compressMemory, setUp: oversized },
  'housekeep --yes': {
    edit: () => fixSafeFindings(),
    setUp(box) {
      oversized(box);
      box.plan('login', '# Login\n- [x] note plan\n');
      box.write('.claude/context/caching.md', '# Caching\n- note context\n');
    },
  },
  'memory relink ../old': {
    edit: () => relinkMemory('../old'),
    setUp(box) {
      fs.mkdirSync(box.path('~/old'));
      const { memoryFolder } = box.workspace(box.path('~/old'));
      fs.rmdirSync(box.path('~/old'));
      for (const name of ['MEMORY', 'tax', 'only']) box.write(`${memoryFolder}/${name}.md`, `- note old ${name}\n`);
      for (const name of ['MEMORY', 'tax']) box.write(`memory:${name}.md`, `- note new ${name}\n`);
    },
  },
  'install --yes': {
    edit: () => install({}),
    setUp(box) {
      box.write('~/.claude/settings.json', '{\n  "model": "note settings"\n}\n');
      box.write('~/.claude.json', '{\n  "theme": "note state"\n}\n');
    },
  },
};

const notesIn = (tree) =>
  new Set(
    Object.values(tree).flatMap(
      (hex) =>
        Buffer.from(hex, 'hex')
          .toString()
          .match(/note [\w ]+/g) ?? [],
    ),
  );
const nothing = () => ({ description: 'Nothing' });

/** `attempt` runs the change with a fault at a step, and says whether the run got that far. */
async function atEveryStep({ edit, setUp }, attempt) {
  const box = new Sandbox({ git: false });
  setUp(box);
  const before = box.tree();
  const reset = () => {
    fs.rmSync(box.home, { recursive: true });
    fs.mkdirSync(box.root, { recursive: true });
    for (const [path, hex] of Object.entries(before)) box.write(path, Buffer.from(hex, 'hex'));
  };
  await box.commit(edit());
  const after = box.tree();
  expect(after).not.toEqual(before);

  let step = 1;
  for (reset(); await attempt(box, step); reset(), step++) {
    expect([...notesIn(box.tree())], `step ${step}`).toEqual(expect.arrayContaining([...notesIn(before)]));
    // With no wait for the lock, a dead holder must delay nobody.
    await commitEdit(box.workspace(), nothing, { lockWaitMs: 1000 });
    expect([before, after], `step ${step}`).toContainEqual(box.tree());
  }
  expect(step).toBeGreaterThan(12);
}

describe.each(Object.entries(SCENARIOS))('%s', (words, scenario) => {
  test('killed at any step, it loses no line, and the next writer finishes it or rolls it back', () =>
    atEveryStep(scenario, (box, step) => {
      const options = { cwd: box.root, env: { ...box.env, KILL_AT: String(step) } };
      return spawnSync(process.execPath, ['-r', FAULTS, BIN, ...words.split(' ')], options).signal === 'SIGKILL';
    }));

  test.each([
    ['ENOSPC', 'the disk is full'],
    ['EACCES', 'permission denied'],
  ])('the same with %s, and a failure names the cause', (code, cause) =>
    atEveryStep(scenario, async (box, step) => {
      const fail = () => {
        throw Object.assign(new Error(code), { code });
      };
      const end = require(FAULTS).failAt(step, fail, code === 'ENOSPC');
      const error = await box.commit(scenario.edit()).then(
        () => undefined,
        (thrown) => thrown,
      );
      const { wasReached } = end();
      if (error) expect(error.message, `step ${step}`).toMatch(new RegExp(`^Cannot write /.*: ${cause}`));
      // A lock that could not be removed ends with its process.
      fs.rmSync(box.path('~/.local/state/claude-ws/write.lock'), { recursive: true, force: true });
      return wasReached;
    }),
  );
});

describe('damage', () => {
  // At any depth, so that Node's compile cache is among them.
  const filesIn = (folder) =>
    fs
      .readdirSync(folder, { recursive: true })
      .map((name) => `${folder}/${name}`)
      .filter((path) => fs.statSync(path).isFile());

  test('a cache is set aside and reported once, and the result is the same', () => {
    const box = new Sandbox();
    box.plan('export', '# Export\n- [ ] CSV\n');
    box.write('a.py', 'def total(): pass\n');
    const commands = ['status', 'code find total'];
    const results = commands.map((words) => box.json(words));
    for (const path of filesIn(box.path('~/.cache/claude-ws'))) fs.truncateSync(path, 20);
    expect(box.json('status')).toEqual({ ...results[0], problems: [expect.stringContaining('has been set aside')] });
    expect(box.run('code find total').stderr).toContain('has been set aside');
    expect(commands.map((words) => box.json(words))).toEqual(results);
  });

  test.each([
    ['2.json', () => '{"version":'],
    ['2.bytes', (text) => text.replaceAll('one', 'two')],
  ])('journal entry %s is set aside and reported, and the others can still be undone', (name, damage) => {
    const box = new Sandbox();
    box.run('plan new first');
    box.memory = '- one\n';
    box.run('memory add second');
    box.run('plan new third');
    const path = `${box.workspace().stateFolder}/journal/${name}`;
    box.write(path, damage(box.read(path)));
    const runs = [box.run('undo'), box.run('undo'), box.run('undo')];
    expect(runs.filter(({ stderr }) => stderr.includes('has been set aside'))).toHaveLength(1);
    expect(box.json('plan list').plans).toEqual([]);
    expect(box.memory).toMatch(/one[\s\S]*second/);
    expect(box.run('memory add more')).toMatchObject({ status: 0, stderr: 'To undo: claude-ws undo\n' });
  });
});
