import { basename, dirname, join } from 'node:path';
import { digestOf } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { projectFolderName } from '../../platform/claude/project-name.ts';
import { listTranscripts, recordedFolder } from '../../platform/claude/transcripts/transcript-files.ts';
import { isInside, relativePosix } from '../../platform/files/paths.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { identify, isSameProject, otherIdentities } from './identity.ts';

/** A memory folder whose project folder no longer exists. */
export type LeftBehind = {
  readonly path: string;
  readonly memoryFolder: string;
  /** Why it seems to be this project's. */
  readonly evidence?: string;
};

type Candidate = LeftBehind & { readonly isAnother?: boolean };

const TRANSCRIPTS_TRIED = 3;

export async function findLeftBehind(workspace: Workspace, git: GitStatus | null): Promise<LeftBehind[]> {
  const { cache, claude, files, memoryFolder, stateFolder } = workspace;
  const identity = await identify(workspace, git);
  const projects = join(claude.configFolder, 'projects');
  const names = namesIn(projects);
  const signature = shortHash(JSON.stringify([names, namesIn(dirname(stateFolder)), identity]));
  const candidates = cache.remember('left-behind', signature, (): Candidate[] => {
    const seen = otherIdentities(workspace).map((other) => ({
      path: other.path,
      memoryFolder: other.memoryFolder,
      evidence: isSameProject(identity, other) ? 'it is the same repository' : undefined,
      isAnother: Boolean(other.firstCommit),
    }));
    const unseen = names
      .map((name) => join(projects, name, 'memory'))
      .filter((folder) => folder !== memoryFolder && !seen.some((other) => other.memoryFolder === folder));
    return [
      ...seen,
      ...unseen.flatMap((folder) => (files.exists(folder) ? (pathOf(workspace, dirname(folder)) ?? []) : [])),
    ];
  });
  const hasNotes = (folder: string): boolean => namesIn(folder).some((name) => !name.startsWith('.'));
  return candidates
    .filter((other) => other.memoryFolder !== memoryFolder && !files.exists(other.path) && hasNotes(other.memoryFolder))
    .map(({ isAnother, ...other }) => ({
      ...other,
      evidence: other.evidence ?? (isAnother ? undefined : evidenceOfMove(workspace, other)),
    }));
}

/** Several paths give the same folder name, so the real path is read from a transcript. */
function pathOf({ claude }: Workspace, folder: string): Candidate | undefined {
  const name = basename(folder);
  const below = namesIn(join(claude.configFolder, 'projects')).filter((other) => other.startsWith(`${name}-`));
  for (const sibling of [name, ...below]) {
    for (const transcript of listTranscripts(join(dirname(folder), sibling)).slice(0, TRANSCRIPTS_TRIED)) {
      for (let path = recordedFolder(transcript.path, 'first'); path && path !== dirname(path); path = dirname(path)) {
        if (projectFolderName(path) === name) return { path, memoryFolder: join(folder, 'memory') };
      }
    }
  }
  return undefined;
}

/** Looks for a sign that the project moved here. A missing folder alone is none, as it may have been deleted. */
function evidenceOfMove(workspace: Workspace, { path, memoryFolder }: LeftBehind): string | undefined {
  const { files, projectPath, mainRoot, memoryPath } = workspace;
  if (basename(path) === basename(projectPath)) return 'that folder is gone and had the same name';
  const edited = listTranscripts(dirname(memoryFolder))
    .slice(0, TRANSCRIPTS_TRIED)
    .flatMap((file) => digestOf(workspace, file)?.files ?? [])
    .filter((file) => isInside(path, file))
    .map((file) => relativePosix(path, file));
  const here = edited.filter((file) => files.exists(join(mainRoot, file)));
  const isTelling = here.some((file) => file.includes('/'));
  if (here.length * 2 <= edited.length && edited.length > 0) return undefined;
  if (isTelling) return 'that folder is gone, and the files that its sessions edited are here';
  const mayBeRenamed = dirname(path) === dirname(projectPath) && !files.exists(memoryPath);
  return mayBeRenamed ? 'that folder is gone and stood beside this one, which has no memory' : undefined;
}
