import type { Host } from '../../platform/host.ts';
import type { PlaceFlags } from '../place-flags.ts';
import { keyDispatcher } from './keys/dispatch.ts';
import { Live } from './live.ts';
import { PANE_PROCESS_TITLE } from './open-pane.ts';
import { askOpeningQuestion } from './opening-question.ts';
import { takeSnapshot } from './snapshot.ts';
import { type Mode, Store } from './store.ts';
import { readKeys } from './terminal/read-keys.ts';
import { guardTerminal } from './terminal/signals.ts';
import { Terminal } from './terminal/terminal.ts';
import { Ui } from './ui.ts';
import { VIEWS } from './views/all-views.ts';

/** Returns once the UI is up. It ends the process itself. */
export async function runTui(host: Host, flags: PlaceFlags, mode: Mode): Promise<void> {
  // Git runs while Ink loads.
  const [snapshot, { InkScreen }] = await Promise.all([takeSnapshot(host, flags), import('./terminal/ink-screen.tsx')]);
  const store = new Store(snapshot, VIEWS, mode);
  const terminal = new Terminal();
  const screen = new InkScreen(terminal, store);
  const live = new Live(store, () => takeSnapshot(host, flags));
  const ui = new Ui(store, terminal, () => live.refresh());
  if (mode === 'full') askOpeningQuestion(ui);
  else process.title = PANE_PROCESS_TITLE;

  let isDue = false;
  const drawSoon = (): void => {
    if (isDue) return;
    isDue = true;
    setImmediate(() => {
      isDue = false;
      screen.draw();
    });
  };
  guardTerminal(terminal, drawSoon);
  screen.draw();
  terminal.enter();
  store.subscribe(drawSoon);
  process.stdout.on('resize', () => {
    terminal.forget();
    drawSoon();
  });
  const dispatch = keyDispatcher({ store, ui, pressInMenu: (key) => screen.pressInMenu(key) });
  readKeys((key) => {
    if (key.name === 'focus') live.refreshSoon();
    else if (key.name !== 'blur') dispatch(key);
  });
  await live.start();
}
