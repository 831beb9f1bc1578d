import { commitEdit } from '../../core/history/commit.ts';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { fixSafeFindings } from '../../features/housekeeping/housekeep.ts';
import { describeError } from '../../platform/errors.ts';
import { runGit } from '../../platform/git/run-git.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { allExtensions } from '../extensions.ts';

const LOCK_WAIT_MS = 500;
const MAX_REPORTED = 10;

export async function tidyUp(workspace: Workspace): Promise<string[]> {
  try {
    if (await isMemoryNamedByClone(workspace))
      return ["claude-ws did not tidy up unasked, since this repository's own settings name the memory folder."];
    const { outcome, id } = await commitEdit({ ...workspace, extensions: allExtensions() }, fixSafeFindings(), {
      kind: 'automatic',
      lockWaitMs: LOCK_WAIT_MS,
    });
    const { description, notes = [], failed } = outcome;
    const done =
      id === undefined ? [] : [`claude-ws tidied up (to undo: claude-ws undo ${id}). ${description}`, ...notes];
    const lines = [...done.slice(0, MAX_REPORTED), ...failed.map((fix) => `${fix.id} was not fixed. ${fix.error}`)];
    return lines.slice(0, MAX_REPORTED + 2).map((line) => shorten(oneLine(line), 200));
  } catch (error) {
    return [oneLine(`claude-ws could not tidy up. ${describeError(error)}`)];
  }
}

async function isMemoryNamedByClone(workspace: Workspace): Promise<boolean> {
  const { claude, checkout } = workspace;
  if (claude.memoryScope !== 'local' || !checkout) return claude.memoryScope === 'project';
  return (await runGit(gitCall(workspace), ['ls-files', '--', ':(glob,icase)**/settings.local.json'])) !== '';
}
