import type { Workspace } from '../../../core/workspace/workspace.ts';
import { asObject } from '../../../platform/json.ts';
import { programOutput } from '../../../platform/programs.ts';
import { isOnPathHere, trustedEnvironment } from '../agent-path.ts';
import type { Problem } from './problem.ts';

/** The launcher makes the same test. Node 21 and the first releases of 22 lack functions that 20.19 has. */
export function isUsableNode(version: string): boolean {
  const [major = 0, minor = 0] = version.replace(/^v/, '').split('.').map(Number);
  return major > 22 || (major === 22 && minor >= 3) || (major === 20 && minor >= 19);
}

/** Names the PATH that was looked at. */
export function agentPathName({ claude }: Workspace): string {
  const setBy = claude.settings.find(({ values }) => asObject(values.env).PATH !== undefined);
  return setBy ? `the PATH that ${setBy.path} sets` : 'the PATH';
}

export function unusableNode(workspace: Workspace): Problem | false {
  const path = agentPathName(workspace);
  const fix = 'Put Node 20.19 or later on the PATH that Claude Code starts with, or in "env.PATH" of its settings.';
  if (!isOnPathHere(workspace, 'node'))
    return { problem: `No node is on ${path}, and the hooks and the MCP server need one to outlast an update.`, fix };
  const version = programOutput('node', ['--version'], trustedEnvironment(workspace))?.trim();
  if (version && isUsableNode(version)) return false;
  return { problem: `The node on ${path} ${version ? `is ${version}, which is too old` : 'does not start'}.`, fix };
}
