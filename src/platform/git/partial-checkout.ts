// What a work tree lacks on purpose. Hooks ask this, so it reads git's files and does not start git.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isInside, relativePosix } from '../files/paths.ts';
import { type Checkout, readSmallFile } from './checkout.ts';
import { matchesPatterns } from './path-patterns.ts';

/** The folders that the text of a .gitmodules names. */
export const submodulesIn = (text: string): string[] =>
  [...text.matchAll(/^\s*path\s*=\s*(.+)$/gm)].map(([, folder = '']) => folder.trim());

/** Whether a file would lie outside a sparse checkout, or in a submodule that was never fetched. */
export function isNotCheckedOut(checkout: Checkout | undefined, path: string): boolean {
  if (!checkout || !isInside(checkout.root, path)) return false;
  const { root } = checkout;
  const name = relativePosix(root, path);
  const submodule = submodulesIn(readSmallFile(join(root, '.gitmodules')) ?? '').find((folder) =>
    name.startsWith(`${folder}/`),
  );
  if (submodule) return !existsSync(join(root, submodule, '.git'));
  const patterns = sparsePatterns(checkout);
  return patterns !== undefined && !matchesPatterns(name, patterns);
}

/** The list stays behind when the sparse checkout is switched off, so the setting decides. */
function sparsePatterns({ gitFolder, commonFolder }: Checkout): string | undefined {
  const setting = [join(gitFolder, 'config.worktree'), join(commonFolder, 'config')]
    .map((path) => /^\s*sparseCheckout\s*=\s*(\w+)/im.exec(readSmallFile(path) ?? '')?.[1])
    .find(Boolean);
  return /^(true|yes|on|1)$/i.test(setting ?? '')
    ? readSmallFile(join(gitFolder, 'info', 'sparse-checkout'))
    : undefined;
}
