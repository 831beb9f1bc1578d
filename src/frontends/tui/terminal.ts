// Terminal modes and job control, which Ink 6 leaves to the program.
import { constants } from 'node:os';

// The alternate screen, no cursor, no line wrapping, bracketed paste and focus reports.
const ENTER = '\u001b[?1049h\u001b[?25l\u001b[?7l\u001b[?2004h\u001b[?1004h';
const LEAVE = '\u001b[?1004l\u001b[?2004l\u001b[?7h\u001b[0m\u001b[?25h\u001b[?1049l';
export const ERASE_SCREEN = '\u001b[H\u001b[J';

const STOP_WAIT_MS = 100;

let isFullScreen = false;

export function enterFullScreen(): void {
  // After a stop, the shell has left raw mode without Node knowing, so it is switched off before it is switched on.
  process.stdin.setRawMode(false).setRawMode(true);
  process.stdout.write(ENTER + ERASE_SCREEN);
  isFullScreen = true;
}

export function leaveFullScreen(): void {
  if (!isFullScreen) return;
  isFullScreen = false;
  process.stdout.write(LEAVE);
  process.stdin.setRawMode(false);
}

/** Exits in the ordinary way on a signal or a lost terminal, so that the `exit` listeners run. */
export function exitOnSignals(): void {
  const exitOn = (signal: NodeJS.Signals) => () => process.exit(128 + constants.signals[signal]);
  for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT'] as const) process.on(signal, exitOn(signal));
  process.stdin.on('end', exitOn('SIGHUP')).on('error', exitOn('SIGHUP'));
  process.stdout.on('error', exitOn('SIGHUP'));
  process.on('SIGTSTP', () => {
    leaveFullScreen();
    process.kill(process.pid, 'SIGSTOP');
  });
}

/** Does what Ctrl-Z does outside raw mode. It stops the whole process group, because npm may be our parent. */
export function stopUntilResumed(system: NodeJS.Platform = process.platform): void {
  // Windows has no job control, and sending the signal there throws.
  if (system === 'win32') return;
  const listeners = process.listeners('SIGTSTP');
  process.removeAllListeners('SIGTSTP');
  process.kill(0, 'SIGTSTP');
  // The stop may take a moment, and Ink must not draw meanwhile. Without a shell to resume us, it never comes.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, STOP_WAIT_MS);
  for (const listener of listeners) process.on('SIGTSTP', listener);
}

/** Asks the terminal to copy the text, which also works over SSH and in tmux. */
export function clipboardRequest(text: string): string {
  return `\u001b]52;c;${Buffer.from(text).toString('base64')}\u0007`;
}
