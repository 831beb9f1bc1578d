import type { Workspace } from '../../core/workspace/workspace.ts';
import { type InstructionFile, InstructionLoader } from '../../platform/claude/instructions/loader.ts';
import { addStartFiles, excludedBy } from '../../platform/claude/instructions/start-files.ts';
import { Problems } from '../../platform/files/files.ts';
import { isInside } from '../../platform/files/paths.ts';

/**
 * The instruction files that findings are about. It runs at every session start, so it visits no subfolder, and leaves
 * out managed files and the approval of outside imports, which is in a file of many megabytes.
 */
export function projectInstructions(workspace: Workspace): InstructionFile[] {
  const { files, host, claude, root } = workspace;
  const loader = new InstructionLoader({
    files,
    // `claude-ws loaded` names what cannot be read.
    problems: new Problems(),
    home: host.home,
    root,
    isExcluded: excludedBy(claude.settings),
    isWithinReach: (path) => isInside(root, path),
  });
  addStartFiles(loader, { ...workspace, ...claude, home: host.home });
  return loader.all();
}
