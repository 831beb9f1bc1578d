import type { ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { systemCode } from './errors.ts';
import { namesIn } from './files/private-files.ts';
import type { Environment, System } from './host.ts';
import { programOutput, windowsProgram } from './programs.ts';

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

/** A process that was alive at `seenAt`, as a file that it wrote then shows. */
export type Sighting = { readonly pid: number; readonly seenAt: number };

/** `ps` gives whole seconds, and some file systems keep times to two. */
const CLOCK_SLACK_MS = 5000;

/**
 * What `startTicks` does on Linux, for other systems: leaves out each sighting whose id now belongs to a process that
 * started later. Windows has no quick way to ask that, so there it leaves out only those from before the last boot.
 */
export function withoutReusedIds<Seen extends Sighting>(
  sightings: readonly Seen[],
  system: System = process.platform,
  env: Environment = {},
): readonly Seen[] {
  if (system === 'linux' || sightings.length === 0) return sightings;
  const now = Date.now();
  const bootedAt = now - process.getBuiltinModule('node:os').uptime() * 1000;
  const args = ['-o', 'pid=', '-o', 'stat=', '-o', 'etime=', '-p', sightings.map(({ pid }) => pid).join(',')];
  const rows = (system !== 'win32' && programOutput('ps', args, env)) || '';
  const startedAt = new Map<number, number>();
  for (const [, pid, state, ...age] of rows.matchAll(/^ *(\d+) +(\S)\S* +(?:(\d+)-)?(?:(\d+):)?(\d+):(\d+)/gm)) {
    const [days = 0, hours = 0, minutes = 0, seconds = 0] = age.map((part) => Number(part ?? 0));
    const ageMs = (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 1000;
    startedAt.set(Number(pid), state === 'Z' ? Infinity : now - ageMs);
  }
  return sightings.filter(({ pid, seenAt }) => (startedAt.get(pid) ?? bootedAt) <= seenAt + CLOCK_SLACK_MS);
}

/** The processes whose environment has `NAME=value`. Linux shows that in /proc, and macOS through `ps`. */
export function processesWith(variable: string, env: Environment, system: System = process.platform): number[] {
  if (system === 'darwin') {
    const rows = programOutput('ps', ['-xEww', '-o', 'pid=', '-o', 'command='], env)?.split('\n') ?? [];
    const marked = rows.filter((row) => `${row} `.includes(` ${variable} `));
    return marked.map((row) => Number.parseInt(row, 10)).filter((pid) => pid > 0);
  }
  const isMarked = (name: string): boolean => {
    try {
      return /^\d+$/.test(name) && readFileSync(`/proc/${name}/environ`).includes(`${variable}\0`);
    } catch {
      return false;
    }
  };
  return namesIn('/proc').filter(isMarked).map(Number);
}

/** A negative id stands for a process group. */
export function endProcesses(ids: readonly number[]): void {
  for (const id of ids) {
    try {
      process.kill(id, 'SIGKILL');
    } catch {
      // The process has ended already.
    }
  }
}

/** Ends a child and what it started. Except on Windows, it must have been started `detached`. */
export function endTree(child: ChildProcess, env: Environment): void {
  const { pid } = child;
  if (pid === undefined) return;
  if (process.platform !== 'win32') endProcesses([-pid]);
  // Windows soon gives the id of a process that has ended to another.
  else if (child.exitCode === null && child.signalCode === null) {
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    spawnSync(windowsProgram('taskkill', env), ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    child.kill();
  }
}
