import { dirname, join } from 'node:path';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { folderIdentity } from '../../platform/files/paths.ts';
import { namesIn, readPrivate, writePrivate } from '../../platform/files/private-files.ts';
import { runGit } from '../../platform/git/run-git.ts';
import type { GitStatus } from '../../platform/git/status.ts';

const FORMAT_VERSION = 1;

/** The facts by which a project can be recognised after its path has changed. */
export type Identity = {
  readonly path: string;
  readonly memoryFolder: string;
  /** The folder's inode and birth time, which stay the same when it is moved on one disk. */
  readonly folderId?: string;
  /** The root commit, which is the same in every clone. Empty if git did not answer in time. */
  readonly firstCommit?: string;
};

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
  const isSame = known?.folderId === folderId;
  if (known && isSame && known.memoryFolder === memoryFolder && (known.firstCommit !== undefined || !git?.commit))
    return known;
  const roots = git?.commit
    ? await runGit(gitCall(workspace), ['rev-list', '--max-parents=0', 'HEAD', '--']).catch(() => '')
    : undefined;
  const identity = {
    version: FORMAT_VERSION,
    path,
    memoryFolder,
    folderId,
    firstCommit: roots?.trim().split('\n').at(-1),
  };
  try {
    writePrivate(join(stateFolder, 'identity.json'), identity);
  } catch {
    // Not fatal: without a stored identity, a move is still detected from the transcripts.
  }
  return identity;
}

export function otherIdentities({ stateFolder }: Workspace): Identity[] {
  const folders = namesIn(dirname(stateFolder)).map((name) => join(dirname(stateFolder), name));
  return folders.flatMap((folder) => (folder === stateFolder ? [] : (readIdentity(folder) ?? [])));
}

export function isSameProject(left: Identity, right: Identity): boolean {
  return (['folderId', 'firstCommit'] as const).some((key) => left[key] && left[key] === right[key]);
}
