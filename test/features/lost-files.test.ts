import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixFinding } from '../../src/features/housekeeping/housekeep.ts';
import { bullets, daysAgo, Sandbox } from '../support/sandbox.ts';

function withFiles(...names) {
  const box = new Sandbox();
  for (const name of names) box.write(name, bullets(20, name));
  box.commitAll(daysAgo(90));
  return box;
}

function remove(box, ...names) {
  box.git('rm', '-q', ...names);
  box.commitAll(daysAgo(40));
}

const messages = async (box, cwd?) =>
  (await box.status(cwd)).findings
    .flatMap((finding) => finding.members ?? [finding])
    .filter(({ kind }) => kind !== 'folders-missing')
    .map(({ message }) => message);

test('a deleted file is named with its age, and a renamed one with where it is now', async () => {
  const box = withFiles('src/coupons.ts', 'src/cart.ts', 'server.js');
  remove(box, 'src/coupons.ts', 'server.js');
  box.git('mv', 'src/cart.ts', 'src/bag.ts');
  box.commitAll(daysAgo(30));
  box.git('mv', 'src/bag.ts', 'src/basket.ts');
  box.commitAll(daysAgo(20));
  box.memory = '- [Totals](totals.md)\n- Start it with `server.js`\n';
  box.write('memory:totals.md', 'Discounts: `src/coupons.ts`\n\nTotals: src/cart.ts\n');
  expect(await messages(box)).toEqual([
    'MEMORY.md cites server.js on line 2, which was deleted 40 days ago',
    'totals.md cites src/coupons.ts on line 1, which was deleted 40 days ago',
    'totals.md cites src/cart.ts on line 3, which was moved to src/basket.ts 20 days ago',
  ]);
});

test.each([
  ['was never in git', '- The editor draws in `src/Scene.cpp`, on branches under `feature/`'],
  ['the note knows to be gone', '- Discounts: `src/coupons.ts`\n- We removed `coupons.ts` in May'],
  ['the note warns against', '- Discounts are in `src/cart.ts`, not `src/coupons.ts`'],
  ['a log names', '## 2026-01-05\n### Work\n- Tidied `src/coupons.ts`'],
  ['moved into a package', '- Prices are formatted by `lib/money.ts`'],
  ['is ignored now', '- Ports are set in `config/local.json`'],
])('a path that %s is not gone', async (_, text) => {
  const box = withFiles('src/coupons.ts', 'src/cart.ts', 'lib/money.ts', 'config/local.json');
  box.write('products/shop/web/lib/money.ts', box.read('lib/money.ts'));
  box.write('.gitignore', 'local.json\n');
  box.git('add', '.');
  remove(box, 'src/coupons.ts', 'lib/money.ts', 'config/local.json');
  box.memory = `${text}\n`;
  expect(await messages(box)).toEqual([]);
});

test('a file outside a sparse checkout is not gone, even if it once was', async () => {
  const box = withFiles('web/cart.ts', 'api/tax.ts');
  remove(box, 'api/tax.ts');
  box.write('api/tax.ts', 'again\n');
  box.commitAll();
  box.git('sparse-checkout', 'set', 'web');
  box.memory = '- Tax is in `api/tax.ts`\n';
  expect(await messages(box)).toEqual([]);
});

test('a deletion counts before it is committed, and outside git nothing does', async () => {
  const box = withFiles('src/cart.ts');
  box.memory = '- Totals are in `src/cart.ts`\n';
  rmSync(box.path('src/cart.ts'));
  expect(await messages(box)).toEqual([expect.stringContaining('deleted since the last commit')]);
  rmSync(box.path('.git'), { recursive: true });
  expect(await messages(box)).toEqual([]);
});

test('a context file is stale only when all that it cites is deleted', async () => {
  const box = withFiles('src/a.ts', 'src/b.ts', 'src/c.ts', '.claude/plans/active/.gitkeep');
  remove(box, 'src/a.ts', 'src/b.ts');
  box.memory = '- See `all.md` and `some.md`\n';
  box.write('.claude/context/all.md', 'About `src/a.ts` and `src/b.ts`.\n');
  box.write('.claude/context/some.md', 'About `src/a.ts` and `src/c.ts`.\n');
  expect(await box.findings()).toEqual(['context-stale:all.md', 'memory-lint:file-gone:some.md:src/a.ts']);
});

test('an entry that cites two lost files is removed once', async () => {
  const box = withFiles('src/a.ts', 'src/b.ts');
  remove(box, 'src/a.ts', 'src/b.ts');
  box.memory = '- See `src/a.ts` and `src/b.ts`\n- stays\n';
  await box.commit(fixFinding('memory-lint:file-gone', { action: 'remove' }));
  expect(box.memory).toBe('- stays\n');
});

test('a partial clone is not made to download anything', async () => {
  const box = withFiles('src/coupons.ts');
  box.write('src/vouchers.ts', bullets(20, 'other'));
  remove(box, 'src/coupons.ts');
  box.git('config', 'uploadpack.allowFilter', 'true');
  box.git('clone', '-q', '--filter=blob:none', `file://${box.root}`, box.path('~/partial'));
  box.root = box.path('~/partial');
  box.memory = '- Discounts are in `src/coupons.ts`\n';
  const objects = box.git('count-objects', '-v');
  expect(await messages(box)).toEqual([expect.stringContaining('deleted 40 days ago')]);
  expect(box.git('count-objects', '-v')).toBe(objects);
});

test('git is asked only when a path is missing, and then once for each new commit', () => {
  const box = withFiles('src/coupons.ts', 'src/cart.ts');
  const git = execFileSync('sh', ['-c', 'command -v git'], { env: box.env, encoding: 'utf8' }).trim();
  box.write('~/calls', '');
  chmodSync(box.write('~/bin/git', `#!/bin/sh\necho "$@" >> "$HOME/calls"\nexec ${git} "$@"\n`), 0o755);
  const env = { PATH: `${box.path('~/bin')}:${box.env.PATH}` };
  const look = () => [
    box.json('status', { env }).findings.length,
    box.read('~/calls').split('--name-status').length - 1,
  ];
  box.memory = '- Discounts are in `src/coupons.ts`\n';
  expect(look()).toEqual([0, 0]);
  remove(box, 'src/coupons.ts');
  expect([look(), look()]).toEqual([
    [1, 1],
    [1, 1],
  ]);
  box.write('src/cart.ts', 'new\n');
  box.commitAll();
  expect(look()).toEqual([1, 2]);
});

test('updating writes the new path of each moved file, and leaves the deleted ones to be looked at', async () => {
  const box = withFiles('src/cart.ts', 'src/coupons.ts');
  box.git('mv', 'src/cart.ts', 'src/basket.ts');
  remove(box, 'src/coupons.ts');
  const note = (path) =>
    `- Totals: \`${path}:12\`, see ${path}.\n- Upstream: shop/src/cart.ts\n- Also src/coupons.ts\n`;
  box.memory = note('src/cart.ts');
  await box.commit(fixFinding('memory-lint:file-gone', { action: 'update' }));
  expect(box.memory).toBe(note('src/basket.ts'));
  expect(await box.findings()).toEqual(['memory-lint:file-gone:src/coupons.ts']);
});
