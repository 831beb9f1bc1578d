import { join } from 'node:path';
import { displayPath, type Edit, type Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { toJson } from '../../platform/json.ts';
import { isOnAgentPath } from './agent-path.ts';
import { programPath } from './hook-commands.ts';
import { InstallRecord } from './install-record.ts';
import { removeUnusedLauncher, requireLastingPackage, writeLauncher } from './launcher.ts';
import { addServer, removeServer, SERVER_NAME } from './mcp-config.ts';

const CLIENTS = {
  cursor: { file: '.cursor/mcp.json', key: 'mcpServers' },
  zed: { file: '.zed/settings.json', key: 'context_servers' },
  continue: { file: '.continue/mcpServers/claude-ws.json', key: 'mcpServers' },
  // Its file is in the editor's own storage, whose place depends on the editor.
  cline: { file: undefined, key: 'mcpServers' },
} as const;

export type Client = keyof typeof CLIENTS;

export const CLIENT_NAMES = Object.keys(CLIENTS) as Client[];

export const clientLimits = (client: Client): string =>
  `${client} gets the tools but not our hooks, so there the gate cannot block file edits, only knowledge tools, and there is no status at the start, no warning before an edit and no automatic handoff.`;

/**
 * For this project, since these clients do not say which one they have open. It cannot name the launcher, which
 * `uninstall` would remove without knowing of the pasted entry.
 */
export function clientSnippet(workspace: Workspace, client: Client): string {
  requireLastingPackage(workspace);
  const args = ['mcp', '-C', workspace.root];
  const entry =
    process.platform !== 'win32' && isOnAgentPath(workspace, 'claude-ws')
      ? { command: 'claude-ws', args }
      : { command: process.execPath, args: [programPath(workspace.host), ...args] };
  return toJson({ [CLIENTS[client].key]: { [SERVER_NAME]: entry } });
}

/** `undefined` where the user has to paste it in: the file's place is unknown, or it has comments. */
export function clientFile({ root, files }: Workspace, client: Client): string | undefined {
  const { file } = CLIENTS[client];
  const hasComments =
    client === 'zed' && file && /^\s*\/[/*]|,\s*[}\]]/m.test(files.read(join(root, file))?.text ?? '');
  return file && !hasComments ? join(root, file) : undefined;
}

export function configureClient(client: Client, isAdding: boolean): Edit {
  return (workspace) => {
    const path = clientFile(workspace, client);
    if (!path)
      throw new WsError(
        'refused',
        `claude-ws did not write ${client}'s configuration`,
        'Remove the server there yourself.',
      );
    const record = new InstallRecord(workspace);
    const place = { path, at: [CLIENTS[client].key, SERVER_NAME], scope: 'local' } as const;
    if (isAdding) {
      requireLastingPackage(workspace);
      writeLauncher(workspace, record);
    }
    const notes = isAdding ? [...addServer(workspace, record, place, '-C', workspace.root), clientLimits(client)] : [];
    const wasThere = !isAdding && removeServer(workspace, record, place);
    const removal = wasThere ? 'Removed the MCP server from' : 'There is no MCP server of ours in';
    removeUnusedLauncher(workspace, record);
    record.save();
    return {
      description: `${isAdding ? 'Added the MCP server to' : removal} ${displayPath(workspace, path)}`,
      notes,
    };
  };
}
