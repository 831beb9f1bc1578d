import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Claude Code's Bash sandbox blocks names such as `.bashrc` and `.claude/settings.json` by mounting /dev/null on them.
 * While a command runs, each is a device to that command, and an empty read-only file to everyone else.
 */
export function isPlaceholder(path: string): boolean {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return false;
    return stats.isCharacterDevice() || (stats.isFile() && stats.size === 0 && (stats.mode & 0o222) === 0);
  } catch {
    return false;
  }
}

/** Whether there is nothing below the folder but placeholders and empty folders. */
export function holdsOnlyPlaceholders(folder: string): boolean {
  try {
    return readdirSync(folder, { withFileTypes: true }).every((entry) =>
      (entry.isDirectory() ? holdsOnlyPlaceholders : isPlaceholder)(join(folder, entry.name)),
    );
  } catch {
    return false;
  }
}
