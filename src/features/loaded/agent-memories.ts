import { basename, dirname, join } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { LOAD_LIMIT, type MemoryLoad } from '../../platform/claude/memory-load.ts';
import type { Parser } from '../../platform/files/files.ts';
import { readFrontmatter } from '../../platform/markdown/frontmatter.ts';
import { compressMemory } from '../memory/compression/compress.ts';
import { listAgents, withMemoryIn } from '../memory/other-indexes.ts';
import { measureFile } from '../memory/read-memory.ts';

export type AgentMemoryScope = 'project' | 'local' | 'user';

export type AgentMemoryFile = MemoryLoad & {
  readonly name: string;
  readonly path: string;
  readonly scope: AgentMemoryScope;
};

type Definition = { readonly name?: string; readonly memory?: string };

const loadParser: Parser<MemoryLoad> = { name: 'memory-load', parse: (file) => measureFile(file) };

const definitionParser: Parser<Definition> = {
  name: 'agent-definition',
  parse({ text }) {
    const { name, memory } = readFrontmatter(text.split('\n'));
    return { name, memory: memory?.replace(/\s+#.*/, '') };
  },
};

export function agentMemories(workspace: Workspace): AgentMemoryFile[] {
  const { files, problems, claude } = workspace;
  return listAgents(workspace).flatMap(({ name, folder }) => {
    const path = join(folder, 'MEMORY.md');
    const load = problems.attempt(() => files.parse(loadParser, path))?.value;
    const isUsers = dirname(folder) === join(claude.configFolder, 'agent-memory');
    const scope = isUsers ? 'user' : dirname(folder).endsWith('-local') ? 'local' : 'project';
    return load ? [{ ...load, name, path, scope }] : [];
  });
}

/**
 * Whether the subagent's definition points away from this memory: it has no `memory:`, or another scope.
 * Without a definition in sight the answer is no, since a plugin or a flag may hold one.
 */
export function isDisowned(workspace: Workspace, { name, scope }: AgentMemoryFile): boolean {
  const { files, problems, folders, claude } = workspace;
  const definitions = [...(folders ? [folders.base] : []), claude.configFolder]
    .flatMap((base) => markdownFiles(workspace, join(base, 'agents')))
    .flatMap((path) => problems.attempt(() => files.parse(definitionParser, path))?.value ?? []);
  const own = definitions.find((definition) => definition.name === name);
  return own !== undefined && own.memory !== scope;
}

/** The memories of which a subagent does not get the end. */
export function oversizedAgentMemories(workspace: Workspace): AgentMemoryFile[] {
  if (workspace.claude.memoryOffReason) return [];
  return agentMemories(workspace).filter(
    (memory) => (memory.lines > LOAD_LIMIT.lines || memory.size > LOAD_LIMIT.size) && !isDisowned(workspace, memory),
  );
}

/** What is moved out goes to `context/` beside the file, so it is as private or as shared as the memory itself. */
export function compressAgentMemory(path: string): Edit {
  return async (workspace) => {
    const { description, notes } = await compressMemory(withMemoryIn(workspace, dirname(path)));
    return { description: description.replace('MEMORY.md', `the memory of ${basename(dirname(path))}`), notes };
  };
}
