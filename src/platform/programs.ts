import { accessSync, constants, statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import type { Environment, System } from './host.ts';

export type ProgramSearch = {
  readonly system?: System;
  /** On Windows, also finds `.cmd` and `.bat` files, which only a shell can start. */
  readonly isForShell?: boolean;
  readonly isProgram?: (path: string) => boolean;
};

const DEFAULT_POSIX_PATH = '/usr/bin:/bin';
/** npm and npx put these first on the PATH, and they belong to the project. */
const PROJECT_TOOLS = /[\\/]node_modules[\\/]\.bin[\\/]?$/i;

/**
 * The full path of a program on the PATH. Start every program by this path: given a bare name, Windows looks in the
 * working folder first, and would run a `git.exe` that came with a clone.
 */
export function findProgram(name: string, env: Environment, search: ProgramSearch = {}): string | undefined {
  const { system = process.platform, isForShell, isProgram = isExecutableFile } = search;
  const isWindows = system === 'win32';
  const endings = isForShell ? ['.com', '.exe', '.bat', '.cmd'] : ['.com', '.exe'];
  const isComplete = !isWindows || endings.some((ending) => name.toLowerCase().endsWith(ending));
  const names = isComplete ? [name] : endings.map((ending) => name + ending);
  for (const folder of programFolders(env, system)) {
    const found = names.map((one) => (isWindows ? win32 : posix).join(folder, one)).find(isProgram);
    if (found) return found;
  }
  return undefined;
}

/** The PATH, without the entries that lead into whatever project we are in: `.`, empty ones and the like. */
export function programFolders(env: Environment, system: System = process.platform): string[] {
  const path = env[variableName(env, 'PATH', system)];
  const folders =
    system === 'win32'
      ? (path?.replaceAll('"', '').split(';') ?? []).filter((folder) => /^([a-z]:[\\/]|[\\/]{2})/i.test(folder))
      : (path ?? DEFAULT_POSIX_PATH).split(':').filter((folder) => folder.startsWith('/'));
  return folders.filter((folder) => !PROJECT_TOOLS.test(folder));
}

/** One of Windows' own programs, which are there even when the PATH leaves them out. */
export function windowsProgram(name: string, env: Environment): string {
  const windowsFolder = env[variableName(env, 'SYSTEMROOT', 'win32')] || 'C:\\Windows';
  return findProgram(name, env, { system: 'win32' }) ?? win32.join(windowsFolder, 'System32', `${name}.exe`);
}

/** Windows ignores the case of variable names, but a copy of `process.env` does not, and there PATH is often `Path`. */
export function variableName(env: Environment, upperCase: string, system: System): string {
  return (system === 'win32' && Object.keys(env).find((name) => name.toUpperCase() === upperCase)) || upperCase;
}

/** What a program prints. `undefined` if it is missing, fails or takes over a second. */
export function programOutput(name: string, args: readonly string[], env: Environment): string | undefined {
  const program = findProgram(name, env);
  if (!program) return undefined;
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { status, stdout } = spawnSync(program, args, { env, encoding: 'utf8', timeout: 1000, maxBuffer: Infinity });
  return status === 0 ? stdout : undefined;
}

function isExecutableFile(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
