import { TOOL_SETS } from '../../core/settings/definitions.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { hasCodeIndex } from '../../protocols/code/code-index.ts';
import { isGateOn } from '../../protocols/gate/policy.ts';
import { storeSignature } from '../../protocols/knowledge/places.ts';
import { tasksPath } from '../../protocols/tasks/tiny-tasks.ts';
import { TOOLS } from './all-tools.ts';
import type { Tool } from './tool.ts';

export type ToolSet = (typeof TOOL_SETS)[number];

/** What `--tools` says. Without it, all sets are listed. */
export type ToolChoice = 'auto' | readonly ToolSet[] | undefined;

/** A project needs these to start using knowledge at all. */
const DAILY_KNOWLEDGE = ['remember', 'recall'];

const IS_USED: Readonly<Record<ToolSet, (workspace: Workspace) => boolean>> = {
  workspace: () => true,
  knowledge: (workspace) => storeSignature(workspace) !== '',
  code: hasCodeIndex,
  gate: ({ files, root, settings }) => files.exists(tasksPath(root)) || settings['commands.repair'] !== '',
};

/** Each listed tool costs every session some of its context, so `auto` leaves out the sets that are not in use. */
export function listedTools(workspace: Workspace, choice: ToolChoice): Array<{ set: ToolSet; tool: Tool }> {
  const { settings } = workspace;
  return TOOL_SETS.flatMap((set) => {
    const all = TOOLS[set].map((tool) => ({ set, tool }));
    // A block by the gate tells the agent to call one of these tools, so they cannot be switched off.
    if ((set === 'gate' || set === 'knowledge') && isGateOn(workspace)) return all;
    if (typeof choice === 'object') return choice.includes(set) ? all : [];
    if (settings['mcp.disabledToolSets'].includes(set)) return [];
    if (!choice || settings['mcp.toolSets'].includes(set) || IS_USED[set](workspace)) return all;
    return all.filter(({ tool }) => DAILY_KNOWLEDGE.includes(tool.name));
  });
}
