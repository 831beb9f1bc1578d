import * as z from 'zod';
import { pathInProject } from '../../../core/workspace/project.ts';
import { asObject, asString, asStrings } from '../../../platform/json.ts';
import { codeHealth } from '../../../protocols/code/code-index.ts';
import { isGateOn } from '../../../protocols/gate/policy.ts';
import { issueToken } from '../../../protocols/gate/tokens.ts';
import { checkContext, countByKind, readBriefing } from '../../../protocols/knowledge/briefings.ts';
import { DIRECTIONS, readGraph, toMermaid, traceChain } from '../../../protocols/knowledge/graph.ts';
import { linkRecords, unlinkRecords } from '../../../protocols/knowledge/links.ts';
import { recall } from '../../../protocols/knowledge/recall.ts';
import { RECORD_KINDS, RELATIONS, STATUSES } from '../../../protocols/knowledge/record.ts';
import { type NewRecord, prepareRecords, recordOutcome } from '../../../protocols/knowledge/remember.ts';
import { toResult } from '../../../protocols/knowledge/result.ts';
import { addRule, checkRules, type RuleFields, updateRule } from '../../../protocols/knowledge/rules.ts';
import { findRecord, readStore } from '../../../protocols/knowledge/store.ts';
import {
  count,
  maybeFlag,
  maybeList,
  maybeText,
  onlyDefault,
  optional,
  parameters,
  recordId,
  type Tool,
  text,
  tool,
} from '../tool.ts';

const MEMORY = {
  category: text.describe(RECORD_KINDS.join(', ')),
  content: text,
  rationale: maybeText,
  context: optional(z.union([text, z.record(text, z.unknown())])),
  tags: maybeList,
  file_path: maybeText.describe('The next edit of this file is told of a warning or failure'),
  cause: maybeText,
  resolution: maybeText,
  prevention: maybeText,
  evidence: maybeList.describe(
    'For a fact: file_exists::PATH, grep_hit::REGEX::FILE, cmd_exit0::COMMAND or test_pass::COMMAND',
  ),
};

const anyObject: z.ZodType = z.record(text, z.unknown());
const textOrList = optional(z.union([text, z.array(text)]));

/** Listed as a bare object, to keep the schema short. A bad category or content is refused later, for that entry alone. */
const BATCH_ENTRY = anyObject.pipe(
  parameters({
    ...MEMORY,
    category: optional(z.unknown()),
    content: optional(z.unknown()),
    tags: textOrList,
    file_path: textOrList,
    evidence: textOrList,
  }),
);

function toNewRecord(memory: unknown): NewRecord {
  const given = asObject(memory);
  const [kind = '', content = '', rationale, cause, resolution, prevention] = [
    'category',
    'content',
    'rationale',
    'cause',
    'resolution',
    'prevention',
  ].map((key) => asString(given[key]));
  const lists = {
    tags: asStrings(given.tags),
    files: asStrings(given.file_path).filter(Boolean),
    evidence: asStrings(given.evidence),
  };
  return { kind, content, rationale, cause, resolution, prevention, context: given.context ?? undefined, ...lists };
}

const DUTIES = {
  must_do: maybeList,
  must_not: maybeList,
  ask_first: maybeList,
  warnings: maybeList,
  priority: optional(z.number()),
};
const LINK = { source_id: recordId, target_id: recordId };

function dutiesOf({
  must_do,
  must_not,
  ask_first,
  warnings,
  priority,
}: z.infer<z.ZodObject<typeof DUTIES>>): RuleFields {
  return { mustDo: must_do, mustNot: must_not, askFirst: ask_first, warnings, priority };
}

export const KNOWLEDGE_TOOLS: readonly Tool[] = [
  tool(
    'get_briefing',
    'free',
    'Start here: the status, recent decisions, warnings, failures, patterns and commits',
    { focus_areas: maybeList },
    ({ focus_areas }, { workspace, recordEvent }) => {
      recordEvent({ did: 'briefing' });
      return readBriefing(workspace, focus_areas);
    },
  ),
  tool(
    'context_check',
    'read',
    'Before a change: the warnings, failed approaches and rules that bear on it',
    { description: text },
    ({ description }, { workspace, session, recordEvent }) => {
      recordEvent({ did: 'counsel' });
      recordEvent({ did: 'recall' });
      return { ...checkContext(workspace, description), preflight_token: issueToken(session, 'preflight') };
    },
  ),
  tool(
    'remember',
    'record',
    'Record a decision, pattern, warning, learning or failure',
    MEMORY,
    async (memory, { workspace, apply }) => {
      const { ids, notes } = await apply(await prepareRecords(workspace, [toNewRecord(memory)]));
      const store = readStore(workspace);
      return { ...toResult(store, findRecord(store, ids[0] ?? ''), true), notes: notes?.length ? notes : undefined };
    },
  ),
  tool(
    'remember_batch',
    'record',
    'Record several, each with the parameters of remember',
    { memories: z.array(BATCH_ENTRY) },
    async ({ memories }, { workspace, apply }) => {
      const result = await apply(await prepareRecords(workspace, memories.map(toNewRecord)));
      return { ...result, created_count: result.ids.length, error_count: result.errors.length };
    },
  ),
  tool(
    'recall',
    'read',
    'Search the records and notes by their words, best first. Give other wordings of the topic too: the results are merged',
    {
      topic: text,
      wordings: maybeList,
      categories: maybeList,
      tags: maybeList,
      file_path: maybeText,
      offset: count(0, Infinity),
      limit: count(10),
      since: maybeText,
      until: maybeText,
      condensed: maybeFlag,
      include_linked: onlyDefault(false, 'projects cannot be linked'),
    },
    ({ categories, file_path, ...query }, { workspace, recordEvent }) => {
      recordEvent({ did: 'recall' });
      return recall(workspace, { ...query, kinds: categories, file: file_path });
    },
  ),
  tool(
    'recall_for_file',
    'read',
    'All that is on record about a file, warnings first',
    { file_path: text, limit: count(10) },
    ({ file_path, limit }, { workspace, recordEvent }) => {
      // The gate asks for this call for any file that is edited, also one outside the project.
      const known = pathInProject(workspace, file_path);
      const file = known ?? file_path;
      recordEvent({ did: 'recall', file });
      return known === undefined && isGateOn(workspace) ? { results: [] } : recall(workspace, { file, limit });
    },
  ),
  tool(
    'record_outcome',
    'amend',
    'Say how a decision turned out',
    { memory_id: recordId, outcome: text, worked: z.boolean(), status: optional(z.enum(STATUSES)) },
    ({ memory_id, outcome, worked, status }, { apply }) => apply(recordOutcome(memory_id, { outcome, worked, status })),
  ),
  tool(
    'link_memories',
    'amend',
    'Link two records',
    { ...LINK, relationship: z.enum(RELATIONS), description: maybeText },
    (link, { apply }) => apply(linkRecords(link.source_id, link.target_id, link.relationship, link.description)),
  ),
  tool(
    'unlink_memories',
    'amend',
    'Remove a link',
    {
      ...LINK,
      relationship: optional(z.enum(RELATIONS)),
      description: optional(text.refine((given) => !given, 'A link that is removed keeps no description')),
    },
    (link, { apply }) => apply(unlinkRecords(link.source_id, link.target_id, link.relationship)),
  ),
  tool(
    'trace_chain',
    'read',
    "Follow a record's links",
    {
      memory_id: recordId,
      direction: z.enum(DIRECTIONS).default('both'),
      relationship_types: optional(z.array(z.enum(RELATIONS))),
      max_depth: count(10),
    },
    ({ memory_id, direction, relationship_types, max_depth }, { workspace }) => {
      const { nodes, edges } = traceChain(workspace, memory_id, direction, max_depth, relationship_types);
      return { nodes, edges };
    },
  ),
  tool(
    'get_graph',
    'read',
    'Records and their links, as JSON or Mermaid',
    { memory_ids: optional(z.array(recordId)), topic: maybeText, format: z.enum(['json', 'mermaid']).default('json') },
    ({ memory_ids, topic, format }, { workspace }) => {
      const graph = readGraph(workspace, memory_ids, topic);
      return format === 'mermaid' ? { mermaid: toMermaid(graph) } : graph;
    },
  ),
  tool(
    'add_rule',
    'record',
    'Say what must, and must not, be done in a situation',
    { trigger: text, ...DUTIES },
    async (rule, { apply }) => {
      const { ruleId, description } = await apply(addRule({ trigger: rule.trigger, ...dutiesOf(rule) }));
      return { id: ruleId, description };
    },
  ),
  tool(
    'update_rule',
    'record',
    'Change or disable a rule',
    { rule_id: recordId, trigger: maybeText, enabled: maybeFlag, ...DUTIES },
    (rule, { apply }) =>
      apply(updateRule(rule.rule_id, { trigger: rule.trigger, enabled: rule.enabled, ...dutiesOf(rule) })),
  ),
  tool(
    'check_rules',
    'read',
    'The rules that apply to an action',
    { action: text, context: MEMORY.context },
    ({ action, context }, { workspace }) => ({
      rules: checkRules(workspace, action, context),
    }),
  ),
  tool('health', 'free', 'Counts of records and indexed code', {}, (_, { workspace }) => {
    const { rule = 0, ...kinds } = countByKind(readStore(workspace));
    const total = Object.values(kinds).reduce((sum, each) => sum + each, 0);
    return {
      status: 'healthy',
      version: VERSION,
      project_path: workspace.root,
      memories_count: total,
      rules_count: rule,
      by_category: kinds,
      ...codeHealth(workspace),
    };
  }),
];
