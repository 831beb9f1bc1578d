import { lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, posix, win32 } from 'node:path';
import { isMissing } from '../errors.ts';
import type { System } from '../host.ts';

/** Equal for two spellings of one path. macOS and Windows ignore letter case, and macOS also how accents are composed. */
export function comparablePath(path: string, system: System = process.platform): string {
  if (system === 'win32') return path.replaceAll('\\', '/').toLowerCase();
  return system === 'darwin' ? path.normalize('NFC').toLowerCase() : path;
}

export function isInside(folder: string, path: string, system: System = process.platform): boolean {
  const top = comparablePath(folder, system);
  const whole = comparablePath(path, system);
  return whole === top || whole.startsWith(top.endsWith('/') ? top : `${top}/`);
}

/** Counts the folder's parts and not its letters, since `path` may spell it with more or fewer. */
function partsBelow(folder: string, path: string, system: System): string[] {
  const separator = system === 'win32' ? /[\\/]/ : '/';
  const partsOf = (whole: string): string[] => whole.split(separator).filter(Boolean);
  return partsOf(path).slice(partsOf(folder).length);
}

/** `path` without the symlinks above `root`, if it is in there: on macOS, `/tmp/shop` is `/private/tmp/shop`. */
export function spelledFrom(root: string, path: string): string {
  if (isInside(root, path)) return path;
  try {
    const real = join(resolveLinks(dirname(path)), basename(path));
    return isInside(root, real) ? real : path;
  } catch {
    return path;
  }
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
export function relativePosix(from: string, to: string, system: System = process.platform): string {
  const { sep, relative } = system === 'win32' ? win32 : posix;
  const isPlain = !/\.([\\/]|$)/.test(to);
  if (isPlain && to.startsWith(from + sep)) return to.slice(from.length + 1).replaceAll(sep, '/');
  if (isPlain && isInside(from, to, system)) return partsBelow(from, to, system).join('/');
  return relative(from, to).replaceAll(sep, '/');
}

/** With forward slashes on Windows too, where Claude's shell would drop backslashes. */
export function abbreviateHome(path: string, home: string, system: System = process.platform): string {
  return home.length > 1 && isInside(home, path, system) ? ['~', ...partsBelow(home, path, system)].join('/') : path;
}

export function startsAtHome(path: string, system: System = process.platform): boolean {
  return path.startsWith('~/') || (system === 'win32' && path.startsWith('~\\'));
}

/** A pattern that the user typed. On Windows a backslash parts folders, and elsewhere it escapes. */
export function asGlob(pattern: string, system: System = process.platform): string {
  return system === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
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
