import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { fileSignature } from '../../platform/files/paths.ts';

export const LOG_NAME = 'records.jsonl';
export const GOODVIBES = '.goodvibes';
export const GOODVIBES_FILES = ['decisions', 'patterns', 'failures', 'preferences'] as const;

export type GoodvibesFile = (typeof GOODVIBES_FILES)[number];

export const goodvibesPath = (folder: string, name: GoodvibesFile): string => join(folder, 'memory', `${name}.json`);

/** Changes whenever a file that records are read from does. Empty when there is no such file. */
export function knowledgeSignature(knowledgeFolder: string, roots: readonly string[]): string {
  const theirs = [...new Set(roots)]
    .map((root) => join(root, GOODVIBES))
    .flatMap((folder) => (fileSignature(folder) ? GOODVIBES_FILES.map((name) => goodvibesPath(folder, name)) : []));
  return [join(knowledgeFolder, LOG_NAME), ...theirs].map(fileSignature).filter(Boolean).join(' ');
}

export function storeSignature({ folders, mainRoot, root }: Workspace): string {
  return folders ? knowledgeSignature(folders.knowledge, [root, mainRoot]) : '';
}
