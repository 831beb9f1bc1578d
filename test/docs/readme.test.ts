import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bullets, PACKAGE_ROOT, Sandbox } from '../support/sandbox.ts';
import { Transcript } from '../support/transcript.ts';

/** Only the date, the time and the folder named for the project's path differ from one run to the next. */
const timeless = (text) => text.replace(/\d{4}-\d\d-\d\d( \d\d:\d\d)?/g, 'DATE').replace(/projects\/[^/]+/, 'projects');

test("the README's day shows what the program prints", () => {
  const readme = readFileSync(`${PACKAGE_ROOT}/README.md`, 'utf8');
  const [status, search, suggest, housekeep, ...others] = readme.matchAll(/^\$ claude-ws (.*)\n([^`]*)```/gm);
  const box = new Sandbox();
  const replay = ([, words, shown]) => {
    const { stdout, stderr } = box.run(words);
    expect(timeless(stdout + stderr)).toBe(timeless(shown));
  };
  box.write('package.json', { name: 'shop', description: 'A small web shop' });
  box.run('init --yes');
  box.run(['plan', 'new', 'CSV export', '--step', 'Write the rows', '--step', 'Add date filters']);
  box.run('plan check');
  box.commitAll();
  new Transcript(box, '5f1c2a9e-7b3d-4e60-9a18-c04d6e2f8b71', { minutesAgo: 16 * 60 + 10 })
    .user('Add CSV export to the orders page')
    .edit('src/export.ts')
    .user('Stream the rows instead of buffering them. From now on, always keep amounts in whole cents.')
    .reply('The rows stream now, since buffering ran out of memory on large orders.')
    .hook('stop');
  for (const sample of [status, search, suggest]) replay(sample);

  box.run('plan check');
  box.memory += `\n## Release log\n${bullets(200, 'Shipped release')}`;
  replay(housekeep);
  expect(others).toEqual([]);
});
