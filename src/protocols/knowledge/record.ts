import { asObject, asString, asStrings, isObject, type JsonObject } from '../../platform/json.ts';

const DECAYING = ['decision', 'learning', 'note', 'observation', 'claim', 'plan'] as const;
export const RECORD_KINDS = [...DECAYING, 'pattern', 'warning', 'preference', 'failure', 'constraint', 'fact'] as const;
export const RELATIONS = ['led_to', 'supersedes', 'depends_on', 'conflicts_with', 'related_to'] as const;
export const STATUSES = ['active', 'superseded', 'reverted'] as const;

/** A `rule`'s content is its trigger. A `section` is a part of a Markdown file. */
export type RecordKind = (typeof RECORD_KINDS)[number] | 'rule' | 'section';
export type Relation = (typeof RELATIONS)[number];

export type Link = { readonly relation: string; readonly target: string; readonly description: string };

export type Duties = Readonly<Record<'mustDo' | 'mustNot' | 'askFirst' | 'warnings', readonly string[]>>;

/** All that a line of the log can set. */
export type Fields = Partial<Duties> & {
  readonly kind: RecordKind;
  readonly content: string;
  readonly rationale?: string;
  readonly context?: unknown;
  readonly tags?: readonly string[];
  readonly files?: readonly string[];
  readonly createdAt?: string;
  readonly status?: string;
  readonly outcome?: string;
  readonly worked?: boolean;
  readonly cause?: string;
  readonly resolution?: string;
  readonly prevention?: string;
  readonly evidence?: readonly string[];
  /** A newer record with the same key supersedes this one. */
  readonly key?: string;
  readonly priority?: number;
  readonly pinned?: boolean;
  readonly archived?: boolean;
  readonly disabled?: boolean;
  /** The original entry of an imported record, so that an export can give it back whole. */
  readonly origin?: { readonly format: string; readonly entry: JsonObject };
  /** The id of its copy in another tool's files. */
  readonly mirror?: string;
};

export type KnowledgeRecord = Fields & {
  readonly id: string;
  readonly createdAt: string;
  readonly updatedAt: string;
  readonly tags: readonly string[];
  readonly files: readonly string[];
  readonly links: readonly Link[];
  /** Set when it is read from a file that is not the log. */
  readonly source?: { readonly path: string; readonly line?: number };
};

export const isPermanent = ({ kind, pinned, origin }: Fields): boolean =>
  pinned === true || origin?.entry.is_permanent === true || !(DECAYING as readonly string[]).includes(kind);
export const hasFailed = ({ kind, worked }: Fields): boolean => kind === 'failure' || worked === false;
export const isCaution = (record: Fields): boolean => record.kind === 'warning' || hasFailed(record);

const TEXTS = new Set(['rationale', 'status', 'outcome', 'cause', 'resolution', 'prevention', 'key', 'mirror']);
const LISTS = new Set(['evidence', 'mustDo', 'mustNot', 'askFirst', 'warnings']);
const NONE: readonly never[] = [];

/** Turns stored fields into a record, checking each since the log can be edited by hand. It modifies `fields`. */
export function toRecord(id: string, fields: JsonObject, at: string): KnowledgeRecord | undefined {
  if (typeof fields.content !== 'string' || typeof fields.kind !== 'string') return undefined;
  for (const key in fields) {
    if (TEXTS.has(key)) fields[key] = asString(fields[key]);
    else if (LISTS.has(key)) fields[key] = asStrings(fields[key]);
  }
  if (fields.origin !== undefined && !isObject(asObject(fields.origin).entry)) fields.origin = undefined;
  fields.id = id;
  fields.createdAt = asString(fields.createdAt) ?? at;
  fields.updatedAt = at;
  fields.tags = fields.tags ? asStrings(fields.tags) : NONE;
  fields.files = fields.files ? asStrings(fields.files) : NONE;
  fields.links = fields.links ? linksIn(asObject(fields.links)) : NONE;
  return fields as KnowledgeRecord;
}

/** Stored as `"RELATION TARGET": description`, where `null` is a link that was taken away. */
function linksIn(stored: JsonObject): Link[] {
  return Object.entries(stored).flatMap(([key, description]) => {
    const [relation = '', ...target] = key.split(' ');
    return typeof description === 'string' ? [{ relation, target: target.join(' '), description }] : [];
  });
}
