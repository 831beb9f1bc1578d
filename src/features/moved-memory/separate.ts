import { dirname, join, relative } from 'node:path';
import { displayPath, type Edit, requireFolders } from '../../core/workspace/workspace.ts';
import { listDeep } from '../../platform/files/files.ts';
import { parseStrictly, setJsonValue } from '../../platform/json-edit.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { localSettings } from './shared-folder.ts';

/** Gives this project its own memory folder. It gets a copy of every note, since notes do not record their project. */
export const separateMemory: Edit = (workspace) => {
  const { files, memoryFolder, projectPath, mainRoot } = workspace;
  requireFolders(workspace);
  const own = join(`${dirname(memoryFolder)}-${shortHash(projectPath).slice(0, 6)}`, 'memory');
  for (const path of listDeep(files, memoryFolder)) {
    const [bytes, target] = [files.readBytes(path), join(own, relative(memoryFolder, path))];
    if (bytes && !files.exists(target)) files.writeBytes(target, bytes);
  }
  const path = localSettings(mainRoot);
  const text = files.read(path)?.text.trim() ? (files.read(path)?.text ?? '') : '{}\n';
  parseStrictly(text, path);
  files.write(path, setJsonValue(text, ['autoMemoryDirectory'], own));
  return {
    description: `Gave this project a memory folder of its own, ${displayPath(workspace, own)}`,
    notes: ["It starts as a copy. Remove the other project's entries from it, and this one's from the old folder."],
  };
};
