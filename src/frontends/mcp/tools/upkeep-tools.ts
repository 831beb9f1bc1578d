import * as z from 'zod';
import type { Edit } from '../../../core/workspace/workspace.ts';
import { WsError } from '../../../platform/errors.ts';
import { parseObject } from '../../../platform/json.ts';
import { toDaem0nExport } from '../../../protocols/knowledge/daem0n.ts';
import { importBatch } from '../../../protocols/knowledge/import-records.ts';
import { ingestDocument } from '../../../protocols/knowledge/ingest.ts';
import { batchFrom } from '../../../protocols/knowledge/read-batch.ts';
import { readStore } from '../../../protocols/knowledge/store.ts';
import { compactRecords, mergeDuplicates, pruneRecords, type Upkeep } from '../../../protocols/knowledge/upkeep.ts';
import { MAX_RESULT_LENGTH } from '../bounded.ts';
import { count, maybeText, type Tool, type ToolContext, text, tool } from '../tool.ts';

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
    { older_than_days: count(90, Infinity), dry_run },
    (args, context) => upkeep(context, pruneRecords(args.older_than_days), args.dry_run),
  ),
  tool('cleanup_memories', 'record', 'Merge duplicate records', { dry_run }, (args, context) =>
    upkeep(context, mergeDuplicates, args.dry_run),
  ),
  tool(
    'compact_memories',
    'record',
    'Put your summary in place of old records',
    { summary: text, limit: count(10), topic: maybeText, dry_run },
    (args, context) => upkeep(context, compactRecords(args.summary, args.limit, args.topic), args.dry_run),
  ),
  tool('export_data', 'export', "All records and rules, in Daem0n's format", {}, (_, { workspace }) => {
    const data = toDaem0nExport(readStore(workspace), workspace.root, workspace.now);
    if (JSON.stringify(data).length <= MAX_RESULT_LENGTH) return data;
    throw new WsError(
      'limit',
      'The export is too large for a tool result, and a cut one would lose records',
      'Run: claude-ws knowledge export > FILE',
    );
  }),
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
    { topic: text, path: maybeText, file_path: maybeText, url: maybeText },
    (args, { apply }) => {
      const path = args.path ?? args.file_path ?? args.url;
      if (!path) throw new WsError('usage', 'No file is named', 'Pass path.');
      return apply(ingestDocument(path, args.topic));
    },
  ),
];
