import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { listDeep, Problems } from '../../platform/files/files.ts';
import { isMarkdown } from '../../platform/files/paths.ts';
import { projectInstructions } from '../loaded/project-instructions.ts';

const DEFINITION_FOLDERS = ['rules', 'agents', 'commands', 'skills', 'output-styles'];
const NOT_SOURCE = /\.|^(node_modules|vendor|dist|build|target)$/;
const MAX_SUBFOLDERS = 300;

/**
 * The files besides memory that can send Claude to a note, in batches from the cheapest to find to the dearest.
 * A caller that has found all that it looked for need not take the rest.
 */
export function* instructionSources(workspace: Workspace): Generator<string[]> {
  const { files, folders, root } = workspace;
  yield projectInstructions(workspace).map(({ path }) => path);
  if (!folders) return;
  const below = (name: string): string[] =>
    new Problems().attempt(() => listDeep(files, join(folders.base, name))) ?? [];
  yield DEFINITION_FOLDERS.flatMap(below).filter(isMarkdown);
  yield [
    ...['settings.json', 'settings.local.json'].map((name) => join(folders.base, name)),
    ...below('hooks'),
    ...below('agent-memory').filter(isMarkdown),
  ];
  const subfolders = (folder: string): string[] =>
    (new Problems().attempt(() => files.list(folder)) ?? [])
      .filter((name) => !NOT_SOURCE.test(name))
      .map((name) => join(folder, name));
  const top = subfolders(root).slice(0, MAX_SUBFOLDERS);
  yield [...top, ...top.flatMap(subfolders)].slice(0, MAX_SUBFOLDERS).map((folder) => join(folder, 'CLAUDE.md'));
}
