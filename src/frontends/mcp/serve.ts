import { McpServer } from '@modelcontextprotocol/server';
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio';
import * as z from 'zod';
import { describeError } from '../../platform/errors.ts';
import type { Host } from '../../platform/host.ts';
import type { JsonObject } from '../../platform/json.ts';
import { isGateOn } from '../../protocols/gate/policy.ts';
import { printMessage } from '../output.ts';
import { type PlaceFlags, workspaceAt } from '../place-flags.ts';
import { TOOLS } from './all-tools.ts';
import { callTool } from './call-tool.ts';
import { maybeText } from './tool.ts';
import { linesWithin } from './whole-lines.ts';

const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;

const INVALID_REQUEST = -32600;
const INSTRUCTIONS = `claude-ws keeps this project's plans, memory, checkpoints and knowledge. Use these tools instead of writing under .claude/.
Before changing something, call recall or context_check to see what was decided and what failed.
Afterwards call remember for a decision, warning or failure (with file_path, so that the next edit of that file is warned), and record_outcome once you know how it went.`;

/** Only the protocol goes to stdout. `sets` are those of `--tools`. */
export function serve(host: Host, given: PlaceFlags, sets?: readonly string[]): void {
  const flags = { ...given, cwd: given.cwd ?? (host.env.CLAUDE_PROJECT_DIR || undefined) };
  const workspace = workspaceAt(host, flags);
  // A block by the gate tells the agent to call one of these tools, so they cannot be switched off.
  const isNeeded = (set: string): boolean => (set === 'gate' || set === 'knowledge') && isGateOn(workspace);
  const isOn = (set: string): boolean =>
    isNeeded(set) || (sets ? sets.includes(set) : !workspace.settings['mcp.disabledToolSets'].includes(set));

  const createServer = (): McpServer => {
    const server = new McpServer({ name: 'claude-ws', version: VERSION }, { instructions: INSTRUCTIONS });
    for (const [set, tools] of Object.entries(TOOLS).filter(([name]) => isOn(name))) {
      for (const tool of tools) {
        const isGuarded = set === 'knowledge' && (tool.access === 'record' || tool.access === 'export');
        const extras = { project_path: maybeText, ...(isGuarded ? { preflight_token: maybeText } : {}) };
        // A misspelt parameter would lose its text. Prompts written for other servers may pass ones that we lack.
        const inputSchema = set === 'workspace' ? z.strictObject(tool.input) : z.object({ ...tool.input, ...extras });
        const config = { description: tool.description, inputSchema };
        server.registerTool(tool.name, config, (args: JsonObject) => callTool(host, flags, tool, args));
      }
    }
    return server;
  };
  const refuseMessage = (): void => {
    const error = { code: INVALID_REQUEST, message: 'A message was over the limit of 32 MB, and was skipped' };
    printMessage(`claude-ws mcp: ${error.message}`);
    void transport.send({ jsonrpc: '2.0', error });
  };
  // The transport drops pending answers when its input ends, so the end of stdin is not passed on.
  const input = process.stdin.pipe(linesWithin(MAX_MESSAGE_BYTES, refuseMessage), { end: false });
  const transport = new StdioServerTransport(input, undefined, { maxBufferSize: 2 * MAX_MESSAGE_BYTES });
  serveStdio(createServer, { transport, onerror: (error) => printMessage(`claude-ws mcp: ${describeError(error)}`) });
  // A call that is nearly done may still answer, but a repair loop must not run on with nobody to report to.
  process.stdin.once('close', () => setTimeout(() => process.exit(), 2000).unref());
}
