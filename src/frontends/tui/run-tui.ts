// biome-ignore-all lint/style/noProcessEnv: Ink's colour library reads the process's own environment
import { env } from 'node:process';
import { createElement } from 'react';
import { explainedByState } from '../../platform/files/state-folder.ts';
import { currentHost, type Host } from '../../platform/host.ts';
import { hasScreen } from '../../platform/stdio.ts';
import { reportFailure } from '../output.ts';
import type { PlaceFlags } from '../place-flags.ts';
import { PANE_PROCESS_TITLE } from './open-pane.ts';
import { takeSnapshot } from './snapshot.ts';
import { enterFullScreen, exitOnSignals, leaveFullScreen } from './terminal.ts';
import type { Mode } from './types.ts';

/** For a command line with no flags, which needs no parser. Returns false where there is no screen. */
export async function runPlainTui(packageRoot: string, mode: Mode): Promise<boolean> {
  const host = currentHost(packageRoot);
  if (!hasScreen(host)) return false;
  await runTui(host, {}, mode).catch((error) => reportFailure(explainedByState(host, error) ?? error));
  return true;
}

/** Runs until the user quits, and then ends the process. */
export async function runTui(host: Host, flags: PlaceFlags, mode: Mode): Promise<void> {
  const read = () => takeSnapshot(host, flags);
  // With CI set or an unfamiliar TERM, Ink would drop every style, and with them the cursor of a text field. It reads
  // this variable only as it loads, and the editor must not inherit it.
  const wasUnset = env.FORCE_COLOR === undefined;
  if (wasUnset) env.FORCE_COLOR = '1';
  // Git runs while Ink loads.
  const [snapshot, { render }, { App }] = await Promise.all([read(), import('ink'), import('./components/App.tsx')]);
  if (wasUnset) delete env.FORCE_COLOR;
  if (mode === 'pane') process.title = PANE_PROCESS_TITLE;

  exitOnSignals();
  enterFullScreen();
  const app = render(createElement(App, { firstSnapshot: snapshot, readSnapshot: read, startMode: mode }), {
    // Ctrl-C is in the key table, like every other key.
    exitOnCtrlC: false,
    patchConsole: false,
    maxFps: 60,
  });
  // Ink may draw once more as it unmounts, which must not land on the shell's screen.
  const restoreTerminal = (): void => {
    app.unmount();
    leaveFullScreen();
  };
  const fail = (error: unknown): void => {
    restoreTerminal();
    reportFailure(error);
    process.exit();
  };
  process.on('exit', restoreTerminal).on('uncaughtException', fail);
  await app.waitUntilExit().then(() => process.exit(0), fail);
}
