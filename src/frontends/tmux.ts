import { spawnSync } from 'node:child_process';
import { causeOf, WsError } from '../platform/errors.ts';
import type { Environment } from '../platform/host.ts';
import { findProgram } from '../platform/programs.ts';

/** Runs one command on the tmux server that this terminal is in. */
export function tmux(env: Environment, args: readonly string[], input?: string): string {
  // To tmux, an argument that ends in a semicolon ends the command.
  const literal = args.map((arg) => arg.replace(/;$/, '\\;'));
  const program = findProgram('tmux', env);
  if (!program) throw new WsError('refused', 'tmux is not on the PATH', 'It needs tmux 3.0 or later.');
  const { status, stdout, stderr, error } = spawnSync(program, literal, {
    env,
    input,
    encoding: 'utf8',
    timeout: 5000,
  });
  if (status === 0) return stdout.trim();
  const cause = error ? causeOf(error) : stderr.trim();
  const room = args[0] === 'split-window' ? ', and room to split' : '';
  throw new WsError('refused', `tmux ${args[0]} failed: ${cause}`, `It needs tmux 3.0 or later${room}.`);
}
