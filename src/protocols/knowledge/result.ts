import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { hasFailed, type KnowledgeRecord } from './record.ts';
import { type Store, statusOf } from './store.ts';

const CONDENSED_LENGTH = 150;

/** A record as the CLI and the MCP server give it. What it lacks is left out. */
export type Result = Pick<
  KnowledgeRecord,
  | 'id'
  | 'kind'
  | 'content'
  | 'rationale'
  | 'context'
  | 'outcome'
  | 'worked'
  | 'cause'
  | 'resolution'
  | 'prevention'
  | 'evidence'
  | 'archived'
> & {
  readonly category: string;
  readonly tags?: readonly string[];
  readonly files?: readonly string[];
  readonly created_at: string;
  readonly status?: string;
  readonly superseded_by?: string;
  /** Where it is written, if not in the log. */
  readonly file?: string;
  readonly line?: number;
  readonly score?: number;
};

export function toResult(store: Store, record: KnowledgeRecord, isCondensed = false, score?: number): Result {
  const {
    id,
    kind,
    content,
    rationale,
    context,
    tags,
    files,
    outcome,
    worked,
    cause,
    resolution,
    prevention,
    evidence,
    source,
    archived,
  } = record;
  const status = statusOf(store, record);
  const cut = (text: string | undefined): string | undefined =>
    isCondensed && text ? shorten(text, CONDENSED_LENGTH) : text;
  return {
    id,
    kind,
    category: kind,
    content: cut(content) ?? '',
    ...(isCondensed ? {} : { rationale, context, cause, resolution, evidence }),
    prevention: cut(prevention),
    outcome: cut(outcome),
    worked,
    tags: tags.length > 0 ? tags : undefined,
    files: files.length > 0 ? files : undefined,
    created_at: record.createdAt,
    status: kind === 'decision' || status !== 'active' ? status : undefined,
    superseded_by: store.successors.get(id),
    archived: archived || undefined,
    file: source?.path,
    line: source?.line,
    score: score && Number(score.toPrecision(4)),
  };
}

/** A warning or a failed approach, on one line. */
export function cautionLine(record: KnowledgeRecord): string {
  const { content, outcome, cause, prevention, rationale, id } = record;
  const why = outcome ?? cause ?? rationale;
  const parts = [
    shorten(oneLine(content), 200),
    why && ` — ${shorten(oneLine(why), 160)}`,
    prevention && ` Instead: ${shorten(oneLine(prevention), 160)}`,
  ];
  return `⚠ ${hasFailed(record) ? 'Failed before' : 'Warning'}: ${parts.filter(Boolean).join('')} (${shorten(oneLine(id), 40)})`;
}
