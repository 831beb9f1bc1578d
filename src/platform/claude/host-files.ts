import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';

// These go by name, because a change may have been made under another CLAUDE_CONFIG_DIR than the one in force now.

export const isClientState = (path: string): boolean => basename(path) === '.claude.json';

/** A file in which Claude Code or another client keeps its settings or its MCP servers. */
export function isClientConfig(path: string): boolean {
  return (
    /^(\.claude|\.?mcp|settings(\.local)?)\.json$/.test(basename(path)) || basename(dirname(path)) === 'mcpServers'
  );
}

export function isReadableByOthers(path: string): boolean {
  const mode = statSync(path, { throwIfNoEntry: false })?.mode ?? 0;
  return process.platform !== 'win32' && (mode & 0o044) !== 0;
}
