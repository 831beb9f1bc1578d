import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { onTestFinished } from 'vitest';
import { BIN } from './sandbox.ts';

/** The official client, on the built server. `call` gives a tool's result, with `isError` where that is set. */
export async function connect(box, { session = 'one', args = [], program = BIN } = {}) {
  const client = new Client({ name: 'test', version: '1' });
  const env = { ...box.env, CLAUDE_CODE_SESSION_ID: session };
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [program, 'mcp', ...args], cwd: box.root, env }),
  );
  onTestFinished(() => client.close());
  const call = async (name, input = {}, _meta = undefined) => {
    const { structuredContent, content, isError } = await client.callTool({ name, arguments: input, _meta });
    return { ...(structuredContent ?? { error: content[0].text }), ...(isError ? { isError } : {}) };
  };
  const toolNames = async () => (await client.listTools()).tools.map(({ name }) => name);
  return { client, call, toolNames, tools: async () => (await client.listTools()).tools };
}

export function editPayload(box, file, { session = 'one', tool = 'Edit', input = {} } = {}) {
  return { session_id: session, cwd: box.root, tool_name: tool, tool_input: { file_path: box.path(file), ...input } };
}

/** What the pre-tool hook says to an edit: the reason of a block, a warning, or nothing. */
export function tryEdit(box, file, options?) {
  const { stdout } = box.run('hook pre-tool-use', { input: editPayload(box, file, options) });
  const { hookSpecificOutput: reply, systemMessage } = JSON.parse(stdout || '{}');
  return reply?.permissionDecisionReason ?? reply?.additionalContext ?? systemMessage ?? '';
}
