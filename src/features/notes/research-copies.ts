import { dirname, join } from 'node:path';
import { listResearch } from '../../core/workspace/list-notes.ts';
import { displayPath, type Edit } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { stem } from '../../platform/files/paths.ts';
import { fitFileName } from '../../platform/text/slug.ts';

/** Moves a used note out of `research/`, to a private folder that is never pruned. No earlier copy is overwritten. */
export function putResearchAway(path: string): Edit {
  return (workspace) => {
    const { files, stateFolder } = workspace;
    const note = listResearch(workspace).find((candidate) => candidate.path === path);
    const bytes = note && files.readBytes(path);
    if (!note || !bytes) throw new WsError('not-found', `${path} does not exist`);
    const first = join(stateFolder, 'copies', 'research', note.file);
    let copy = first;
    for (let count = 2; files.readBytes(copy)?.equals(bytes) === false; count++)
      copy = join(dirname(first), fitFileName(stem(first), `-${count}.md`));
    files.writeBytes(copy, bytes, { mode: 0o600 });
    files.remove(path);
    return {
      description: `Deleted research note ${note.file}`,
      notes: [`A copy stays in ${displayPath(workspace, copy)}`],
    };
  };
}
