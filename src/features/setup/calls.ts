// How the files that `install` writes call claude-ws.
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { System } from '../../platform/host.ts';
import { shellWord } from '../../platform/text/phrases.ts';
import { isOnAgentPath } from './agent-path.ts';
import { type Call, SHARED_FLAG } from './hook-commands.ts';
import { launcherPath } from './launcher.ts';
import type { Scope } from './scopes.ts';

/** A project's files are shared, so they hold only the plain command. Node's full path is the last resort. */
export function ownCall(workspace: Workspace, scope: Scope, args: readonly string[]): Required<Call> {
  if (scope === 'project') return { command: 'claude-ws', args };
  const command = isOnAgentPath(workspace, 'node') ? 'node' : process.execPath;
  return { command, args: [launcherPath(workspace), ...args] };
}

/** A project's hook goes through a shell, since on Windows the plain command is a script that only a shell starts. */
export function hookCall(workspace: Workspace, scope: Scope, name: string, isAuto = false): Call {
  const call = ownCall(workspace, scope, ['hook', name, ...(isAuto ? ['--auto'] : [])]);
  return scope === 'project' ? { command: `${commandLine(call)} ${SHARED_FLAG}` } : call;
}

/** For Claude Code's shell. On Windows that is Git Bash or PowerShell, and both take single quotes and slashes. */
export function commandLine({ command, args }: Required<Call>, system: System = process.platform): string {
  return [command, ...args].map((word) => shellWord(system === 'win32' ? word.replaceAll('\\', '/') : word)).join(' ');
}
