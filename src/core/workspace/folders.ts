import { dirname } from 'node:path';
import { listDeep } from '../../platform/files/files.ts';
import { isMarkdown, relativePosix } from '../../platform/files/paths.ts';
import { plural } from '../../platform/text/phrases.ts';
import { type Edit, requireFolders, type Workspace } from './workspace.ts';

const STANDARD = ['active', 'completed', 'canceled', 'sessions', 'context', 'research'] as const;

/** Other tools also keep a `context/` or a `plans/completed/` under `.claude/`, so only `plans/active/` tells. */
export function usesOurFolders({ folders, files }: Workspace): boolean {
  return folders !== undefined && files.exists(folders.active);
}

/** The standard folders that do not exist, relative to `.claude/`. */
export function missingFolders({ folders, files }: Workspace): string[] {
  if (!folders) return [];
  const missing = STANDARD.filter((name) => !files.exists(folders[name]));
  return missing.map((name) =>
    relativePosix(name === 'context' ? dirname(folders.context) : folders.base, folders[name]),
  );
}

export const createFolders: Edit = (workspace) => {
  const folders = requireFolders(workspace);
  const count = missingFolders(workspace).length;
  for (const name of STANDARD) workspace.files.makeFolder(folders[name]);
  return { description: count ? `Created ${plural(count, 'folder')} under .claude/` : 'All folders exist already' };
};

/** The Markdown files below a folder. A folder that cannot be read is reported and counts as empty. */
export function markdownFiles({ files, problems }: Workspace, folder: string | undefined): string[] {
  return (folder ? problems.attempt(() => listDeep(files, folder)) : undefined)?.filter(isMarkdown) ?? [];
}
