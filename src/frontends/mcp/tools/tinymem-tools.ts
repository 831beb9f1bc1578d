import * as z from 'zod';
import { oneOf } from '../../../platform/one-of.ts';
import { MODES } from '../../../protocols/gate/parse-policy.ts';
import { recall } from '../../../protocols/knowledge/recall.ts';
import { prepareRecords } from '../../../protocols/knowledge/remember.ts';
import { runRepairLoop } from '../../../protocols/repair/repair-loop.ts';
import { count, maybeFlag, maybeList, maybeText, optional, parameters, type Tool, text, tool } from '../tool.ts';

const evidence = optional(z.array(z.union([text, parameters({ type: text, content: text })]))).describe(
  'file_exists::PATH, grep_hit::REGEX::FILE, cmd_exit0::COMMAND or test_pass::COMMAND',
);

const piecesOf = (given: z.infer<typeof evidence> = []): string[] =>
  given.map((piece) => (typeof piece === 'string' ? piece : `${piece.type}::${piece.content}`));

export const TINYMEM_TOOLS: readonly Tool[] = [
  tool(
    'memory_query',
    'read',
    "Search the records and the workspace's notes",
    { query: text, limit: count(10) },
    ({ query, limit }, { workspace, recordEvent }) => {
      recordEvent({ did: 'recall' });
      return recall(workspace, { topic: query, limit });
    },
  ),
  tool('memory_recent', 'read', 'The newest records', { count: count(10) }, (args, { workspace, recordEvent }) => {
    recordEvent({ did: 'recall' });
    return recall(workspace, { limit: args.count });
  }),
  tool(
    'memory_write',
    'record',
    'Record a fact, claim, plan, decision, constraint, observation or note. A newer record with the same key supersedes it',
    {
      type: text,
      summary: text,
      detail: maybeText,
      key: maybeText,
      source: maybeText,
      classification: maybeText,
      evidence,
    },
    async (args, { workspace, apply }) => {
      const record = {
        kind: args.type,
        content: args.summary,
        rationale: args.detail,
        key: args.key,
        context: args.source ? { source: args.source } : undefined,
        tags: args.classification ? [args.classification] : [],
        evidence: piecesOf(args.evidence),
      };
      const { ids, description, notes } = await apply(await prepareRecords(workspace, [record]));
      return { id: ids[0], description, notes };
    },
  ),
  tool(
    'memory_set_mode',
    'free',
    'Declare how this session works: PASSIVE, GUARDED or STRICT',
    { mode: text },
    (args, { recordEvent }) => {
      const mode = oneOf(MODES, args.mode, 'mode');
      recordEvent({ did: 'mode', mode });
      return { mode };
    },
  ),
  tool(
    'memory_ralph',
    'record',
    "Run a command, and the user's repair command, until it and the evidence pass. Only commands that the user's settings list",
    {
      task: text,
      command: text,
      evidence,
      max_iterations: count(5, 50),
      recall: optional(parameters({ query_terms: maybeList, limit: count(5) })),
      safety: optional(
        parameters({
          forbid_paths: maybeList,
          forbid_commands: maybeList,
          allow_shell: maybeFlag,
          require_diff_review: maybeFlag,
        }),
      ),
      human_gate: optional(parameters({ on_ambiguity: maybeFlag, after_iterations: count(0) })),
    },
    ({ task, command, max_iterations, safety, human_gate, ...args }, { workspace }) =>
      runRepairLoop(workspace, {
        task,
        command,
        evidence: piecesOf(args.evidence),
        maxIterations: max_iterations,
        forbidden: safety?.forbid_paths,
        forbiddenCommands: safety?.forbid_commands,
        allowsShell: safety?.allow_shell,
        recall: { terms: args.recall?.query_terms, limit: args.recall?.limit },
        pause: {
          afterRounds: human_gate?.after_iterations,
          onQuestion: human_gate?.on_ambiguity ?? true,
          forReview: safety?.require_diff_review,
        },
      }),
  ),
];
