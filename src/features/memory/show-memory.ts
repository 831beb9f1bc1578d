import { basename } from 'node:path';
import { listContext } from '../../core/workspace/list-notes.ts';
import { pickByName } from '../../core/workspace/pick-by-name.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { stem } from '../../platform/files/paths.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { sourceOf } from '../../platform/markdown/sections.ts';
import { sectionTitled } from './add-entry.ts';
import { teamOf } from './other-indexes.ts';
import { readMemory } from './read-memory.ts';
import { listTopics } from './topics.ts';
import { requireMemory } from './write-memory.ts';

type IndexView = {
  readonly path: string;
  readonly text: string;
  readonly lines: number;
  readonly size: number;
  readonly linesNotLoaded: number;
  readonly topics: ReadonlyArray<Record<'file' | 'name' | 'description' | 'type', string | null>>;
};

function viewIndex(workspace: Workspace): IndexView {
  const { lines = 0, size = 0, linesNotLoaded = 0 } = readMemory(workspace)?.value ?? {};
  const topics = listTopics(workspace).map(({ file, name = null, description = null, type = null }) => ({
    file,
    name,
    description,
    type,
  }));
  const path = workspace.memoryPath;
  return { path, text: workspace.files.read(path)?.text ?? '', lines, size, linesNotLoaded, topics };
}

export function viewMemory(workspace: Workspace): IndexView & { readonly team: IndexView | null } {
  const team = teamOf(workspace);
  const hasTeam = workspace.files.exists(team.memoryPath);
  if (!hasTeam) requireMemory(workspace);
  return { ...viewIndex(workspace), team: hasTeam ? viewIndex(team) : null };
}

/** A section of MEMORY.md by its title, or a topic or context file by part of its name. */
export function findMemoryPart(workspace: Workspace, name: string): { path: string; text: string; line?: number } {
  const { files, memoryPath } = workspace;
  const paths = [...listTopics(workspace), ...listContext(workspace)].map(({ path }) => path);
  const memory = readDocument(files, memoryPath);
  const named = paths.find((path) => stem(path) === stem(name));
  const section = memory && !named && sectionTitled(memory, name);
  if (memory && section) return { path: memoryPath, text: sourceOf(memory, section), line: section.start };
  const path = named ?? pickByName(paths, (candidate) => basename(candidate), name, 'section or topic');
  const text = files.read(path)?.text;
  if (text === undefined) throw new WsError('not-found', `${path} is gone`);
  return { path, text };
}
