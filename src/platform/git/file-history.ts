import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DAY_MS } from '../text/dates.ts';
import type { Checkout } from './checkout.ts';
import { type GitCall, runGit } from './run-git.ts';

const LOG = ['--literal-pathspecs', 'log', '--no-show-signature', '--no-renames'];

export type RecentHistory = {
  /** The time of the newest commit. */
  readonly newestAt: number;
  /** For each committed file, its last commit if that is recent, 0 if it is not, and `null` if git cannot tell. */
  readonly committedAt: Readonly<Record<string, number | null>>;
};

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
  const log = await runGit(call, [...LOG, since, '--format=%x01%ct %P', '--name-only', '-z', '--', ...paths]);
  const isShallow = existsSync(join(checkout.commonFolder, 'shallow'));
  const committedAt = new Map<string, number | null>(tracked.split('\0').map((path) => [path, 0]));
  for (const commit of log.split('\u0001').slice(1)) {
    const [header = '', ...names] = commit.split(/\0\n?/);
    const [seconds, parent] = header.split(' ');
    // The oldest commit of a shallow clone seems to add every file.
    const time = isShallow && !parent ? null : Number(seconds) * 1000;
    for (const name of names) if (committedAt.get(name) === 0) committedAt.set(name, time);
  }
  return { newestAt, committedAt: Object.fromEntries(committedAt) };
}

/** When a file was last committed. `undefined` if it has changed since, was never committed, or git cannot tell. */
export function committedAtIfUnchanged({ root, env, timeoutMs }: GitCall, path: string): number | undefined {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const inherited = Object.entries(env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR)$/.test(name));
  const options = { cwd: root, env: { ...Object.fromEntries(inherited), GIT_CEILING_DIRECTORIES: dirname(root) } };
  const git = (...args: string[]): string | undefined => {
    const { status, stdout } = spawnSync('git', ['--no-optional-locks', ...args, '--', path], {
      ...options,
      timeout: timeoutMs,
      encoding: 'utf8',
    });
    return status === 0 ? stdout : undefined;
  };
  if (git('--literal-pathspecs', 'status', '--porcelain', '--ignored', '-uall') !== '') return undefined;
  return Number(git(...LOG, '-1', '--format=%at')) * 1000 || undefined;
}
