import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { handoffsFolder, storedFiles } from './stored-handoffs.ts';

/** The stored handoffs of all work trees, newest first. */
export function storedInProfile(
  workspace: Workspace,
  isWanted: (path: string) => boolean,
): ReturnType<typeof storedFiles> {
  return namesIn(handoffsFolder(workspace))
    .flatMap((name) => storedFiles(join(handoffsFolder(workspace), name)))
    .filter(({ path }) => isWanted(path))
    .sort((left, right) => right.modifiedAt - left.modifiedAt);
}
