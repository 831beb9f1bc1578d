import { join } from 'node:path';
import { type DraftWorkspace, displayPath } from '../../core/workspace/workspace.ts';
import { clientStatePath } from '../../platform/claude/known-projects.ts';
import { clientSpelling } from '../../platform/claude/project-name.ts';
import { WsError } from '../../platform/errors.ts';
import { asObject, asStrings } from '../../platform/json.ts';
import { commandLine, ownCall } from './calls.ts';
import type { InstallRecord } from './install-record.ts';
import type { Scope } from './scopes.ts';
import { type JsonPath, SharedJson } from './shared-json.ts';

export const SERVER_NAME = 'claude-ws';

type Place = { readonly path: string; readonly at: JsonPath; readonly scope: Scope };

export function claudeServerPlace({ host, claude, root, projectPath }: DraftWorkspace, scope: Scope): Place {
  if (scope === 'project') return { path: join(root, '.mcp.json'), at: ['mcpServers', SERVER_NAME], scope };
  const parent = scope === 'local' ? ['projects', clientSpelling(projectPath)] : [];
  return { path: clientStatePath(host, claude.configFolder), at: [...parent, 'mcpServers', SERVER_NAME], scope };
}

/** Outside a project's shared file, the plain command is one that the user wrote. */
export function isOwnServer(entry: unknown, scope: Scope): boolean {
  const args = asStrings(asObject(entry).args);
  const isPlain = asObject(entry).command === 'claude-ws' && args.length === 3 && args[1] === '--tools';
  return (scope === 'project' && isPlain) || args.some((arg) => arg.endsWith('claude-ws.cjs'));
}

/** Claude Code's own state file can grow past our limit, which must not stop the rest of an install. */
function openUnlessHuge(workspace: DraftWorkspace, record: InstallRecord, path: string): SharedJson | undefined {
  try {
    return new SharedJson(workspace, record, path);
  } catch (error) {
    if (error instanceof WsError && error.code === 'limit') return undefined;
    throw error;
  }
}

/** Adds our server, unless the user has set up their own under the same name. */
export function addServer(
  workspace: DraftWorkspace,
  record: InstallRecord,
  { path, at, scope }: Place,
  ...args: string[]
): string[] {
  const file = openUnlessHuge(workspace, record, path);
  if (!file)
    return [
      `${displayPath(workspace, path)} is over 8 MB, so the MCP server was not added. Run: claude mcp add ${SERVER_NAME} -- ${commandLine(ownCall(workspace, scope, ['mcp', ...args]))}`,
    ];
  const current = file.get(at);
  if (current !== undefined && !isOwnServer(current, scope))
    return [`The MCP server ${SERVER_NAME} in ${displayPath(workspace, path)} is yours, and stays.`];
  const type = at.includes('context_servers') ? {} : { type: 'stdio' };
  file.set(at, {
    ...type,
    ...asObject(current),
    ...ownCall(workspace, scope, ['mcp', ...withChosenTools(args, current)]),
  });
  file.save();
  return [];
}

/** The sets of tools that the user has put into our entry outlast an update. */
function withChosenTools(args: readonly string[], current: unknown): readonly string[] {
  const old = asStrings(asObject(current).args);
  const chosen = old.includes('--tools') ? old[old.indexOf('--tools') + 1] : undefined;
  return chosen ? args.map((arg, index) => (args[index - 1] === '--tools' ? chosen : arg)) : args;
}

/** Returns whether it was there. */
export function removeServer(workspace: DraftWorkspace, record: InstallRecord, { path, at, scope }: Place): boolean {
  const file = openUnlessHuge(workspace, record, path);
  if (!file || !isOwnServer(file.get(at), scope)) return false;
  file.remove(at);
  file.save(!JSON.stringify(file.values).includes('claude-ws.cjs'));
  return true;
}
