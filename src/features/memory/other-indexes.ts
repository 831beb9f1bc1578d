import { dirname, join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { nameSome } from '../../platform/text/phrases.ts';

/** The same workspace, with another folder as its memory. What compression moves out stays in that folder. */
export function withMemoryIn<Kind extends Workspace>(workspace: Kind, memoryFolder: string): Kind {
  const settings = { ...workspace.settings, 'memory.privateContext': true };
  return { ...workspace, settings, memoryFolder, memoryPath: join(memoryFolder, 'MEMORY.md') };
}

export function teamFolder({ memoryFolder }: Workspace): string {
  return join(memoryFolder, 'team');
}

export function isTeamMemory({ memoryFolder, claude }: Workspace): boolean {
  return memoryFolder === join(claude.memoryFolder, 'team');
}

export function teamOf<Kind extends Workspace>(workspace: Kind): Kind {
  return withMemoryIn(workspace, teamFolder(workspace));
}

export type AgentMemory = { readonly name: string; readonly folder: string };

function agentMemoryParents({ folders, claude }: Workspace): string[] {
  const inProject = folders ? ['agent-memory', 'agent-memory-local'].map((name) => join(folders.base, name)) : [];
  return [...inProject, join(claude.configFolder, 'agent-memory')];
}

export function isAgentMemory(workspace: Workspace): boolean {
  return agentMemoryParents(workspace).includes(dirname(workspace.memoryFolder));
}

/** The subagents that have a MEMORY.md: the project's, its local ones, then the user's. */
export function listAgents(workspace: Workspace): AgentMemory[] {
  const { files, problems } = workspace;
  return agentMemoryParents(workspace)
    .flatMap((parent) =>
      (problems.attempt(() => files.list(parent)) ?? []).map((name) => ({ name, folder: join(parent, name) })),
    )
    .filter(({ folder }) => files.exists(join(folder, 'MEMORY.md')));
}

export type IndexChoice = { readonly agent?: string; readonly team?: boolean };

export function chosenIndex<Kind extends Workspace>(workspace: Kind, { agent, team }: IndexChoice): Kind {
  if (agent !== undefined && team)
    throw new WsError('usage', '--agent and --team name different memories', 'Pass one of them.');
  if (agent === undefined) return team ? teamOf(workspace) : workspace;
  const agents = listAgents(workspace);
  const found = agents.find(({ name }) => name === agent);
  if (found) return withMemoryIn(workspace, found.folder);
  const names = nameSome(agents, 20, ({ name }) => name);
  const hint = names ? `There is: ${names}.` : 'It would be in .claude/agent-memory/NAME/MEMORY.md.';
  throw new WsError('not-found', `No subagent "${agent}" has a memory`, hint);
}
