// Runs Claude Code in this terminal.

import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CommandLine } from '../features/launch/command-line.ts';
import { causeOf, WsError } from '../platform/errors.ts';
import type { Host } from '../platform/host.ts';
import { findProgram } from '../platform/programs.ts';

const LAUNCHER_HINT = 'Install Claude Code, or name its launcher with: claude-ws config set claude.command COMMAND';
/** A signal that came while we were blocked is delivered only afterwards. */
const LATE_SIGNAL_MS = 100;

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

/** Blocks until it exits, and returns its exit code. */
export function runClaude({ env }: Host, { program, args, folder }: CommandLine): number {
  const restoreSignals = leaveKeySignalsToChild();
  const { status, error } = spawnSync(program, args, { cwd: folder, env: { ...env, PWD: folder }, stdio: 'inherit' });
  setTimeout(restoreSignals, LATE_SIGNAL_MS).unref();
  if (error) throw new WsError('refused', `${program} could not be started: ${causeOf(error)}`, LAUNCHER_HINT);
  return status ?? 1;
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
