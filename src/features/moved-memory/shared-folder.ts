import { dirname, join, parse } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { pathsNamed } from '../../platform/claude/known-projects.ts';
import { projectFolderName } from '../../platform/claude/project-name.ts';
import { listTranscripts, recordedFolder } from '../../platform/claude/transcripts/transcript-files.ts';
import { resolveLinks } from '../../platform/files/paths.ts';
import { readPrivate } from '../../platform/files/private-files.ts';
import { findCheckout } from '../../platform/git/checkout.ts';

export const localSettings = (root: string): string => join(root, '.claude', 'settings.local.json');

/** Other projects whose path gives the same folder name, and so the same memory. */
export function projectsSharingMemory({
  projectPath,
  memoryFolder,
  checkout,
  cache,
  files,
  disk,
}: Workspace): string[] {
  const name = projectFolderName(projectPath);
  if (!memoryFolder.endsWith(join('projects', name, 'memory'))) return [];
  const signature = String(disk.info(dirname(projectPath))?.modifiedAt);
  const namesakes = cache.remember('namesakes', signature, () => pathsNamed(name, parse(projectPath).root));
  return namesakes.filter((path) => {
    if (path === projectPath || resolveLinks(path) !== path || !disk.info(path)?.isFolder) return false;
    const other = findCheckout(path);
    const isProject = other
      ? other.projectPath === path
      : !checkout || files.exists(join(path, '.claude')) || wasLaunchedIn(path, memoryFolder);
    return isProject && !readPrivate(localSettings(path))?.autoMemoryDirectory;
  });
}

function wasLaunchedIn(path: string, memoryFolder: string): boolean {
  return listTranscripts(dirname(memoryFolder))
    .slice(0, 10)
    .some((file) => recordedFolder(file.path, 'first') === path);
}
