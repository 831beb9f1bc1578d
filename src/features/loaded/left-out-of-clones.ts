import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { Problems } from '../../platform/files/files.ts';
import { fileSignature, relativePosix } from '../../platform/files/paths.ts';
import { submodulesIn } from '../../platform/git/partial-checkout.ts';
import { matchesPatterns } from '../../platform/git/path-patterns.ts';

const INSTALLED = /(^|\/)(node_modules|vendor|deps|\.venv)\//;

/**
 * Whether a fresh clone lacks the path on purpose: it is installed, ignored or in a submodule.
 * Starting git would double the cost of a session start, so this reads the two files at the top itself.
 */
export function isLeftOutOfClones({ root, files, cache }: Workspace, path: string): boolean {
  const name = relativePosix(root, path);
  if (INSTALLED.test(name)) return true;
  const sources = ['.gitignore', '.gitmodules'].map((source) => join(root, source));
  return cache.remember(`left-out:${name}`, sources.map(fileSignature).join(), () => {
    const [ignores = '', modules = ''] = sources.map(
      (source) => new Problems().attempt(() => files.read(source))?.text,
    );
    return submodulesIn(modules).some((folder) => name.startsWith(`${folder}/`)) || matchesPatterns(name, ignores);
  });
}
