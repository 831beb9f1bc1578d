import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskAll } from '../../platform/text/secrets.ts';
import type { MatchingLine } from './matching-lines.ts';
import { hasFailed, type KnowledgeRecord } from './record.ts';
import { type Store, statusOf } from './store.ts';

const CONDENSED_LENGTH = 150;

type TextField = 'content' | 'rationale' | 'context' | 'outcome' | 'cause' | 'resolution' | 'prevention' | 'evidence';

/** A record as the CLI and the MCP server give it. What it lacks is left out. */
export type Result = Pick<KnowledgeRecord, 'id' | 'kind' | 'worked' | 'archived' | TextField> & {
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
  /** Of the note that a section is in. */
  readonly title?: string;
  /** The lines of that note which match best. */
  readonly matches?: readonly MatchingLine[];
};

/** A result quotes the record. The record itself, and an export of it, stay exact. */
function maskedTexts(record: KnowledgeRecord): Pick<KnowledgeRecord, TextField> {
  const { content, rationale, context, outcome, cause, resolution, prevention, evidence } = record;
  return maskAll({ content, rationale, context, outcome, cause, resolution, prevention, evidence });
}

export function toResult(store: Store, record: KnowledgeRecord, isCondensed = false, score?: number): Result {
  const { id, kind, tags, files, worked, source, archived } = record;
  const { content, rationale, context, outcome, cause, resolution, prevention, evidence } = maskedTexts(record);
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
  const { content, outcome, cause, prevention, rationale } = maskedTexts(record);
  const why = outcome ?? cause ?? rationale;
  const parts = [
    shorten(oneLine(content), 200),
    why && ` — ${shorten(oneLine(why), 160)}`,
    prevention && ` Instead: ${shorten(oneLine(prevention), 160)}`,
  ];
  return `⚠ ${hasFailed(record) ? 'Failed before' : 'Warning'}: ${parts.filter(Boolean).join('')} (${shorten(oneLine(record.id), 40)})`;
}
