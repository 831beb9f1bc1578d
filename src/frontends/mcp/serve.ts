import { McpServer, type ServerContext } from '@modelcontextprotocol/server';
import { StdioServerTransport, serveStdio } from '@modelcontextprotocol/server/stdio';
import { describeError } from '../../platform/errors.ts';
import type { Host } from '../../platform/host.ts';
import { asString, type JsonObject } from '../../platform/json.ts';
import { printMessage } from '../output.ts';
import { type PlaceFlags, workspaceAt } from '../place-flags.ts';
import { annotationsOf } from './annotations.ts';
import { callTool } from './call-tool.ts';
import { listedTools, type ToolChoice } from './listed-tools.ts';
import { maybeText, parameters } from './tool.ts';
import { linesWithin } from './whole-lines.ts';

const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;

const INVALID_REQUEST = -32600;
const INSTRUCTIONS =
  "Keeps this project's plans, memory and handoffs. Use these tools instead of writing under .claude/.";
const KNOWLEDGE_INSTRUCTIONS = `
Before changing something, call recall or context_check to see what was decided and what failed.
Afterwards call remember for a decision, warning or failure (with file_path, so that the next edit of that file is warned), and record_outcome once you know how it went.`;

/** Only the protocol goes to stdout. */
export function serve(host: Host, flags: PlaceFlags, choice: ToolChoice): void {
  const workspace = workspaceAt(host, { ...flags, cwd: flags.cwd ?? (host.env.CLAUDE_PROJECT_DIR || undefined) });
  const listed = listedTools(workspace, choice);
  const instructions =
    INSTRUCTIONS + (listed.some(({ tool }) => tool.name === 'context_check') ? KNOWLEDGE_INSTRUCTIONS : '');

  const createServer = (): McpServer => {
    const server = new McpServer({ name: 'claude-ws', version: VERSION }, { instructions });
    for (const { set, tool } of listed) {
      const isGuarded = ['record', 'amend', 'export'].includes(tool.access);
      const extras = { project_path: maybeText, ...(isGuarded ? { preflight_token: maybeText } : {}) };
      const inputSchema = parameters(set === 'workspace' ? tool.input : { ...tool.input, ...extras });
      const config = { description: tool.description, inputSchema, annotations: annotationsOf(tool.name) };
      server.registerTool(tool.name, config, (args: JsonObject, { mcpReq }: ServerContext) => {
        const toolUseId = asString(mcpReq._meta?.['claudecode/toolUseId']);
        return callTool({ launched: workspace, flags, toolUseId }, tool, args);
      });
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
