import { join } from 'node:path';
import type { Files, Problems } from '../files/files.ts';
import { type JsonObject, parseObject } from '../json.ts';

export type ManagedLayer = { readonly path: string; readonly values: JsonObject };

/** Where an administrator puts what applies to every user of the machine. */
export function managedFolder(): string {
  if (process.platform === 'darwin') return '/Library/Application Support/ClaudeCode';
  return process.platform === 'win32' ? 'C:\\Program Files\\ClaudeCode' : '/etc/claude-code';
}

/** Strongest first: a later drop-in beats an earlier one, and each beats the main file. */
export function readManagedSettings(files: Files, folder: string, problems: Problems): ManagedLayer[] {
  if (!files.exists(folder)) return [];
  const dropIns = join(folder, 'managed-settings.d');
  const names = problems.attempt(() => files.list(dropIns))?.filter((name) => name.endsWith('.json')) ?? [];
  return [join(folder, 'managed-settings.json'), ...names.map((name) => join(dropIns, name))]
    .reverse()
    .flatMap((path) => {
      const values = problems.attempt(() => parseObject(files.read(path)?.text ?? ''));
      return values ? [{ path, values }] : [];
    });
}
