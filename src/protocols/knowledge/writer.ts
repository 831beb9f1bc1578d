import { join } from 'node:path';
import { type DraftWorkspace, type Edit, type Outcome, requireFolders } from '../../core/workspace/workspace.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { LOG_VERSION } from './log.ts';
import { LOG_NAME } from './places.ts';
import type { Fields, Relation } from './record.ts';
import { readStore, type Store } from './store.ts';

/** Git's union driver keeps the lines of both sides, so two branches that add records never conflict. */
const ATTRIBUTES = `${LOG_NAME} merge=union text eol=lf\n`;

export const idFrom = (text: string): string => `k${shortHash(text).replace(/.(.{6}).(.{5})./, '$1$2')}`;

/** Collects the lines of one change. */
export class LogWriter {
  readonly store: Store;
  private readonly lines: string[] = [];
  private readonly latest = new Map<string, number>();

  constructor(readonly workspace: DraftWorkspace) {
    requireFolders(workspace);
    this.store = readStore(workspace);
  }

  has(id: string): boolean {
    const known = this.store.records.get(id);
    return this.latest.has(id) || (known !== undefined && !known.source);
  }

  add(fields: Fields, id = idFrom(`${Math.random()} ${Math.random()} ${Date.now()}`)): string {
    this.set(id, fields);
    return id;
  }

  set(id: string, fields: Partial<Fields> | { readonly links: Record<string, string | null> }): void {
    // The latest line wins, so this one needs a later time than those it amends, even if another clock was ahead.
    const previous = this.latest.get(id) ?? (Date.parse(this.store.records.get(id)?.updatedAt ?? '') || 0);
    const at = Math.max(this.workspace.host.now().getTime(), previous + 1);
    this.latest.set(id, at);
    const head = { v: LOG_VERSION, id, at: new Date(at).toISOString() };
    // Spread the head twice, so that its keys come first in the line and no field overwrites them.
    const line = { ...head, ...fields, ...head };
    const isSaid = ([, value]: [string, unknown]): boolean =>
      !('kind' in fields && Array.isArray(value) && value.length === 0);
    this.lines.push(JSON.stringify(Object.fromEntries(Object.entries(line).filter(isSaid))));
  }

  /** `null` takes the link away. */
  link(source: string, relation: Relation | string, target: string, description: string | null): void {
    this.set(source, { links: { [`${relation} ${target}`]: description } });
  }

  save(): void {
    const { files } = this.workspace;
    const folder = requireFolders(this.workspace).knowledge;
    const attributes = join(folder, '.gitattributes');
    if (this.lines.length > 0 && !files.exists(attributes)) files.write(attributes, ATTRIBUTES);
    files.append(join(folder, LOG_NAME), this.lines);
  }
}

export function editLog<Result extends Outcome>(edit: (writer: LogWriter) => Result): Edit<Result> {
  return (workspace) => {
    const writer = new LogWriter(workspace);
    const result = edit(writer);
    writer.save();
    return result;
  };
}
