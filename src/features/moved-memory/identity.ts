import { dirname, join } from 'node:path';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { folderIdentity } from '../../platform/files/paths.ts';
import { namesIn, readPrivate, writePrivate } from '../../platform/files/private-files.ts';
import { runGit } from '../../platform/git/run-git.ts';
import type { GitStatus } from '../../platform/git/status.ts';

const FORMAT_VERSION = 1;

/** What a project is known by when its path changes. */
export type Identity = {
  readonly path: string;
  readonly memoryFolder: string;
  /** Survives a move within one disk. */
  readonly folderId?: string;
  /** Survives a fresh clone too. Empty when git could not tell in time. */
  readonly firstCommit?: string;
};

function readIdentity(stateFolder: string): Identity | undefined {
  const stored = readPrivate(join(stateFolder, 'identity.json'));
  const isWhole =
    stored?.version === FORMAT_VERSION && typeof stored.path === 'string' && typeof stored.memoryFolder === 'string';
  return isWhole ? (stored as Identity) : undefined;
}

/** Git is asked once in a project's life, and the answer is kept for the day that it moves. */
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
    // The transcripts can still tell of a move.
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
