import { asObject, asString, asStrings, isObject, type JsonObject } from '../../platform/json.ts';
import { type Fields, isPermanent, type KnowledgeRecord, type Link, RECORD_KINDS } from './record.ts';
import type { Store } from './store.ts';

const FORMAT = 'daem0n';
/** Fields that Daem0n's format lacks are exported under this key, so that an import gets them back. */
const OWN_KEY = 'claude_ws';

export type Imported = { readonly fields: Fields; readonly id?: string; readonly links?: readonly Link[] };

/** Daem0n's times are in UTC, but most have no zone, so one is added. */
function timeOf(value: unknown): string | undefined {
  const text = asString(value) ?? '';
  const time = Date.parse(/[T ][\d:.]+$/.test(text) ? `${text.replace(' ', 'T')}Z` : text);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}

const flagOf = (value: unknown): boolean | undefined =>
  typeof value === 'boolean' || typeof value === 'number' ? Boolean(value) : undefined;

export function fromMemory({ [OWN_KEY]: own, ...entry }: JsonObject, projectPath?: string): Imported {
  const { content, ...rest } = entry;
  if (typeof content !== 'string' || !content.trim()) throw new Error('it has no content');
  const kind = RECORD_KINDS.find((known) => known === asString(entry.category)?.trim().toLowerCase());
  if (!kind) throw new Error(`its category is ${JSON.stringify(entry.category)}`);
  const file = asString(entry.file_path_relative) ?? asString(entry.file_path);
  const fields: Fields = {
    kind,
    content,
    rationale: asString(entry.rationale),
    context: entry.context ?? undefined,
    tags: asStrings(entry.tags),
    files: file
      ? [
          projectPath && ['/', '\\'].some((mark) => file.startsWith(projectPath + mark))
            ? file.slice(projectPath.length + 1)
            : file,
        ]
      : [],
    outcome: asString(entry.outcome),
    worked: flagOf(entry.worked),
    pinned: flagOf(entry.pinned),
    archived: flagOf(entry.archived),
    createdAt: timeOf(entry.created_at),
  };
  const { id, links, ...extras } = asObject(own);
  if (typeof id !== 'string') return { fields: { ...fields, origin: { format: FORMAT, entry: rest } } };
  const origin = extras.isImported ? { format: FORMAT, entry: rest } : undefined;
  return {
    id,
    fields: { ...fields, ...asObject(extras.fields), origin },
    links: Array.isArray(links) ? (links.filter(isObject) as Link[]) : [],
  };
}

export function fromRule({ [OWN_KEY]: own, ...entry }: JsonObject): Imported {
  const { trigger, ...rest } = entry;
  if (typeof trigger !== 'string' || !trigger.trim()) throw new Error('it has no trigger');
  const fields: Fields = {
    kind: 'rule',
    content: trigger,
    mustDo: asStrings(entry.must_do),
    mustNot: asStrings(entry.must_not),
    askFirst: asStrings(entry.ask_first),
    warnings: asStrings(entry.warnings),
    priority: Number(entry.priority) || 0,
    disabled: flagOf(entry.enabled) === false,
    origin: { format: FORMAT, entry: rest },
  };
  return { fields, id: asString(asObject(own).id) };
}

function categoryOf(record: Fields): string {
  if (['decision', 'pattern', 'warning'].includes(record.kind)) return record.kind;
  if (record.kind === 'preference' || record.kind === 'constraint') return 'pattern';
  return record.kind === 'failure' ? 'warning' : 'learning';
}

function toMemory(record: Fields): JsonObject {
  const {
    content,
    rationale = null,
    context = null,
    tags = [],
    outcome = null,
    worked = null,
    pinned = false,
    archived = false,
  } = record;
  return { category: categoryOf(record), content, rationale, context, tags, outcome, worked, pinned, archived };
}

function toRule({
  content,
  mustDo = [],
  mustNot = [],
  askFirst = [],
  warnings = [],
  priority = 0,
  disabled,
}: Fields): JsonObject {
  return {
    trigger: content,
    must_do: mustDo,
    must_not: mustNot,
    ask_first: askFirst,
    warnings,
    priority,
    enabled: !disabled,
  };
}

/** An imported entry is exported in its original form, with only the fields that have changed updated. */
function entryOf(record: KnowledgeRecord): JsonObject {
  const { id, kind, content, links, origin, files, status, cause, resolution, prevention, evidence, key } = record;
  const [convert, read] = kind === 'rule' ? [toRule, fromRule] : [toMemory, fromMemory];
  const now = convert(record);
  const own = { id, links, fields: { kind, files, status, cause, resolution, prevention, evidence, key } };
  if (origin?.format !== FORMAT) {
    const extras =
      kind === 'rule'
        ? {}
        : { file_path: files[0] ?? null, is_permanent: isPermanent(record), updated_at: record.updatedAt };
    return { ...now, ...extras, created_at: record.createdAt, [OWN_KEY]: kind === 'rule' ? { id } : own };
  }
  const original = { ...origin.entry, [kind === 'rule' ? 'trigger' : 'content']: content };
  const then = convert(read(original).fields);
  const changed = Object.entries(now).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(then[name]));
  return {
    ...original,
    ...Object.fromEntries(changed),
    ...(links.length > 0 || status ? { [OWN_KEY]: { ...own, isImported: true } } : {}),
  };
}

/** An imported entry keeps its number, unless an earlier one has it. The others take the next that are free. */
function numbered(entries: readonly JsonObject[]): JsonObject[] {
  let highest = entries.reduce((most, { id }) => (Number.isInteger(id) ? Math.max(most, Number(id)) : most), 0);
  const taken = new Set<unknown>();
  return entries.map(({ id: own, ...entry }) => {
    const id = Number.isInteger(own) && !taken.has(own) ? own : ++highest;
    taken.add(id);
    return { id, ...entry };
  });
}

export function toDaem0nExport({ records }: Store, projectPath: string, now: Date): JsonObject {
  const all = [...records.values()];
  const [rules, memories] = [true, false].map((isRule) =>
    numbered(all.filter(({ kind }) => (kind === 'rule') === isRule).map(entryOf)),
  );
  return { version: '1.0', exported_at: now.toISOString(), project_path: projectPath, memories, rules };
}
