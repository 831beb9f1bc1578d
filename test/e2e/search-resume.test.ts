import { chmodSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.ts';
import { KEYS, openScreen } from '../support/screen.ts';
import { Transcript } from '../support/transcript.ts';

test('Enter resumes the best match, even if it comes before the search has answered', async () => {
  const box = new Sandbox();
  new Transcript(box, 'one').user('Add search').reply('Postgres has a trigram index.').reply('Done.');
  new Transcript(box, 'two').user('Fix the cart').reply('Rounded.');
  const claude = box.write('~/stand-in/claude', '#!/bin/sh\necho "$@" > "$HOME/started"\n');
  chmodSync(claude, 0o755);
  const screen = await openScreen(box, { env: { PATH: `${dirname(claude)}:${box.env.PATH}` } });
  await screen.press(`6/trigram${KEYS.enter}`, 'Claude Code has ended');
  expect(box.read('~/started')).toBe('--resume one\n');
});
