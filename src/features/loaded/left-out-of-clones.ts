import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { Problems } from '../../platform/files/files.ts';
import { fileSignature, relativePosix } from '../../platform/files/paths.ts';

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
    const submodules = [...modules.matchAll(/^\s*path\s*=\s*(.+)$/gm)].map(([, folder]) => `${folder?.trim()}/`);
    return submodules.some((folder) => name.startsWith(folder)) || isIgnored(name, ignores);
  });
}

function isIgnored(name: string, gitignore: string): boolean {
  const { isMatch } = require('picomatch') as typeof import('picomatch');
  const deciding = gitignore.split('\n').findLast((line) => {
    const pattern = line.trim().replace(/^!|\/$/g, '');
    if (pattern === '' || pattern.startsWith('#')) return false;
    const glob = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
    return glob !== '' && isMatch(name, [glob, `${glob}/**`], { dot: true });
  });
  return deciding !== undefined && !deciding.startsWith('!');
}
