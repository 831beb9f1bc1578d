import { pathInProject } from '../../../core/workspace/project.ts';
import { WsError } from '../../../platform/errors.ts';
import { isGateOn } from '../../../protocols/gate/policy.ts';
import { GateSession } from '../../../protocols/gate/session-state.ts';
import { DIRECTIONS, readGraph, toMermaid, traceChain } from '../../../protocols/knowledge/graph.ts';
import { recordArchivedChange } from '../../../protocols/knowledge/ingest.ts';
import { linkRecords, unlinkRecords } from '../../../protocols/knowledge/links.ts';
import { type Query, recall } from '../../../protocols/knowledge/recall.ts';
import { RECORD_KINDS, RELATIONS, STATUSES } from '../../../protocols/knowledge/record.ts';
import { type NewRecord, prepareRecords, recordOutcome } from '../../../protocols/knowledge/remember.ts';
import { toResult } from '../../../protocols/knowledge/result.ts';
import { findRecord, readStore } from '../../../protocols/knowledge/store.ts';
import { forgetRecord } from '../../../protocols/knowledge/upkeep.ts';
import { printJson } from '../../output.ts';
import { resultText } from '../../record-text.ts';
import { type CommandGroup, countOf, limitOption } from '../command.ts';
import type { Invocation } from '../invocation.ts';
import { textOrInput } from '../piped-text.ts';
import { UPKEEP_COMMANDS } from './knowledge-upkeep.ts';

type Verdict = { worked?: boolean; failed?: boolean };
type RememberOptions = Omit<NewRecord, 'content' | 'kind'> &
  Verdict & { kind?: string; tag?: string[]; file?: string[]; openspec?: string };
type RecallOptions = Pick<Query, 'file' | 'since' | 'until' | 'condensed'> & {
  wording?: string[];
  kind?: string[];
  tag?: string[];
  limit?: string;
  offset?: string;
};

const VERDICT_OPTIONS = [
  { flags: '--worked', help: 'It worked' },
  { flags: '--failed', help: 'It failed' },
];

function verdictOf({ worked, failed }: Verdict): boolean | undefined {
  if (worked && failed) throw new WsError('usage', '--worked and --failed do not go together');
  return failed ? false : worked;
}

export const knowledgeCommands: CommandGroup = {
  name: 'knowledge',
  summary: 'Decisions, warnings and failures that last. Name a record by the start of its id',
  commands: [
    {
      usage: 'knowledge remember [content...]',
      summary: 'Add a record',
      example: 'knowledge remember "Never cache prices" --kind warning --file src/cart.ts',
      options: [
        { flags: '--kind <kind>', help: 'A note by default', choices: RECORD_KINDS },
        { flags: '--rationale <text>', help: 'Why' },
        { flags: '--context <text>', help: 'The circumstances' },
        { flags: '--tag <tag>', help: 'A tag', repeats: true },
        { flags: '--file <path>', help: 'A file or folder that it is about', repeats: true },
        { flags: '--cause <text>', help: "A failure's cause" },
        { flags: '--resolution <text>', help: 'How it was resolved' },
        { flags: '--prevention <text>', help: 'How to avoid it' },
        { flags: '--evidence <evidence>', help: 'For a fact, such as file_exists::PATH', repeats: true },
        { flags: '--key <key>', help: 'It supersedes the records with this key' },
        { flags: '--outcome <text>', help: 'How it turned out' },
        ...VERDICT_OPTIONS,
        { flags: '--openspec <change>', help: 'Take it from an archived OpenSpec change' },
      ],
      run: (invocation, [words], options: RememberOptions) => remember(invocation, words, options),
    },
    {
      usage: 'knowledge recall [words...]',
      summary: "Search the records and the workspace's Markdown",
      example: 'knowledge recall why did streaming fail',
      options: [
        { flags: '--wording <words>', help: 'Another way to say it; the results are merged', repeats: true },
        { flags: '--kind <kind>', help: 'Only this kind', repeats: true },
        { flags: '--tag <tag>', help: 'Only with one of these tags', repeats: true },
        { flags: '--file <path>', help: 'Only about this file' },
        { flags: '--since <date>', help: 'Only from this day on' },
        { flags: '--until <date>', help: 'Only up to this day' },
        limitOption(10),
        { flags: '--offset <count>', help: 'Skip this many' },
        { flags: '--condensed', help: 'Cut the content, and leave out the rationale' },
      ],
      run: (invocation, [topic], options: RecallOptions) => list(invocation, topic, options),
    },
    {
      usage: 'knowledge recent [count]',
      summary: 'List the newest records',
      example: 'knowledge recent 5',
      options: [limitOption(10)],
      isDefault: true,
      run: (invocation, [count], { limit = count }: RecallOptions) => list(invocation, undefined, { limit }),
    },
    {
      usage: 'knowledge show <id>',
      summary: 'Print a record with its links',
      example: 'knowledge show k3f9',
      run(invocation, [id = '']) {
        const store = readStore(invocation.workspace);
        const record = findRecord(store, id);
        const links = record.links.map(({ relation, target }) => `  ${relation} → ${target}`);
        const result = toResult(store, record);
        invocation.show({ version: 1, ...result, links: record.links }, () =>
          [resultText(result), ...links].join('\n'),
        );
      },
    },
    {
      usage: 'knowledge outcome <id> [text...]',
      summary: 'Say how it turned out',
      example: 'knowledge outcome k3f9 "Rows came out of order" --failed',
      options: [...VERDICT_OPTIONS, { flags: '--status <status>', help: 'Its new status', choices: STATUSES }],
      async run(invocation, [id = '', outcome], options: Verdict & { status?: string }) {
        const result = { outcome, worked: verdictOf(options), status: options.status };
        if (result.worked === undefined && !result.status)
          throw new WsError(
            'usage',
            'The outcome does not say whether it worked',
            'Pass --worked, --failed or --status.',
          );
        await invocation.apply(recordOutcome(id, result));
      },
    },
    {
      usage: 'knowledge forget <id>',
      summary: 'Archive a record that is wrong or no longer true',
      example: 'knowledge forget k3f9',
      run: async (invocation, [id = '']) => void (await invocation.apply(forgetRecord(id))),
    },
    {
      usage: 'knowledge link <source> <target> [relationship]',
      summary: `Link two records: ${RELATIONS.join(', ')}`,
      example: 'knowledge link k8a2 k3f9 supersedes',
      options: [{ flags: '--description <text>', help: 'Why' }],
      async run(
        invocation,
        [source = '', target = '', relationship = 'related_to'],
        { description }: { description?: string },
      ) {
        await invocation.apply(linkRecords(source, target, relationship, description));
      },
    },
    {
      usage: 'knowledge unlink <source> <target> [relationship]',
      summary: 'Remove a link',
      example: 'knowledge unlink k8a2 k3f9',
      async run(invocation, [source = '', target = '', relationship]) {
        await invocation.apply(unlinkRecords(source, target, relationship));
      },
    },
    {
      usage: 'knowledge trace <id>',
      summary: "Draw a record's chain as a tree",
      example: 'knowledge trace k3f9 --direction backward',
      options: [
        { flags: '--direction <direction>', help: 'Both by default', choices: DIRECTIONS },
        { flags: '--depth <count>', help: 'How many links to follow; 10 by default' },
      ],
      run(invocation, [id = ''], { direction, depth }: { direction?: string; depth?: string }) {
        const { tree, ...graph } = traceChain(invocation.workspace, id, direction, countOf(depth, 10));
        invocation.show({ version: 1, ...graph }, () => tree);
      },
    },
    {
      usage: 'knowledge graph [ids...]',
      summary: 'Print records and their links; all that are linked by default',
      example: 'knowledge graph --topic caching',
      options: [
        { flags: '--topic <words>', help: 'The records on this topic, with their neighbours' },
        { flags: '--format <format>', help: 'Mermaid by default', choices: ['mermaid', 'json'] },
      ],
      run(invocation, [ids], { topic, format }: { topic?: string; format?: string }) {
        const graph = { version: 1, ...readGraph(invocation.workspace, ids?.split(' '), topic) };
        if (format === 'json') printJson(graph);
        else invocation.show(graph, () => toMermaid(graph));
      },
    },
    ...UPKEEP_COMMANDS,
  ],
};

async function remember(invocation: Invocation, words: string | undefined, options: RememberOptions): Promise<void> {
  const {
    kind = 'note',
    tag,
    file,
    openspec,
    rationale,
    context,
    cause,
    resolution,
    prevention,
    evidence,
    key,
    outcome,
  } = options;
  const result = { outcome, worked: verdictOf(options) };
  if (openspec) return void (await invocation.apply(recordArchivedChange(openspec, result)));
  const content = await textOrInput(invocation, words, 'as an argument');
  const record = {
    kind,
    content,
    rationale,
    context,
    cause,
    resolution,
    prevention,
    evidence,
    key,
    tags: tag,
    files: file?.map((path) => invocation.pathOf(path)),
    ...result,
  };
  const edit = await prepareRecords(invocation.workspace, [record], invocation.flags.dryRun);
  await invocation.apply(async (draft) => {
    const remembered = await edit(draft);
    return { ...remembered, id: remembered.ids[0] };
  });
}

function list(
  invocation: Invocation,
  topic: string | undefined,
  { wording, kind, tag, limit, offset, ...filters }: RecallOptions,
): void {
  const { workspace, host } = invocation;
  const recalled = recall(workspace, {
    ...filters,
    file: filters.file && invocation.pathOf(filters.file),
    topic,
    wordings: wording,
    kinds: kind,
    tags: tag,
    limit: countOf(limit, 10),
    offset: countOf(offset, 0, 0),
  });
  const sessionId = host.env.CLAUDE_CODE_SESSION_ID;
  const file = filters.file && pathInProject(workspace, invocation.pathOf(filters.file));
  if (sessionId && isGateOn(workspace)) new GateSession(workspace, sessionId).record({ did: 'recall', file });
  invocation.show(
    { version: 1, ...recalled },
    () => recalled.results.map(resultText).join('\n\n') || 'Nothing is on record about that.',
  );
}
