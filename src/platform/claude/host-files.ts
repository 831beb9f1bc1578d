import { basename, dirname } from 'node:path';

// These go by name, because a change may have been made under another CLAUDE_CONFIG_DIR than the one in force now.

export const isClientState = (path: string): boolean => basename(path) === '.claude.json';

/** A file in which Claude Code or another client keeps its settings or its MCP servers. */
export function isClientConfig(path: string): boolean {
  return (
    /^(\.claude|\.?mcp|settings(\.local)?)\.json$/.test(basename(path)) || basename(dirname(path)) === 'mcpServers'
  );
}
