import { projectTranscripts } from '../../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { recordedVersion } from '../../../platform/claude/transcripts/transcript-files.ts';
import { installedHooks, isPluginEnabled } from '../hook-commands.ts';
import type { Problem } from './problem.ts';

/** An older Claude Code ignores a hook's `args`, and starts Node with no program. */
const OLDEST_CLIENT = '2.1.139';

/** The last session tells which Claude Code is really in use, which an editor's extension may bring by itself. */
export function oldClient(workspace: Workspace): Problem | false {
  const { settings } = workspace.claude;
  if (!isPluginEnabled(settings) && !installedHooks(settings).some(({ call }) => call.args)) return false;
  const [last] = projectTranscripts(workspace);
  const version = last && recordedVersion(last.path);
  if (!version || !/^\d+\.\d+\.\d+/.test(version)) return false;
  return (
    version.localeCompare(OLDEST_CLIENT, 'en', { numeric: true }) < 0 && {
      problem: `The last session here ran in Claude Code ${version}, and the hooks need ${OLDEST_CLIENT} or later.`,
      fix: 'Update Claude Code, and start a new session.',
    }
  );
}
