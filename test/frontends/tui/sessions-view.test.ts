import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { Transcript } from '../../support/transcript.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter, save } = KEYS;

test('a session shows its handoff, and the transcripts can be searched', async () => {
  const box = new Sandbox();
  new Transcript(box).user('Add search').reply('Postgres has an index for that.');
  const app = await renderApp(box, '6');
  await app.shows(/Rebuilt from the transcript[\s\S]*❯ Add search/);
  await app.press(`${enter}kk`, '❯ Write a handoff');
  await app.press(`j${enter}postgres${save}`, /1 match for "postgres"[\s\S]*has an index/);
  expect(app.text).not.toContain('Workspace Status');
});

test('the filter searches what was said while it is typed, and Tab keeps the matches', async () => {
  const box = new Sandbox();
  new Transcript(box, 'one').user('Add search').reply('Postgres has a \u001b[45mtrigram index.').reply('Done.');
  new Transcript(box, 'two').user('Fix the cart').reply('Rounded.');
  const app = await renderApp(box, '6');
  await app.press('/trigr', /Session one[\s\S]*❯ .*trigram index[\s\S]*1 of 1[\s\S]*enter resume/);
  expect(app.stdout.frames.join('')).not.toContain('\u001b[45m');
  await app.press(KEYS.tab, /Sessions \/trigr[\s\S]*\/ search/);
  await app.press('/zzz "no such"', 'Nothing matches');
});
