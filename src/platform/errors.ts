import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { printStack } from './debug.ts';
import { isSandboxed } from './host.ts';

/** Why the gate blocks a call. A command that it refuses fails with the same code. */
export type GateCode = `${string}_${'REQUIRED' | 'PROTECTED' | 'UNREADABLE'}`;

export type ErrorCode =
  | GateCode
  | 'usage'
  | 'not-found'
  | 'exists'
  | 'refused'
  | 'unreadable'
  | 'unwritable'
  | 'encoding'
  | 'limit'
  | 'outside-workspace'
  | 'conflict'
  | 'locked'
  | 'git'
  | 'internal';

const BRAND = Symbol.for('claude-ws.error');

/** The one error that front ends show: a stable code, the cause, and what to do next. */
export class WsError extends Error {
  readonly [BRAND] = true;

  /** Each bundle has a copy of this class, and errors pass between them. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && BRAND in value;
  }

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly hint?: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EBUSY: 'it is in use, or is mounted by itself',
  ELOOP: 'its symlinks form a loop',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'something else is in its place',
  ENOENT: 'it does not exist',
  ENAMETOOLONG: 'its name is too long',
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function isMissing(error: unknown): boolean {
  const code = systemCode(error);
  return code === 'ENOENT' || code === 'ENOTDIR';
}

export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[systemCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** Every failure that is shown to someone passes through here, so this is where its stack is printed for debugging. */
export function toWsError(error: unknown): WsError {
  printStack(error);
  return error instanceof WsError ? error : new WsError('internal', causeOf(error));
}

export function describeError(error: unknown): string {
  const { message, hint } = toWsError(error);
  return hint ? `${message}. ${hint}` : message;
}

export function cannotRead(path: string, error: unknown): WsError {
  if (error instanceof WsError) return error;
  return new WsError('unreadable', `Cannot read ${path}: ${causeOf(error)}`, undefined, { cause: error });
}

/** Node reports ENOENT when it cannot make the folders of a path on a read-only file system. */
const SANDBOX_CODES = ['EROFS', 'EACCES', 'EPERM', 'EBUSY', 'ENOENT'];

/** Whether this failure of the system is the work of Claude Code's Bash sandbox. */
export function isSandboxRefusal(error: unknown): boolean {
  return isSandboxed() && SANDBOX_CODES.includes(systemCode(error) ?? '');
}

/** Where a recursive mkdir says ENOENT, the nearest folder that exists knows the real cause. */
function realCause(error: unknown): unknown {
  const { code, syscall, path }: Partial<NodeJS.ErrnoException> = error instanceof Error ? error : {};
  return (code === 'ENOENT' && syscall === 'mkdir' && path && writeRefusal(path)) || error;
}

/** The system's error if nothing can be written in a folder, which need not exist yet. It writes nothing to find out. */
export function writeRefusal(folder: string): unknown {
  let nearest = folder;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  try {
    // With the separator, a file in the folder's place fails too.
    accessSync(nearest + sep, constants.W_OK);
    return undefined;
  } catch (error) {
    return error;
  }
}

export function cannotWrite(path: string, error: unknown): WsError {
  if (error instanceof WsError) return error;
  if (isSandboxRefusal(error)) {
    const hint = 'The MCP tools of claude-ws run outside it.';
    return new WsError('unwritable', `Claude Code's sandbox does not let commands write ${path}`, hint, {
      cause: error,
    });
  }
  const hint = 'Fix that and run the command again.';
  return new WsError('unwritable', `Cannot write ${path}: ${causeOf(realCause(error))}`, hint, { cause: error });
}
