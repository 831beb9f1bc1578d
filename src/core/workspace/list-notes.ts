import { join } from 'node:path';
import type { Parser } from '../../platform/files/files.ts';
import { isInside } from '../../platform/files/paths.ts';
import { findTitle } from '../../platform/markdown/lead.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { markdownFiles } from './folders.ts';
import type { Workspace } from './workspace.ts';

export type Note = {
  /** Relative to the research, context or guides folder. */
  readonly file: string;
  readonly path: string;
  /** In the memory folder, not in the repository. */
  readonly isPrivate: boolean;
};

const titleParser: Parser<string> = {
  name: 'title',
  parse: ({ text }) => shorten(maskSecrets(findTitle(text) ?? ''), 100),
};

function notesIn(workspace: Workspace, folder: string | undefined): Note[] {
  if (!folder) return [];
  const isPrivate = isInside(workspace.memoryFolder, folder);
  return markdownFiles(workspace, folder).map((path) => ({
    file: path.slice(folder.length + 1).replaceAll('\\', '/'),
    path,
    isPrivate,
  }));
}

export function listResearch(workspace: Workspace): Note[] {
  return notesIn(workspace, workspace.folders?.research);
}

/** The main checkout's context, then what only this worktree has, then the private one. */
export function listContext(workspace: Workspace): Note[] {
  const { folders, memoryFolder } = workspace;
  const shared = notesIn(workspace, folders?.context);
  const worktreeFolder = folders && join(folders.base, 'context');
  const own = worktreeFolder === folders?.context ? [] : notesIn(workspace, worktreeFolder);
  const onlyHere = own.filter(({ file }) => !shared.some((note) => note.file === file));
  return [...shared, ...onlyHere, ...notesIn(workspace, join(memoryFolder, 'context'))];
}

export function listGuides(workspace: Workspace): Note[] {
  return notesIn(workspace, workspace.folders && join(workspace.folders.base, 'guides'));
}

export function noteTitle({ files, problems }: Workspace, { path }: Note): string | undefined {
  return problems.attempt(() => files.parse(titleParser, path))?.value || undefined;
}
