import { join } from 'node:path';
import type { Project } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { fileSignature } from '../../platform/files/paths.ts';

export const LOG_NAME = 'records.jsonl';
export const GOODVIBES = '.goodvibes';
export const GOODVIBES_FILES = ['decisions', 'patterns', 'failures', 'preferences'] as const;

export type GoodvibesFile = (typeof GOODVIBES_FILES)[number];

export const goodvibesPath = (folder: string, name: GoodvibesFile): string => join(folder, 'memory', `${name}.json`);

/** Records go into the first. A bare repository's main work tree can change, so there this one's are read too. */
export function logPaths({ root, mainRoot, checkout }: Project, knowledgeFolder = knowledgeIn(mainRoot)): string[] {
  const folders = new Set(checkout?.isBare ? [knowledgeFolder, knowledgeIn(root)] : [knowledgeFolder]);
  return [...folders].map((folder) => join(folder, LOG_NAME));
}

const knowledgeIn = (root: string): string => join(root, '.claude', 'knowledge');

/** Changes whenever a file that records are read from does. Empty when there is no such file. */
export function knowledgeSignature(project: Project, knowledgeFolder?: string): string {
  const theirs = [...new Set([project.root, project.mainRoot])]
    .map((root) => join(root, GOODVIBES))
    .flatMap((folder) => (fileSignature(folder) ? GOODVIBES_FILES.map((name) => goodvibesPath(folder, name)) : []));
  return [...logPaths(project, knowledgeFolder), ...theirs].map(fileSignature).filter(Boolean).join(' ');
}

export function storeSignature(workspace: Workspace): string {
  return workspace.folders ? knowledgeSignature(workspace, workspace.folders.knowledge) : '';
}
