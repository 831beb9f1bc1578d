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
