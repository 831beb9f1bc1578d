import { dirname, join, relative } from 'node:path';
import { gitStatusOf, localSettingsRoot } from '../../core/workspace/project.ts';
import { displayPath, type Edit, requireFolders } from '../../core/workspace/workspace.ts';
import { listDeep } from '../../platform/files/files.ts';
import { parseStrictly, setJsonValue } from '../../platform/json-edit.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { identify } from './identity.ts';
import { localSettings } from './shared-folder.ts';

/** Gives this project its own memory folder. It gets a copy of every note, since notes do not record their project. */
export const separateMemory: Edit = async (workspace) => {
  const { files, memoryFolder, projectPath } = workspace;
  requireFolders(workspace);
  // Repositories that take turns at one path each need a name of their own.
  const { predecessors, firstCommit = '', remote = '' } = await identify(workspace, await gitStatusOf(workspace));
  const key = predecessors?.length ? projectPath + remote + firstCommit : projectPath;
  const own = join(`${dirname(memoryFolder)}-${shortHash(key).slice(0, 6)}`, 'memory');
  for (const path of listDeep(files, memoryFolder)) {
    const [bytes, target] = [files.readBytes(path), join(own, relative(memoryFolder, path))];
    if (bytes && !files.exists(target)) files.writeBytes(target, bytes);
  }
  const path = localSettings(localSettingsRoot(workspace));
  const text = files.read(path)?.text.trim() ? (files.read(path)?.text ?? '') : '{}\n';
  parseStrictly(text, path);
  files.write(path, setJsonValue(text, ['autoMemoryDirectory'], own));
  return {
    description: `Gave this project a memory folder of its own, ${displayPath(workspace, own)}`,
    notes: ["It starts as a copy. Remove the other project's entries from it, and this one's from the old folder."],
  };
};
