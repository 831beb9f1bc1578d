import { mkdirSync, readdirSync, renameSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { cannotWrite, systemCode, WsError } from '../errors.ts';
import { isBusy } from '../files/busy-files.ts';
import { removePrivate } from '../files/private-files.ts';
import { isRunning, withoutReusedIds } from '../processes.ts';
import { shortHash } from '../text/hash.ts';

// A process id can be reused, and means nothing on another machine that shares the home folder.
const LOCAL_EXPIRY_MS = 5 * 60_000;
const FOREIGN_EXPIRY_MS = 20_000;
/** Within this time, it is not worth starting a program to ask who has the holder's id. */
const USUAL_HOLD_MS = 5000;

/**
 * Runs `work` while no other claude-ws writes. The lock is a folder with one file, named for its owner.
 * Unlike a lock that expires by age, it cannot be taken from a holder that is merely busy, and a killed holder
 * delays nobody: removing a dead owner's file by name can never remove a live one's.
 */
export async function withLock<Result>(folder: string, waitMs: number, work: () => Promise<Result>): Promise<Result> {
  const lock = join(folder, 'write.lock');
  const owner = `${process.pid}.${shortHash(hostname())}.${Math.random().toString(36).slice(2)}`;
  const deadline = Date.now() + waitMs;
  while (!tryAcquire(lock, owner)) {
    const holder = liveHolder(lock);
    if (Date.now() > deadline) {
      const who = holder ? ` (process ${Number.parseInt(holder, 10)})` : '';
      throw new WsError('locked', `Another claude-ws${who} is writing`, `Try again, or remove ${lock} if it is stuck.`);
    }
    await new Promise((resolve) => setTimeout(resolve, holder ? 5 + Math.random() * 25 : 1));
  }
  try {
    return await work();
  } finally {
    release(lock, owner);
  }
}

function tryAcquire(lock: string, owner: string): boolean {
  const claim = `${lock}.${owner}`;
  try {
    mkdirSync(claim, { recursive: true, mode: 0o700 });
    writeFileSync(join(claim, owner), '');
  } catch (error) {
    throw cannotWrite(lock, error);
  }
  try {
    renameSync(claim, lock);
    return true;
  } catch (error) {
    removePrivate(claim);
    if (isBusy(error) || ['ENOTEMPTY', 'EEXIST', 'EPERM'].includes(systemCode(error) ?? '')) return false;
    throw cannotWrite(lock, error);
  }
}

/** Releases the lock on behalf of an owner that is gone. */
function liveHolder(lock: string): string | undefined {
  try {
    const [owner] = readdirSync(lock);
    if (owner && isAlive(owner, Date.now() - statSync(join(lock, owner)).mtimeMs)) return owner;
    release(lock, owner);
  } catch {
    // The holder released the lock while we were reading it.
  }
  return undefined;
}

function isAlive(owner: string, ageMs: number): boolean {
  const [pid, machine] = owner.split('.');
  if (machine !== shortHash(hostname())) return ageMs < FOREIGN_EXPIRY_MS;
  if (ageMs >= LOCAL_EXPIRY_MS || !isRunning(Number(pid))) return false;
  const holder = { pid: Number(pid), seenAt: Date.now() - ageMs };
  return ageMs < USUAL_HOLD_MS || withoutReusedIds([holder]).length > 0;
}

function release(lock: string, owner: string | undefined): void {
  if (owner) removePrivate(join(lock, owner));
  try {
    rmdirSync(lock);
  } catch {
    // Another process has taken the lock already.
  }
}
