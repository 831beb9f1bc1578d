import { join, relative } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import { type DraftWorkspace, displayPath, type Edit, type Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import type { Parser } from '../../platform/files/files.ts';
import { isInside, relativePosix } from '../../platform/files/paths.ts';
import { insertBlock, joinLines, linesOf, splitLines } from '../../platform/markdown/lines.ts';
import { findBlocks } from './compression/moved-text.ts';
import { unreachedFromMemory } from './references.ts';

/** A context file that is gone, or that lacks text which compression moved into it. */
export type LostContext = { readonly file: string; readonly path: string; readonly isGone: boolean };

const blockIdsParser: Parser<string[]> = {
  name: 'moved-blocks',
  parse: ({ text }) => findBlocks(splitLines(text)).map(({ id }) => id),
};

const copiesFolder = ({ stateFolder }: Workspace): string => join(stateFolder, 'copies', 'context');

/** Only what lies in the repository has a copy, because only there can git take it away. */
function copyPath(workspace: Workspace, path: string): string | undefined {
  const folder = workspace.folders?.context;
  return folder && isInside(folder, path) ? join(copiesFolder(workspace), relative(folder, path)) : undefined;
}

export function hasCopy(workspace: Workspace, path: string): boolean {
  const copy = copyPath(workspace, path);
  return copy !== undefined && workspace.files.exists(copy);
}

export function keepCopy(workspace: DraftWorkspace, path: string): void {
  const [copy, bytes] = [copyPath(workspace, path), workspace.files.readBytes(path)];
  if (copy && bytes) workspace.files.writeBytes(copy, bytes, { mode: 0o600 });
  else if (copy) workspace.files.remove(copy);
}

/** Brings back from the copy what the file lacks. All that the file has stays. */
export function completeFromCopy(workspace: DraftWorkspace, path: string): void {
  const { files } = workspace;
  const copy = copyPath(workspace, path);
  const bytes = copy && files.readBytes(copy);
  if (!bytes) return;
  const text = files.read(path)?.text;
  if (text === undefined) files.writeBytes(path, bytes);
  else files.write(path, withBlocksOf(files.decode(bytes, path).text, text, text));
}

/** Adds to `text` the blocks of `copy` that `known` does not have, each in front of the block that followed it. */
function withBlocksOf(copy: string, known: string, text: string): string {
  const copied = splitLines(copy);
  const knownIds = findBlocks(splitLines(known)).map(({ id }) => id);
  const blocks = findBlocks(copied);
  if (blocks.every(({ id }) => knownIds.includes(id))) return text;
  let lines = splitLines(text);
  let at = lines.length;
  for (const block of blocks.toReversed()) {
    const present = findBlocks(lines).find(({ id }) => id === block.id);
    if (present) at = present.start;
    else if (!knownIds.includes(block.id)) lines = insertBlock(lines, at, linesOf(copied, block));
  }
  return joinLines(lines);
}

/** Makes the copies follow what a draft did to their files, so that a forgotten entry cannot come back with one. */
export function updateCopies(workspace: DraftWorkspace): void {
  const { files } = workspace;
  for (const { path, before, after } of files.toChange().edits) {
    const copy = copyPath(workspace, path);
    if (!copy || !files.exists(copy)) continue;
    const copied = files.read(copy)?.text ?? '';
    keepCopy(workspace, path);
    // On another branch the file may lack some of the moved text, which the copy must not lose.
    const known = before ? files.decode(before, path).text : '';
    if (after) files.write(copy, withBlocksOf(copied, known, files.decode(after, path).text));
  }
}

/** A file that MEMORY.md no longer leads to was removed on purpose, and is no loss. */
export function lostContext(workspace: Workspace): LostContext[] {
  const { files, folders, problems } = workspace;
  const folder = copiesFolder(workspace);
  if (!folders || !files.exists(folder)) return [];
  const copies = markdownFiles(workspace, folder);
  const idsIn = (path: string): string[] | undefined =>
    problems.attempt(() => files.parse(blockIdsParser, path))?.value;
  const lost = copies.flatMap((copy) => {
    const file = relativePosix(folder, copy);
    const path = join(folders.context, file);
    const isGone = !files.exists(path);
    const ids = isGone ? undefined : idsIn(path);
    return isGone || (ids && idsIn(copy)?.some((id) => !ids.includes(id))) ? [{ file, path, isGone }] : [];
  });
  const paths = lost.map(({ path }) => path);
  const unreached = unreachedFromMemory(workspace, paths, copies);
  return lost.filter(({ path }) => !unreached.includes(path));
}

export function restoreContext(path: string): Edit {
  return (workspace) => {
    const shown = displayPath(workspace, path);
    if (!hasCopy(workspace, path)) throw new WsError('not-found', `There is no private copy of ${shown}`);
    completeFromCopy(workspace, path);
    return { description: `Restored ${shown} from its private copy` };
  };
}
