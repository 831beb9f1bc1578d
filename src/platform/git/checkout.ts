import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { resolveLinks } from '../files/paths.ts';
import { namesIn } from '../files/private-files.ts';

/** A work tree, found from the files in `.git` without running git. */
export type Checkout = {
  readonly root: string;
  /** This work tree's own git folder, which holds HEAD and the index. */
  readonly gitFolder: string;
  readonly commonFolder: string;
  /** The main work tree. A bare repository has none, so one of its work trees stands in. */
  readonly mainRoot: string;
  /** What all work trees of the repository are known by: the main work tree, or the bare repository. */
  readonly projectPath: string;
  readonly isBare?: boolean;
};

/** Like Claude Code, it stops at the first `.git` of any kind, even an empty folder. `folder` is a real path. */
export function findCheckout(folder: string): Checkout | undefined {
  for (let root = folder; ; root = dirname(root)) {
    if (existsSync(join(root, '.git'))) return describeCheckout(root);
    if (dirname(root) === root) return undefined;
  }
}

function describeCheckout(root: string): Checkout {
  const dotGit = join(root, '.git');
  const pointer = readSmallFile(dotGit)?.match(/^gitdir: *(.+)/)?.[1];
  const gitFolder = pointer ? resolve(root, pointer) : dotGit;
  const common = pointer && readSmallFile(join(gitFolder, 'commondir'));
  const standalone = { root, gitFolder, commonFolder: gitFolder, mainRoot: root, projectPath: root };
  if (!common) return standalone;

  const commonFolder = resolveLinks(resolve(gitFolder, common));
  // A worktree that was moved by hand is no longer the one that the repository points back at.
  const backPointer = readSmallFile(join(gitFolder, 'gitdir'));
  if (!backPointer || resolveLinks(resolve(gitFolder, backPointer)) !== dotGit) return { ...standalone, commonFolder };
  const linked = { root, gitFolder, commonFolder };
  if (basename(commonFolder) === '.git')
    return { ...linked, mainRoot: dirname(commonFolder), projectPath: dirname(commonFolder) };
  return { ...linked, mainRoot: standInForMain(commonFolder) ?? root, projectPath: commonFolder, isBare: true };
}

/** The work trees that `git worktree add` made, each with its own git folder. Some may be gone. */
export function linkedWorktrees(commonFolder: string): Array<Pick<Checkout, 'root' | 'gitFolder'>> {
  return namesIn(join(commonFolder, 'worktrees')).flatMap((name) => {
    const gitFolder = join(commonFolder, 'worktrees', name);
    const pointer = readSmallFile(join(gitFolder, 'gitdir'));
    return pointer ? [{ root: dirname(resolve(gitFolder, pointer)), gitFolder }] : [];
  });
}

/** The top of the work tree that has this branch checked out, if it is still there. */
export function worktreeOnBranch({ commonFolder, mainRoot, isBare }: Checkout, branch: string): string | undefined {
  const all = [...(isBare ? [] : [{ root: mainRoot, gitFolder: commonFolder }]), ...linkedWorktrees(commonFolder)];
  const found = all.find(
    ({ root, gitFolder }) =>
      readSmallFile(join(gitFolder, 'HEAD')) === `ref: refs/heads/${branch}` && existsSync(join(root, '.git')),
  );
  return found && resolveLinks(found.root);
}

/** The work tree that is likeliest to last: the one on the default branch, or else the oldest. */
function standInForMain(commonFolder: string): string | undefined {
  const headOf = (folder: string): string | undefined => readSmallFile(join(folder, 'HEAD'));
  const madeAt = (folder: string): number =>
    statSync(join(folder, 'commondir'), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  const present = linkedWorktrees(commonFolder)
    .filter(({ root }) => existsSync(join(root, '.git')))
    .sort((left, right) => madeAt(left.gitFolder) - madeAt(right.gitFolder));
  const head = headOf(commonFolder);
  const chosen = present.find(({ gitFolder }) => headOf(gitFolder) === head) ?? present[0];
  return chosen && resolveLinks(chosen.root);
}

export function readSmallFile(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8').trim() : undefined;
  } catch {
    return undefined;
  }
}
