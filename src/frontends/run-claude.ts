// Runs Claude Code in this terminal.

import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { constants as os } from 'node:os';
import { resolve } from 'node:path';
import type { CommandLine } from '../features/launch/command-line.ts';
import { causeOf, WsError } from '../platform/errors.ts';
import type { Host } from '../platform/host.ts';
import { findProgram } from '../platform/programs.ts';

const LAUNCHER_HINT = 'Install Claude Code, or name its launcher with: claude-ws config set claude.command COMMAND';
/** A signal that came while we were blocked is delivered only afterwards. */
const LATE_SIGNAL_MS = 100;
/** Mouse and focus reports, bracketed paste, the two extended keyboard modes, colours and the hidden cursor. */
const MODES_OFF =
  '\u001b[?1000l\u001b[?1002l\u001b[?1003l\u001b[?1006l\u001b[?1004l\u001b[?2004l\u001b[<u\u001b[>4m\u001b[0m\u001b[?25h';

/** A name is looked up on the PATH. A path is the user's own choice. */
export function findLauncher({ env, cwd }: Host, program: string): string | undefined {
  if (!/[\\/]/.test(program)) return findProgram(program, env);
  const path = resolve(cwd, program);
  return (process.platform === 'win32' ? [`${path}.exe`, path] : [path]).find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function launcherNotFound(program: string): WsError {
  return new WsError('not-found', `"${program}" was not found`, LAUNCHER_HINT);
}

/** `code` is as a shell reports it. */
export type Ending = { readonly code: number; readonly signal?: NodeJS.Signals };

/** Blocks until it exits. */
export function runClaude(host: Host, { program, args, folder, variables }: CommandLine): Ending {
  const restoreSignals = leaveKeySignalsToChild();
  const env = { ...host.env, ...variables, PWD: folder };
  const { status, signal, error } = spawnSync(program, args, { cwd: folder, env, stdio: 'inherit' });
  setTimeout(restoreSignals, LATE_SIGNAL_MS).unref();
  if (error) throw new WsError('refused', `${program} could not be started: ${causeOf(error)}`, LAUNCHER_HINT);
  if (!signal) return { code: status ?? 1 };
  resetTerminal(host);
  return { code: 128 + os.signals[signal], signal };
}

/** A program that was killed has not switched off what it switched on, and keys and output would be garbled. */
function resetTerminal({ env }: Host): void {
  if (process.stdout.isTTY) process.stdout.write(MODES_OFF);
  const stty = findProgram('stty', env);
  if (stty)
    spawnSync(stty, ['opost', 'icanon', 'isig', 'iexten', 'echo', 'icrnl'], {
      env,
      stdio: ['inherit', 'ignore', 'ignore'],
    });
}

/** Ctrl-C must not end us. Ctrl-Z must stop us with the child, which a listener cannot do while we are blocked. */
function leaveKeySignalsToChild(): () => void {
  const ignore = (): void => {};
  const signals = ['SIGINT', 'SIGQUIT', 'SIGTSTP'] as const;
  const saved = signals.flatMap((signal) => process.listeners(signal).map((listener) => ({ signal, listener })));
  process.on('SIGINT', ignore).on('SIGQUIT', ignore);
  for (const { signal, listener } of saved) process.off(signal, listener);
  return () => {
    for (const { signal, listener } of saved) process.on(signal, listener);
    process.off('SIGINT', ignore).off('SIGQUIT', ignore);
  };
}
