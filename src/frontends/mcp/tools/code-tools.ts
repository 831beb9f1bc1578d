import { updateCodeIndex } from '../../../protocols/code/code-index.ts';
import { findCode } from '../../../protocols/code/find-code.ts';
import { analyzeImpact } from '../../../protocols/code/impact.ts';
import { count, maybeList, maybeText, type Tool, text, tool } from '../tool.ts';

export const CODE_TOOLS: readonly Tool[] = [
  tool(
    'index_project',
    'read',
    'Index the classes, functions, methods and types of what changed',
    { path: maybeText, patterns: maybeList },
    async ({ path, patterns }, { workspace }) => {
      return (await updateCodeIndex(workspace, { path, patterns })).run;
    },
  ),
  tool(
    'find_code',
    'read',
    'Find definitions by name, or by the words in it',
    { query: text, limit: count(20) },
    async ({ query, limit }, { workspace }) => ({
      results: await findCode(workspace, query, limit),
    }),
  ),
  tool(
    'analyze_impact',
    'read',
    'What refers to a definition, its tests, and the records about those files',
    { entity_name: text.describe('Such as UserService.authenticate') },
    ({ entity_name }, { workspace }) => analyzeImpact(workspace, entity_name),
  ),
];
