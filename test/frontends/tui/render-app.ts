import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { createElement, Fragment } from 'react';
import { expect, onTestFinished } from 'vitest';
import { App } from '../../../src/frontends/tui/components/App.tsx';
import { takeSnapshot } from '../../../src/frontends/tui/snapshot.ts';

export { KEYS, paste } from '../../support/screen.ts';

/** Renders the screen for a sandbox, and goes to a view by its number. */
export async function renderApp(box, view = '', { mode = 'full', columns = 120, rows = 40 } = {}) {
  const readSnapshot = () => takeSnapshot(box.host(), {});
  const props = { firstSnapshot: await readSnapshot(), readSnapshot, startMode: mode };
  // The library's terminal is 100 columns wide. The screen is mounted once it has our size, so no frame has another.
  const { stdin, stdout, lastFrame, rerender, unmount } = render(createElement(Fragment));
  onTestFinished(unmount);
  const setSize = (width, height) => {
    Object.defineProperty(stdout, 'columns', { value: width, configurable: true });
    stdout.rows = height;
  };
  setSize(columns, rows);
  // The library's stdin lacks this method of a real stream.
  stdin.unshift = (data) => {
    stdin.data = data;
  };

  const app = {
    stdout,
    get text() {
      return stripVTControlCharacters(lastFrame());
    },
    shows: (wanted) => expect.poll(() => app.text).toMatch(wanted),
    async press(keys, wanted?) {
      stdin.write(keys);
      if (wanted) await app.shows(wanted);
    },
    resize(width, height) {
      setSize(width, height);
      stdout.emit('resize');
    },
  };
  rerender(createElement(App, props));
  await expect.poll(() => stdin.listenerCount('readable')).toBe(2);
  await expect.poll(() => lastFrame().split('\n')).toHaveLength(rows - 1);
  if (view) await app.press(view, /(?<!1-9 views) {2}\? help/);
  return app;
}
