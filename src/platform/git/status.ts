import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { holdsOnlyPlaceholders, isPlaceholder } from '../claude/sandbox.ts';
import { describeError } from '../errors.ts';
import { type Checkout, readSmallFile } from './checkout.ts';
import { type GitCall, runGit } from './run-git.ts';

export type GitStatus = {
  /** `null` when HEAD is detached. */
  readonly branch: string | null;
  /** `null` before the first commit, or when the status is unknown. */
  readonly commit: string | null;
  /** `null` when git could not tell. */
  readonly dirty: boolean | null;
  readonly staged: number;
  readonly modified: number;
  readonly untracked: number;
  readonly conflicted: number;
  /** Relative to the root. An untracked folder is one path that ends in `/`. */
  readonly changedPaths: readonly string[];
  readonly operation?: string;
  /** Why the status is unknown. */
  readonly problem?: string;
};

const OPERATIONS = [
  ['rebase-merge', 'rebase'],
  ['rebase-apply', 'rebase'],
  ['MERGE_HEAD', 'merge'],
  ['CHERRY_PICK_HEAD', 'cherry-pick'],
  ['REVERT_HEAD', 'revert'],
  ['BISECT_LOG', 'bisect'],
] as const;

/** How many space-separated fields come before the path, by record type of `--porcelain=v2`. */
const FIELDS_BEFORE_PATH: Readonly<Record<string, number>> = { '1': 8, '2': 9, u: 10, '?': 1 };

/** Never rejects: when git fails, the branch still comes from HEAD. `null` if `.git` is no repository. */
export async function readGitStatus(checkout: Checkout, call: GitCall): Promise<GitStatus | null> {
  const { gitFolder } = checkout;
  const head = readSmallFile(join(gitFolder, 'HEAD'));
  if (head === undefined && gitFolder === join(checkout.root, '.git')) return null;

  let status: GitStatus;
  try {
    const output = await runGit(call, ['status', '--porcelain=v2', '--branch', '--no-ahead-behind', '-z']);
    status = parseStatus(output, checkout.root);
  } catch (error) {
    const branch = head?.match(/^ref: refs\/heads\/(.+)/)?.[1] ?? null;
    status = {
      ...parseStatus('', checkout.root),
      branch,
      commit: branch ? null : (head ?? null),
      dirty: null,
      problem: describeError(error),
    };
  }
  const [marker, operation] = OPERATIONS.find(([name]) => existsSync(join(gitFolder, name))) ?? [];
  const rebased = operation === 'rebase' ? readSmallFile(join(gitFolder, marker ?? '', 'head-name')) : undefined;
  return { ...status, operation, branch: status.branch ?? rebased?.match(/^refs\/heads\/(.+)/)?.[1] ?? null };
}

/** The sandbox blocks only hidden names, which spares looking at every untracked file. */
function isSandboxOwn(root: string, path: string): boolean {
  if (!/(^|\/)\./.test(path)) return false;
  return (path.endsWith('/') ? holdsOnlyPlaceholders : isPlaceholder)(join(root, path));
}

function parseStatus(output: string, root: string): GitStatus {
  const counts = { staged: 0, modified: 0, untracked: 0, conflicted: 0 };
  const changedPaths: string[] = [];
  const headers = new Map<string, string>();
  const records = output.split('\0');
  for (let index = 0; index < records.length; index++) {
    const fields = (records[index] ?? '').split(' ');
    const [type = '', state = ''] = fields;
    if (type === '#') headers.set(state, fields.slice(2).join(' '));
    const pathStart = FIELDS_BEFORE_PATH[type];
    if (pathStart === undefined) continue;
    const path = fields.slice(pathStart).join(' ');
    if (type === '?' && isSandboxOwn(root, path)) continue;
    changedPaths.push(path);
    if (type === '?') counts.untracked++;
    else if (type === 'u') counts.conflicted++;
    else {
      counts.staged += Number(state[0] !== '.');
      counts.modified += Number(state[1] !== '.');
    }
    // A rename is followed by its old path.
    if (type === '2') index++;
  }
  const [branch, commit] = [headers.get('branch.head'), headers.get('branch.oid')];
  return {
    branch: !branch || branch === '(detached)' ? null : branch,
    commit: !commit || commit === '(initial)' ? null : commit,
    dirty: changedPaths.length > 0,
    ...counts,
    changedPaths,
  };
}
