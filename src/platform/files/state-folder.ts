import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { causeOf, WsError } from '../errors.ts';
import { type Host, isSandboxed, userFolder } from '../host.ts';

/** Why our private state cannot be written, as with a read-only home. It writes nothing to find out. */
export function unwritableState(host: Host): WsError | undefined {
  // The sandbox stops one command, and has a message of its own.
  if (isSandboxed()) return undefined;
  const folder = userFolder(host, 'state');
  let nearest = folder;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  try {
    // With the separator, a file in the folder's place fails too.
    accessSync(nearest + sep, constants.W_OK);
    return undefined;
  } catch (error) {
    const message = `Cannot write ${folder}, where handoffs and the undo history are kept: ${causeOf(error)}`;
    return new WsError('unwritable', message, 'Set XDG_STATE_HOME to a folder that can be written.');
  }
}

/** A failed write is better explained by its root cause, which would otherwise get a message for each file. */
export function explainedByState(host: Host, error: unknown): WsError | undefined {
  const isOfState =
    error instanceof WsError && error.code === 'unwritable' && error.message.includes(userFolder(host, 'state'));
  return isOfState ? unwritableState(host) : undefined;
}
