import type { TOOL_SETS } from '../../core/settings/definitions.ts';
import type { Tool } from './tool.ts';
import { CODE_TOOLS } from './tools/code-tools.ts';
import { ENFORCER_TOOLS } from './tools/enforcer-tools.ts';
import { KNOWLEDGE_TOOLS } from './tools/knowledge-tools.ts';
import { TINYMEM_TOOLS } from './tools/tinymem-tools.ts';
import { UPKEEP_TOOLS } from './tools/upkeep-tools.ts';
import { WORKSPACE_TOOLS } from './tools/workspace-tools.ts';

export const TOOLS: Readonly<Record<(typeof TOOL_SETS)[number], readonly Tool[]>> = {
  workspace: WORKSPACE_TOOLS,
  knowledge: [...KNOWLEDGE_TOOLS, ...UPKEEP_TOOLS],
  code: CODE_TOOLS,
  gate: [...ENFORCER_TOOLS, ...TINYMEM_TOOLS],
};
