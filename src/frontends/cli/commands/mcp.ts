import { TOOL_SETS } from '../../../core/settings/definitions.ts';
import { oneOf } from '../../../platform/one-of.ts';
import type { CommandSpec } from '../command.ts';

export const mcpCommand: CommandSpec = {
  usage: 'mcp',
  summary: 'Serve the tools over stdio, for Claude Code or another MCP client',
  example: 'mcp --tools workspace,knowledge',
  options: [
    {
      flags: '--tools <sets>',
      help: `Only these tool sets, of ${TOOL_SETS.join(', ')}; or "auto" for those that the project uses`,
    },
  ],
  async run({ host, flags }, _, { tools }: { tools?: string }) {
    const sets = tools === 'auto' ? tools : tools?.split(',').map((name) => oneOf(TOOL_SETS, name.trim(), 'tool set'));
    (await import('../../mcp/serve.ts')).serve(host, flags, sets);
  },
};
