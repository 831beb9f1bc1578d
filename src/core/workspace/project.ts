import { basename, join, resolve } from 'node:path';
import { WsError } from '../../platform/errors.ts';
import { Disk } from '../../platform/files/disk.ts';
import { Problems } from '../../platform/files/files.ts';
import { isInside, relativePosix, resolveLinks } from '../../platform/files/paths.ts';
import { type Checkout, findCheckout } from '../../platform/git/checkout.ts';
import type { GitCall } from '../../platform/git/run-git.ts';
import { type GitStatus, readGitStatus } from '../../platform/git/status.ts';
import { type Host, userFolder } from '../../platform/host.ts';
import { shortHash } from '../../platform/text/hash.ts';

/** Where a project is. Finding that reads no settings, so git can be started before anything else is done. */
export type Project = {
  readonly host: Host;
  readonly launchFolder: string;
  /** The top of the current work tree, or the launch folder outside git. */
  readonly root: string;
  readonly mainRoot: string;
  /** The path that identifies the project in the names of its memory and state folders. */
  readonly projectPath: string;
  readonly checkout?: Checkout;
  readonly gitTimeoutMs: number;
};

export function findProject(host: Host, folder = host.cwd, gitTimeoutMs = 10_000): Project {
  const given = resolve(host.cwd, folder);
  const info = new Disk().info(given);
  if (!info?.isFolder) {
    const message = `${given} ${info ? 'is not a folder' : 'does not exist'}`;
    throw new WsError('not-found', message, "Pass the project's folder with -C DIR.");
  }
  const launchFolder = resolveLinks(given);
  const checkout = findCheckout(launchFolder);
  const { root = launchFolder, mainRoot = root, projectPath = root } = checkout ?? {};
  return { host, launchFolder, root, mainRoot, projectPath, checkout, gitTimeoutMs };
}

/** The work tree whose local settings Claude Code reads besides the launch folder's. */
export function localSettingsRoot({ checkout, root, mainRoot }: Project): string {
  return checkout?.isBare ? root : mainRoot;
}

/** A file name for a project. Unlike Claude Code's, it differs for `my_app` and `my-app`. */
export function projectKey(path: string): string {
  return `${basename(path)
    .replace(/[^\w-]/g, '-')
    .slice(0, 40)}-${shortHash(path)}`;
}

export function stateFolderOf({ host, projectPath }: Project): string {
  return join(userFolder(host, 'state'), 'projects', projectKey(projectPath));
}

export function cachePathOf({ host, root }: Project, ending: string): string {
  return join(userFolder(host, 'cache'), `${projectKey(root)}.${ending}`);
}

export function gitCall({ root, host, gitTimeoutMs }: Project): GitCall {
  return { root, env: host.env, timeoutMs: gitTimeoutMs };
}

export async function gitStatusOf(project: Project): Promise<GitStatus | null> {
  return project.checkout ? readGitStatus(project.checkout, gitCall(project)) : null;
}

/**
 * The project of a running session. Memory is keyed by where Claude Code was launched, but `cwd` follows the agent:
 * into another worktree, which counts, or into a submodule or out of the project, which does not.
 */
export function sessionProject(
  host: Host,
  launchFolder: string | undefined,
  cwd: string | undefined,
  gitTimeoutMs: number,
): Project {
  const launched = findProject(host, launchFolder ?? cwd, gitTimeoutMs);
  if (!launchFolder || !cwd || cwd === launchFolder) return launched;
  const current = new Problems().attempt(() => findProject(host, cwd, gitTimeoutMs));
  return current?.projectPath === launched.projectPath && current.root !== launched.root ? current : launched;
}

/** Where a path that an agent or a file gave leads, relative to the project's top; `undefined` if it leaves the project. */
export function pathInProject({ root, mainRoot }: Project, given: string): string | undefined {
  const real = resolveLinks(resolve(root, given));
  const top = [root, mainRoot].find((folder) => isInside(folder, real));
  return top === undefined ? undefined : relativePosix(top, real) || '.';
}

export function requireInProject(project: Project, given: string): string {
  const path = given.includes('\0') ? undefined : pathInProject(project, given);
  if (path !== undefined && !path.toLowerCase().split('/').includes('.git')) return path;
  throw new WsError('outside-workspace', `${given} is outside the project`, `Give a path inside ${project.root}.`);
}
