import type { System } from '../host.ts';

const MAX_NAME_LENGTH = 200;

/** How Claude Code spells a project's path, as in the keys of `.claude.json`: composed on macOS, with `/` on Windows. */
export function clientSpelling(realPath: string, system: System = process.platform): string {
  if (system === 'win32') return realPath.replaceAll('\\', '/');
  return system === 'darwin' ? realPath.normalize('NFC') : realPath;
}

/** The folder name that Claude Code gives a real path under `projects/`. Different paths can share one. */
export function projectFolderName(realPath: string, system: System = process.platform): string {
  return nameOf(system === 'darwin' ? realPath.normalize('NFC') : realPath);
}

/** That name, and then the name of the path as it is on disk, under which some Macs have a folder too. */
export function projectFolderNames(realPath: string, system: System = process.platform): string[] {
  return [...new Set([projectFolderName(realPath, system), nameOf(realPath)])];
}

function nameOf(path: string): string {
  const name = path.replace(/[^A-Za-z0-9]/g, '-');
  if (name.length <= MAX_NAME_LENGTH) return name;
  let hash = 0;
  for (let index = 0; index < path.length; index++) hash = (Math.imul(hash, 31) + path.charCodeAt(index)) | 0;
  return `${name.slice(0, MAX_NAME_LENGTH)}-${Math.abs(hash).toString(36)}`;
}
