import { readFileSync } from 'node:fs';
import { systemCode } from './errors.ts';

/** Process ids are reused. Where the system shows start times, `startTicks` tells this process from a later one. */
export function isRunning(pid: number, startTicks?: string): boolean {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  try {
    process.kill(pid, 0);
    if (process.platform !== 'linux') return true;
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(') ') + 2).split(' ');
    // A killed process that nobody has reaped still answers signal 0.
    return fields[0] !== 'Z' && (!/^\d+$/.test(startTicks ?? '') || fields[19] === startTicks);
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}
