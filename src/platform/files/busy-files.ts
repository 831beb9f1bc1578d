import { renameSync } from 'node:fs';
import { systemCode } from '../errors.ts';
import type { System } from '../host.ts';

const BUSY_CODES = ['EPERM', 'EACCES', 'EBUSY'];
const PATIENCE_MS = 3000;
const LONGEST_PAUSE_MS = 100;

/** Windows refuses to rename or remove a file that is open, as a new one is while a virus scanner reads it. */
export function isBusy(error: unknown, system: System = process.platform): boolean {
  return system === 'win32' && BUSY_CODES.includes(systemCode(error) ?? '');
}

/** Tries `work` again for a few seconds while its file is busy. */
export function retryWhileBusy<Result>(work: () => Result, system: System = process.platform): Result {
  for (let waited = 0; ; ) {
    try {
      return work();
    } catch (error) {
      if (!isBusy(error, system) || waited >= PATIENCE_MS) throw error;
      const pause = Math.min(waited + 5, LONGEST_PAUSE_MS);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      waited += pause;
    }
  }
}

export function renameWhenFree(from: string, to: string, system?: System): void {
  retryWhileBusy(() => renameSync(from, to), system);
}
