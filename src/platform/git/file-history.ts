import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../programs.ts';
import { DAY_MS } from '../text/dates.ts';
import type { Checkout } from './checkout.ts';
import { type GitCall, gitEnvironment, runGit } from './run-git.ts';

const LOG = ['--literal-pathspecs', 'log', '--no-show-signature', '--no-renames'];

type LoggedCommit = { readonly header: string; readonly paths: readonly string[] };

export type RecentHistory = {
  /** The time of the newest commit. */
  readonly newestAt: number;
  /** For each committed file, its last commit if that is recent, 0 if it is not, and `null` if git cannot tell. */
  readonly committedAt: Readonly<Record<string, number | null>>;
};

/** Commits with the files that each changed, newest first. `format` is what to print as a commit's header. */
export async function readLog(call: GitCall, format: string, args: readonly string[]): Promise<LoggedCommit[]> {
  const log = await runGit(call, [...LOG, `--format=%x01${format}`, '--name-only', '-z', ...args]);
  const commits = log.split('\u0001').slice(1);
  return commits.map((commit) => commit.split(/\0\n?/)).map(([header = '', ...paths]) => ({ header, paths }));
}

/** Of the files at or below `paths`, relative to the root. Only `days` of history are read, however long it is. */
export async function readRecentHistory(
  checkout: Checkout,
  call: GitCall,
  paths: readonly string[],
  days: number,
): Promise<RecentHistory> {
  const [newest, tracked] = await Promise.all([
    runGit(call, [...LOG, '-1', '--format=%ct']),
    runGit(call, ['--literal-pathspecs', 'ls-tree', '-r', '--name-only', '-z', 'HEAD', '--', ...paths]),
  ]);
  const newestAt = Math.min(Number(newest) * 1000, Date.now());
  const since = `--since=${new Date(newestAt - days * DAY_MS).toISOString()}`;
  const log = await readLog(call, '%ct %P', [since, '--', ...paths]);
  const isShallow = existsSync(join(checkout.commonFolder, 'shallow'));
  const committedAt = new Map<string, number | null>(tracked.split('\0').map((path) => [path, 0]));
  for (const { header, paths: names } of log) {
    const [seconds, parent] = header.split(' ');
    // The oldest commit of a shallow clone seems to add every file.
    const time = isShallow && !parent ? null : Number(seconds) * 1000;
    for (const name of names) if (committedAt.get(name) === 0) committedAt.set(name, time);
  }
  return { newestAt, committedAt: Object.fromEntries(committedAt) };
}

/** When a file was last committed. `undefined` if it has changed since, was never committed, or git cannot tell. */
export function committedAtIfUnchanged(call: GitCall, path: string): number | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const program = findProgram('git', call.env);
  if (!program) return undefined;
  const options = { cwd: call.root, env: gitEnvironment(call), timeout: call.timeoutMs, encoding: 'utf8' } as const;
  const git = (...args: string[]): string | undefined => {
    const { status, stdout } = spawnSync(program, [...args, '--', path], options);
    return status === 0 ? stdout : undefined;
  };
  if (git('--literal-pathspecs', 'status', '--porcelain', '--ignored', '-uall') !== '') return undefined;
  return Number(git(...LOG, '-1', '--format=%at')) * 1000 || undefined;
}
