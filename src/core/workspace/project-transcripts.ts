import { basename, dirname, join, resolve } from 'node:path';
import { projectFolderNames } from '../../platform/claude/project-name.ts';
import type { Digest } from '../../platform/claude/transcripts/digest.ts';
import { readDigest } from '../../platform/claude/transcripts/read-digest.ts';
import {
  listTranscripts,
  recordedFolder,
  type TranscriptFile,
} from '../../platform/claude/transcripts/transcript-files.ts';
import { isInside, resolveLinks } from '../../platform/files/paths.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { findCheckout, linkedWorktrees } from '../../platform/git/checkout.ts';
import type { Workspace } from './workspace.ts';

/** Claude Code cuts a long folder name here and adds a hash, so a subfolder's name shares only this prefix. */
const SHARED_NAME_LENGTH = 200;

export type OwnTranscript = TranscriptFile & {
  /** The work tree that the session was last in. */
  readonly root: string;
  /** The folder that Claude Code files it under. The session is resumed from there. */
  readonly folder: string;
};

export function worktreesOf({ checkout, root, mainRoot }: Workspace): string[] {
  const linked = checkout ? linkedWorktrees(checkout.commonFolder).map((worktree) => worktree.root) : [];
  return [...new Set([root, mainRoot, ...linked])];
}

/** The project's transcripts, newest first. It is a generator so that callers can stop before opening them all. */
export function* projectTranscripts(
  workspace: Workspace,
  isWanted: (file: TranscriptFile) => boolean = () => true,
): Generator<OwnTranscript> {
  const { claude, cache, checkout, projectPath } = workspace;
  const roots = worktreesOf(workspace);
  const projects = dirname(claude.transcriptFolder);
  const prefixes = roots.flatMap((root) => projectFolderNames(root)).map((name) => name.slice(0, SHARED_NAME_LENGTH));
  const mayBeOurs = (name: string): boolean => prefixes.some((start) => name === start || name.startsWith(`${start}-`));
  const related = checkout ? namesIn(projects).filter(mayBeOurs) : [];
  const folders = new Set([claude.transcriptFolder, ...related.map((name) => join(projects, name))]);
  const files = [...folders].flatMap(listTranscripts).sort((left, right) => right.modifiedAt - left.modifiedAt);

  /** The work tree that holds a recorded folder. `undefined` if the folder belongs to another project. */
  const rootOf = (recorded: string | null): string | undefined => {
    const folder = recorded === null ? undefined : workspace.problems.attempt(() => resolveLinks(resolve(recorded)));
    if (!folder || roots.includes(folder)) return folder;
    const other = checkout && roots.some((root) => isInside(root, folder)) ? findCheckout(folder) : undefined;
    return other?.projectPath === projectPath ? other.root : undefined;
  };
  for (const file of files) {
    if (!isWanted(file)) continue;
    const [first, last] = cache.remember(`folders:${file.path}`, signatureOf(file), () =>
      (['first', 'last'] as const).map((end) => recordedFolder(file.path, end) ?? null),
    );
    const launchedIn = rootOf(first ?? last ?? null);
    if (!launchedIn) continue;
    const root = rootOf(last ?? null) ?? launchedIn;
    // A transcript moves when its session enters a worktree.
    const folder = [first, last, root].find(
      (path) => path && projectFolderNames(path).includes(basename(dirname(file.path))),
    );
    yield { ...file, root, folder: folder ?? first ?? root };
  }
}

export const signatureOf = ({ size, modifiedAt }: TranscriptFile): string => `${size}:${modifiedAt}`;

/** A transcript that cannot be read is reported, and gives `undefined`. */
export function digestOf({ cache, problems }: Workspace, file: TranscriptFile, earlier?: Digest): Digest | undefined {
  return problems.attempt(() =>
    cache.remember(`digest:${file.path}`, signatureOf(file), () => readDigest(file, earlier)),
  );
}
