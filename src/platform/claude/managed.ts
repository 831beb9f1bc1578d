import { join } from 'node:path';
import type { Files, Problems } from '../files/files.ts';
import type { Environment } from '../host.ts';

/** Where an administrator puts what applies to every user of the machine. */
export function managedFolder(env: Environment): string {
  if (env.CLAUDE_WS_MANAGED_DIR) return env.CLAUDE_WS_MANAGED_DIR;
  if (process.platform === 'darwin') return '/Library/Application Support/ClaudeCode';
  return process.platform === 'win32' ? 'C:\\Program Files\\ClaudeCode' : '/etc/claude-code';
}

/** Strongest first: a later drop-in beats an earlier one, and each beats the main file. */
export function managedSettingsFiles(files: Files, folder: string, problems: Problems): string[] {
  if (!files.exists(folder)) return [];
  const dropIns = join(folder, 'managed-settings.d');
  const names = problems.attempt(() => files.list(dropIns))?.filter((name) => name.endsWith('.json')) ?? [];
  return [join(folder, 'managed-settings.json'), ...names.map((name) => join(dropIns, name))].reverse();
}
