import { expect, test } from 'vitest';
import { Sandbox } from '../../support/sandbox.ts';
import { KEYS, renderApp } from './render-app.ts';

const { enter, save } = KEYS;

test('saving over a checkpoint asks first, and no brings the form back', async () => {
  const box = new Sandbox();
  box.run('checkpoint save wip --left-off first');
  const app = await renderApp(box, '4');
  await app.press(`nwip${enter}second${save}`, 'Overwrite it? (y/n)');
  await app.press('n', /Save a checkpoint[\s\S]*second/);
  expect(box.read('memory:checkpoint-wip.md')).toContain('first');
  await app.press(`${save}y`, '✓ Checkpoint "wip"');
  expect(box.read('memory:checkpoint-wip.md')).toContain('second');
});

test('without Claude Code, resuming shows the text, and c copies it', async () => {
  const box = new Sandbox();
  box.run('config set claude.command no-such-launcher');
  box.run('checkpoint save wip --left-off here');
  const app = await renderApp(box, '4');
  await app.press(`${enter}${enter}c`, 'Sent to the clipboard');
  const request = app.stdout.frames.find((frame) => frame.includes(']52;c;'));
  expect(atob(/;c;([\w+/=]+)/.exec(request)[1])).toMatch(/^Continue from the checkpoint "wip"/);
});
