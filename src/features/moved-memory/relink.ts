import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { gitStatusOf } from '../../core/workspace/project.ts';
import { type DraftWorkspace, displayPath, type Edit, type Workspace } from '../../core/workspace/workspace.ts';
import { sameBytes } from '../../platform/changes/change.ts';
import { projectFolderName } from '../../platform/claude/project-name.ts';
import { WsError } from '../../platform/errors.ts';
import { listDeep } from '../../platform/files/files.ts';
import { isInside, isMarkdown, resolveLinks } from '../../platform/files/paths.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { nameSome, plural } from '../../platform/text/phrases.ts';
import { fitFileName, slugify } from '../../platform/text/slug.ts';
import { repairCheckpointIndex } from '../checkpoints/clear-checkpoint.ts';
import { withMemoryIn } from '../memory/other-indexes.ts';
import { isCompressionDue, readMemory } from '../memory/read-memory.ts';
import { requireMemory, writeMemory } from '../memory/write-memory.ts';
import { withRenames } from './follow-renames.ts';
import { mergeIndexes } from './merge-indexes.ts';
import { findLeftBehind, type LeftBehind } from './stranded.ts';

const MAX_DEPTH = 10;

/** Merges the memory of the project's old path into its own. Without a path, the one that was found. */
export function relinkMemory(oldPath?: string): Edit {
  return async (workspace) => {
    const { files, memoryFolder, settings } = workspace;
    const old = await chooseSource(workspace, oldPath);
    const paths = listDeep(files, old.memoryFolder, MAX_DEPTH);
    const targetOf = (path: string): string => join(memoryFolder, relative(old.memoryFolder, path));
    const renamed = new Map<string, string>();
    const clashes: string[] = [];
    const updated = (path: string): string | undefined => {
      const text = renamed.size > 0 && isMarkdown(path) ? files.read(path)?.text : undefined;
      const result = text && withRenames(text, path, old.memoryFolder, renamed);
      return result === text ? undefined : result;
    };
    // A file that is the same on both sides clashes too once it names one that does, since it means another text.
    const isNewClash = (path: string): boolean =>
      !clashes.includes(path) &&
      files.exists(targetOf(path)) &&
      (!sameBytes(files.readBytes(path), files.readBytes(targetOf(path))) || updated(path) !== undefined);
    for (let path = paths.find(isNewClash); path; path = paths.find(isNewClash)) {
      clashes.push(path);
      if (basename(path) !== 'MEMORY.md') renamed.set(path, freeName(workspace, targetOf(path), old));
    }
    for (const path of paths) {
      const text = updated(path);
      if (text !== undefined) files.write(path, text);
    }
    for (const path of paths) {
      const target = renamed.get(path) ?? targetOf(path);
      if (!files.exists(target)) files.move(path, target);
      else if (clashes.includes(path)) mergeInto(withMemoryIn(workspace, dirname(target)), path);
      files.remove(path);
      for (let folder = dirname(path); isInside(old.memoryFolder, folder); folder = dirname(folder))
        files.removeFolder(folder);
    }
    if (clashes.length > 0) await repairCheckpointIndex(workspace);

    const memory = readMemory(workspace)?.value;
    const notes = [
      ...[...renamed].map(([from, to]) => `Both sides had ${basename(from)}; the old one is now ${basename(to)}.`),
      ...(memory && isCompressionDue(memory, settings)
        ? [`MEMORY.md has ${memory.lines} lines now. Run: claude-ws memory compress`]
        : []),
    ];
    return {
      description: `Merged ${plural(paths.length, 'file')} from the memory of ${displayPath(workspace, old.path)}`,
      notes,
    };
  };
}

async function chooseSource(workspace: Workspace, oldPath: string | undefined): Promise<LeftBehind> {
  const { host, claude, files, memoryFolder } = workspace;
  const all = await findLeftBehind(workspace, await gitStatusOf(workspace));
  const names = (items: readonly LeftBehind[]): string => nameSome(items, 10, ({ path }) => path);
  if (oldPath === undefined) {
    const [only, ...others] = all.filter(({ evidence }) => evidence);
    if (only && others.length === 0) return only;
    const hint = `Give the old path: claude-ws memory relink PATH.${all.length > 0 ? ` These are gone: ${names(all)}.` : ''}`;
    throw new WsError(
      'not-found',
      only ? 'There is stranded memory in several places' : 'No stranded memory was found',
      hint,
    );
  }
  const path = resolveLinks(resolve(host.cwd, oldPath));
  const byName = { path, memoryFolder: join(claude.configFolder, 'projects', projectFolderName(path), 'memory') };
  const found = all.find((other) => other.path === path || other.memoryFolder === path) ?? byName;
  const [theirs, ours] = [resolveLinks(found.memoryFolder), resolveLinks(memoryFolder)];
  if (isInside(theirs, ours) || isInside(ours, theirs))
    throw new WsError('refused', `${path} has the same memory folder as this project`);
  if (files.list(found.memoryFolder).length > 0) return found;
  throw new WsError('not-found', `There is no memory for ${path}`, `It would be in ${found.memoryFolder}.`);
}

function freeName({ files }: Workspace, taken: string, old: LeftBehind): string {
  const ending = extname(taken);
  const start = `${basename(taken, ending)}-from-${slugify(basename(old.path)) || 'old'}`;
  for (let copy = 1; ; copy++) {
    const path = join(dirname(taken), fitFileName(start, `${copy > 1 ? `-${copy}` : ''}${ending}`));
    if (!files.exists(path) && !files.exists(join(old.memoryFolder, basename(path)))) return path;
  }
}

function mergeInto(workspace: DraftWorkspace, path: string): void {
  const [encodingWarning, theirs] = [workspace.files.read(path)?.encodingWarning, readDocument(workspace.files, path)];
  if (encodingWarning || !theirs)
    throw new WsError(
      'encoding',
      `Nothing was merged: ${path} cannot be read for sure, as ${encodingWarning}`,
      'Save it as UTF-8.',
    );
  writeMemory(workspace, mergeIndexes(requireMemory(workspace), theirs));
}
