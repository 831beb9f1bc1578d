import { join, resolve } from 'node:path';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { Problems } from '../../../platform/files/files.ts';
import { resolveLinks } from '../../../platform/files/paths.ts';
import { isNotCheckedOut } from '../../../platform/git/partial-checkout.ts';
import { placesOf } from '../pointers.ts';
import { readMemory } from '../read-memory.ts';

/** An index often explains its own form with a sample line. */
const SAMPLE = /[<>{}*]|\.\.\.|…|path\/to\/|^(file|file_?name|name|slug|topic|example)\.md$/i;

/** The targets of the pointers in MEMORY.md that lead nowhere. A folder may be made when it is first needed. */
export function deadLinks(workspace: Workspace): string[] {
  const exists = (path: string): boolean => workspace.files.exists(path);
  return (readMemory(workspace)?.value.pointerTargets ?? []).filter(
    (target) =>
      !target.endsWith('/') &&
      !placesOf(workspace, target).some(exists) &&
      !SAMPLE.test(target) &&
      !placesMeant(workspace, target).some(exists) &&
      !placesOf(workspace, target).some((path) => isNotCheckedOut(workspace.checkout, path)),
  );
}

/** A memory folder may be linked or copied from inside the repository, or from a machine where that lies elsewhere. */
function placesMeant({ memoryFolder, root }: Workspace, target: string): string[] {
  const real = new Problems().attempt(() => resolveLinks(memoryFolder)) ?? memoryFolder;
  const parts = target.split(/[\\/]/).filter((part) => part !== '..');
  const isAbsolute = /^([/~]|[a-z]:)/i.test(target);
  const tails = isAbsolute ? parts.slice(0, -1).map((_, index) => parts.slice(index)) : [parts];
  const bases = [root, join(root, '.claude')];
  const inMemory = parts.at(-2) === 'memory' ? [join(memoryFolder, parts.at(-1) ?? '')] : [];
  return [resolve(real, target), ...inMemory, ...bases.flatMap((base) => tails.map((tail) => join(base, ...tail)))];
}
