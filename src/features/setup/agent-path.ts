import { delimiter, join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { settingsEnvironment } from '../../platform/claude/settings.ts';

/** Whether a session that is started from this shell finds the program by its plain name. */
export function isOnAgentPath({ host, files, claude }: Workspace, program: string): boolean {
  const path = settingsEnvironment(claude.settings).PATH ?? host.env.PATH ?? '';
  // Skip the folders that npm adds to the PATH for one script, since Claude Code will not have them.
  const folders = path.split(delimiter).filter((folder) => folder && !folder.includes('node_modules'));
  return folders.some((folder) => files.exists(join(folder, program)));
}
