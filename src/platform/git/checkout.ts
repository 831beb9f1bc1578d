import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { resolveLinks } from '../files/paths.ts';

/** A work tree, found from the files in `.git` without running git. */
export type Checkout = {
  readonly root: string;
  /** This work tree's own git folder, which holds HEAD and the index. */
  readonly gitFolder: string;
  readonly commonFolder: string;
  /** The main work tree; `root` itself when the repository is bare. */
  readonly mainRoot: string;
  /** What all work trees of the repository are known by: the main work tree, or the bare repository. */
  readonly projectPath: string;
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
  const isBare = basename(commonFolder) !== '.git';
  const projectPath = isBare ? commonFolder : dirname(commonFolder);
  return { root, gitFolder, commonFolder, mainRoot: isBare ? root : projectPath, projectPath };
}

export function readSmallFile(path: string): string | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, 'utf8').trim() : undefined;
  } catch {
    return undefined;
  }
}
