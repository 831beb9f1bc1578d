import * as z from 'zod';
import type { Edit } from '../../../core/workspace/workspace.ts';
import { WsError } from '../../../platform/errors.ts';
import { parseObject } from '../../../platform/json.ts';
import { toDaem0nExport } from '../../../protocols/knowledge/daem0n.ts';
import { importBatch } from '../../../protocols/knowledge/import-records.ts';
import { ingestDocument } from '../../../protocols/knowledge/ingest.ts';
import { batchFrom } from '../../../protocols/knowledge/read-batch.ts';
import { RECORD_KINDS } from '../../../protocols/knowledge/record.ts';
import { readStore } from '../../../protocols/knowledge/store.ts';
import { compactRecords, mergeDuplicates, pruneRecords, type Upkeep } from '../../../protocols/knowledge/upkeep.ts';
import { MAX_RESULT_LENGTH } from '../bounded.ts';
import { count, maybeText, onlyDefault, optional, type Tool, type ToolContext, text, tool } from '../tool.ts';

const dry_run = z.boolean().default(true);

async function upkeep({ apply }: ToolContext, edit: Edit<Upkeep>, isDry: boolean): Promise<object> {
  const { description, ...result } = await apply(edit, isDry);
  return { dry_run: isDry, description: isDry ? `With dry_run false: ${description}` : description, ...result };
}

export const UPKEEP_TOOLS: readonly Tool[] = [
  tool(
    'prune_memories',
    'record',
    'Archive old records that have no outcome or link',
    {
      older_than_days: count(90, Infinity),
      categories: optional(z.array(z.enum(RECORD_KINDS))),
      min_recall_count: onlyDefault(5, 'recalls are not counted'),
      protect_successful: z.boolean().default(true),
      dry_run,
    },
    (args, context) => {
      const options = { kinds: args.categories, keepsSuccesses: args.protect_successful };
      return upkeep(context, pruneRecords(args.older_than_days, options), args.dry_run);
    },
  ),
  tool(
    'cleanup_memories',
    'record',
    'Merge duplicate records',
    { dry_run, merge_duplicates: z.boolean().default(true) },
    async (args, context) => {
      if (args.merge_duplicates) return upkeep(context, mergeDuplicates, args.dry_run);
      const found = await context.apply(mergeDuplicates, true);
      return { ...found, dry_run: true, description: 'Nothing was merged, since merge_duplicates is false' };
    },
  ),
  tool(
    'compact_memories',
    'record',
    'Put your summary in place of old records',
    { summary: text, limit: count(10), topic: maybeText, dry_run },
    (args, context) => upkeep(context, compactRecords(args.summary, args.limit, args.topic), args.dry_run),
  ),
  tool(
    'export_data',
    'export',
    "All records and rules, in Daem0n's format",
    { include_vectors: onlyDefault(false, 'the search uses no vectors') },
    (_, { workspace }) => {
      const data = toDaem0nExport(readStore(workspace), workspace.root, workspace.now);
      if (JSON.stringify(data).length <= MAX_RESULT_LENGTH) return data;
      throw new WsError(
        'limit',
        'The export is too large for a tool result, and a cut one would lose records',
        'Run: claude-ws knowledge export > FILE',
      );
    },
  ),
  tool(
    'import_data',
    'record',
    'Import an export. Without merge, all other records are archived',
    { data: z.union([z.record(text, z.unknown()), text]), merge: z.boolean().default(true) },
    ({ data, merge }, { apply }) =>
      apply(importBatch(batchFrom(typeof data === 'string' ? parseObject(data) : data), !merge)),
  ),
  tool(
    'ingest_doc',
    'record',
    'Record a project file, section by section. No URL is fetched',
    { topic: text, path: maybeText, file_path: maybeText, url: maybeText, chunk_size: count(2000, Infinity) },
    (args, { apply }) => {
      const [path, other] = new Set([args.path, args.file_path, args.url].filter(Boolean));
      if (!path) throw new WsError('usage', 'No file is named', 'Pass path.');
      if (other) throw new WsError('usage', 'Two files are named', 'Pass only one of path, file_path and url.');
      if (args.chunk_size === 0) throw new WsError('usage', 'chunk_size must be 1 or more');
      return apply(ingestDocument(path, args.topic, args.chunk_size));
    },
  ),
];
