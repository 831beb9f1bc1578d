import { join } from 'node:path';
import { causeOf, WsError, writeRefusal } from '../errors.ts';
import { type Host, isSandboxed, userFolder } from '../host.ts';

/**
 * Why our private state cannot be written, as with a read-only home. `folder` may be one project's, which a single
 * run under sudo leaves to root.
 */
export function unwritableState(host: Host, folder = userFolder(host, 'state')): WsError | undefined {
  // The sandbox stops one command, and has a message of its own.
  const refusal = !isSandboxed() && writeRefusal(folder);
  if (!refusal) return undefined;
  const message = `Cannot write ${folder}, where handoffs and the undo history are kept: ${causeOf(refusal)}`;
  return new WsError('unwritable', message, 'Make it writable, or set XDG_STATE_HOME to a folder that is.');
}

/** A failed write is better explained by its root cause, which would otherwise get a message for each file. */
export function explainedByState(host: Host, error: unknown): WsError | undefined {
  const folder = userFolder(host, 'state');
  if (!(error instanceof WsError) || error.code !== 'unwritable' || !error.message.includes(folder)) return undefined;
  const [project = ''] = /^[\\/]projects[\\/][^\\/:,]+/.exec(error.message.split(folder)[1] ?? '') ?? [];
  return unwritableState(host, join(folder, project));
}
