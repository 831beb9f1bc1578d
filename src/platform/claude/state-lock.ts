import { mkdirSync, rmdirSync, statSync } from 'node:fs';
import { systemCode, WsError } from '../errors.ts';

/** A client takes over a lock of this age, because a live holder keeps touching it. */
const STALE_MS = 10_000;
const WAIT_MS = 15_000;
const RETRY_MS = 25;

/** Runs `write` while holding the lock that running clients take to write `.claude.json`: a folder beside it. */
export function withStateLock(path: string, write: () => void): void {
  const lock = `${path}.lock`;
  const deadline = Date.now() + WAIT_MS;
  while (!tryAcquire(lock)) {
    if (Date.now() > deadline) {
      throw new WsError('locked', `Claude Code is writing ${path}`, `Try again, or remove ${lock} if it is stuck.`);
    }
    const touchedAt = statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
    if (touchedAt !== undefined && Date.now() - touchedAt > STALE_MS) release(lock);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
  try {
    write();
  } finally {
    release(lock);
  }
}

function tryAcquire(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    throw error;
  }
}

function release(lock: string): void {
  try {
    rmdirSync(lock);
  } catch {
    // A client has removed it first.
  }
}
