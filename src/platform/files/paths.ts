import { lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { isMissing } from '../errors.ts';

export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Resolves symlinks in as much of the path as exists. */
export function resolveLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!isMissing(error) || dirname(path) === path) throw error;
    return join(resolveLinks(dirname(path)), basename(path));
  }
}

/** A relative path with forward slashes, as Markdown and git write them. */
export function relativePosix(from: string, to: string): string {
  const isPlainlyInside = to.startsWith(from + sep) && !to.includes(`.${sep}`) && !to.endsWith('.');
  return (isPlainlyInside ? to.slice(from.length + 1) : relative(from, to)).replaceAll(sep, '/');
}

export function abbreviateHome(path: string, home: string): string {
  return home.length > 1 && isInside(home, path) ? `~${path.slice(home.length)}` : path;
}

export function isMarkdown(name: string): boolean {
  return /\.md$/i.test(name);
}

export function stem(path: string): string {
  return basename(path).replace(/\.md$/i, '');
}

/** The same for a folder after it is moved or renamed, and different for a new one in its place. */
export function folderIdentity(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  // File systems reuse inode numbers, so the birth time is needed to tell a new folder from the old one.
  return stats?.birthtimeMs ? `${stats.ino}:${stats.birthtimeMs}` : undefined;
}

export function isLog(path: string): boolean {
  return path.endsWith('.jsonl');
}

/** Changes when the file does. Empty if there is none. */
export function fileSignature(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
  } catch {
    return '';
  }
}

/** True for a dangling symlink too, and for what cannot be looked at. */
export function isPresent(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    return !isMissing(error);
  }
}
