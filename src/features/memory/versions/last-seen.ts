import { join } from 'node:path';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { listDeep } from '../../../platform/files/files.ts';
import { fileSignature, isInside, isMarkdown } from '../../../platform/files/paths.ts';
import { readPrivate, writePrivate } from '../../../platform/files/private-files.ts';
import { isObject } from '../../../platform/json.ts';

export const VERSIONS_FORMAT = 1;

/** The memory files as they were at the last look. It is all that a hook reads when nothing has changed. */
export type LastSeen = {
  /** When that was. 0 before the first look. */
  readonly at: number;
  /** By path: what tells that the file has changed, and the name of its kept version. */
  readonly files: Readonly<Record<string, { readonly signature: string; readonly hash: string }>>;
  /** The id of the newest change, and of the newest one that has been checked for losses to tell the user of. */
  readonly lastId: number;
  readonly toldId: number;
};

export const versionsFolder = ({ stateFolder }: Workspace): string => join(stateFolder, 'memory-versions');
const pathOf = (workspace: Workspace): string => join(versionsFolder(workspace), 'last-seen.json');

export function readLastSeen(workspace: Workspace): LastSeen {
  const stored = readPrivate(pathOf(workspace));
  const isWhole = stored?.version === VERSIONS_FORMAT && isObject(stored.files);
  return { at: 0, files: {}, lastId: 0, toldId: 0, ...(isWhole ? stored : {}) };
}

export function writeLastSeen(workspace: Workspace, seen: LastSeen): void {
  writePrivate(pathOf(workspace), { ...seen, version: VERSIONS_FORMAT });
}

/** Throws if a folder cannot be read, because its files would pass for deleted. */
export function memoryFiles({ disk, memoryFolder }: Workspace): string[] {
  return listDeep(disk, memoryFolder).filter(isMarkdown);
}

/** The files that are new, changed or gone since the last look. */
export function changedSince(workspace: Workspace, { files }: LastSeen): string[] {
  // The others belong to a folder that was this project's memory under other settings.
  const known = Object.keys(files).filter((path) => isInside(workspace.memoryFolder, path));
  return [...new Set([...memoryFiles(workspace), ...known])].filter(
    (path) => fileSignature(path) !== (files[path]?.signature ?? ''),
  );
}
