import { dirname, join } from 'node:path';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { folderIdentity } from '../../platform/files/paths.ts';
import { namesIn, readPrivate, writePrivate } from '../../platform/files/private-files.ts';
import { lacksCommit, remoteName } from '../../platform/git/repository.ts';
import { runGit } from '../../platform/git/run-git.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { asArray, isObject } from '../../platform/json.ts';

const FORMAT_VERSION = 1;

/** The facts by which a project can be recognised after its path has changed. */
export type Identity = {
  readonly path: string;
  readonly memoryFolder: string;
  /** The folder's inode and birth time, which stay the same when it is moved on one disk. */
  readonly folderId?: string;
  /** The root commit, which is the same in every clone. Empty if git did not answer in time. */
  readonly firstCommit?: string;
  /** The last two parts of the first remote's address, such as `acme/shop`. */
  readonly remote?: string;
  /** Other repositories that stood at this path and used this memory, as when containers mount each at /workspace. */
  readonly predecessors?: readonly Repository[];
};

export type Repository = Pick<Identity, 'firstCommit' | 'remote'>;

function readIdentity(stateFolder: string): Identity | undefined {
  const stored = readPrivate(join(stateFolder, 'identity.json'));
  const isWhole =
    stored?.version === FORMAT_VERSION && typeof stored.path === 'string' && typeof stored.memoryFolder === 'string';
  return isWhole ? (stored as Identity) : undefined;
}

/** Asks git once and stores the answer, because after a move the old folder can no longer be examined. */
export async function identify(workspace: Workspace, git: GitStatus | null): Promise<Identity> {
  const { stateFolder, projectPath: path, memoryFolder } = workspace;
  const [known, folderId] = [readIdentity(stateFolder), folderIdentity(path)];
  const remote = workspace.checkout && remoteName(workspace.checkout);
  const isSame = known?.folderId === folderId && known?.remote === remote;
  if (known && isSame && known.memoryFolder === memoryFolder && (known.firstCommit !== undefined || !git?.commit))
    return known;
  const roots = git?.commit
    ? await runGit(gitCall(workspace), ['rev-list', '--max-parents=0', 'HEAD', '--']).catch(() => '')
    : undefined;
  const repository = { firstCommit: roots?.trim().split('\n').at(-1), remote };
  const sharesMemory = git && known?.memoryFolder === memoryFolder && namesIn(memoryFolder).length > 0;
  const predecessors = sharesMemory ? await predecessorsOf(workspace, repository, known, folderId) : undefined;
  const identity = { version: FORMAT_VERSION, path, memoryFolder, folderId, ...repository, predecessors };
  try {
    writePrivate(join(stateFolder, 'identity.json'), identity);
  } catch {
    // Not fatal: without a stored identity, a move is still detected from the transcripts.
  }
  return identity;
}

async function predecessorsOf(
  workspace: Workspace,
  current: Repository,
  known: Identity,
  folderId: string | undefined,
): Promise<Repository[]> {
  const { firstCommit, remote } = known;
  const isCurrent = (other: Repository): boolean =>
    (['firstCommit', 'remote'] as const).some((key) => other[key] && other[key] === current[key]);
  const earlier = asArray(known.predecessors).flatMap((other) => (isObject(other) && !isCurrent(other) ? [other] : []));
  // A history that was started afresh in the same folder is still the same project's.
  const isSameFolder = known.folderId === folderId && !(remote && current.remote);
  if (isSameFolder || isCurrent(known) || !firstCommit) return earlier;
  // Two shallow clones of one repository have different first commits.
  const isTelling = (remote && current.remote) || !isShallow(workspace);
  const isAnother = isTelling && (await lacksCommit(gitCall(workspace), firstCommit));
  return isAnother ? [...earlier, { firstCommit, remote }] : earlier;
}

const isShallow = ({ checkout, files }: Workspace): boolean =>
  files.exists(join(checkout?.commonFolder ?? '', 'shallow'));

export function otherIdentities({ stateFolder }: Workspace): Identity[] {
  const folders = namesIn(dirname(stateFolder)).map((name) => join(dirname(stateFolder), name));
  return folders.flatMap((folder) => (folder === stateFolder ? [] : (readIdentity(folder) ?? [])));
}

export function isSameProject(left: Identity, right: Identity): boolean {
  return (['folderId', 'firstCommit'] as const).some((key) => left[key] && left[key] === right[key]);
}
