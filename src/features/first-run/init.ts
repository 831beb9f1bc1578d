import { join } from 'node:path';
import { createFolders } from '../../core/workspace/folders.ts';
import { gitCall } from '../../core/workspace/project.ts';
import { displayPath, type Edit, type Workspace } from '../../core/workspace/workspace.ts';
import { GitHistory } from '../../platform/git/history.ts';
import { runGit } from '../../platform/git/run-git.ts';
import { insertBlock, joinLines, splitLines } from '../../platform/markdown/lines.ts';
import { writeMemory } from '../memory/write-memory.ts';
import { firstMemory } from './first-memory.ts';

/** Handoffs quote conversations, and context holds what was in private memory. */
const PRIVATE_PATHS = ['.claude/sessions/', '.claude/context/', '.claude/settings.local.json'];

export type InitChoices = {
  readonly memory: boolean;
  /** What to add to .gitignore. */
  readonly ignored: readonly string[];
};

/** A path with tracked files is shared on purpose, and ignoring it would hide only the files added later. */
export async function unignoredPrivatePaths(workspace: Workspace): Promise<string[]> {
  const { checkout, root, host } = workspace;
  if (!checkout) return [];
  const git = new GitHistory(root, host.env);
  const ignored = await Promise.all(PRIVATE_PATHS.map((path) => git.isIgnored(path.replace(/\/$/, '/file.md'))));
  const tracked = await Promise.all(PRIVATE_PATHS.map((path) => mayBeTracked(workspace, path)));
  return PRIVATE_PATHS.filter((_, index) => ignored[index] === false && !tracked[index]);
}

function mayBeTracked(workspace: Workspace, path: string): Promise<boolean> {
  return runGit(gitCall(workspace), ['ls-files', '--', path]).then(
    (names) => names !== '',
    () => true,
  );
}

/** Adds what is missing, and overwrites nothing. */
export function initWorkspace({ memory, ignored }: InitChoices): Edit {
  return async (workspace) => {
    const { files, root, memoryPath } = workspace;
    const done = [(await createFolders(workspace)).description];
    if (memory && !files.info(memoryPath)) {
      writeMemory(workspace, splitLines(firstMemory(workspace)));
      done.push(`Wrote ${displayPath(workspace, memoryPath)} from what the project holds`);
    }
    const lines = ignored.length > 0 ? splitLines(files.read(join(root, '.gitignore'))?.text ?? '') : [];
    const missing = ignored.filter((path) => !lines.includes(path));
    if (missing.length > 0) {
      files.write(
        join(root, '.gitignore'),
        joinLines(insertBlock(lines, lines.length, ['# Private notes', ...missing])),
      );
      done.push(`Added to .gitignore: ${missing.join(', ')}`);
    }
    const [description = '', ...notes] = done;
    return notes.length > 0 ? { description: 'Set up the workspace', notes: done } : { description };
  };
}
