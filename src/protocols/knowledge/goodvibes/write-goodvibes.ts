import { join } from 'node:path';
import type { DraftWorkspace, Edit } from '../../../core/workspace/workspace.ts';
import { comparable } from '../../../features/memory/entries.ts';
import { describeError } from '../../../platform/errors.ts';
import { asObject, asString, type JsonObject, parseObject } from '../../../platform/json.ts';
import { setJsonValue } from '../../../platform/json-edit.ts';
import { formatDay, formatMinute } from '../../../platform/text/dates.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { GOODVIBES, GOODVIBES_FILES, type GoodvibesFile, goodvibesPath } from '../places.ts';
import type { Fields, KnowledgeRecord } from '../record.ts';
import { liveRecords, statusOf } from '../store.ts';
import { editLog } from '../writer.ts';
import { fileFor, ID_PREFIXES, toEntry } from './entries.ts';
import { type Activity, logActivity, logRecord } from './log-entries.ts';
import { goodvibesFolder, parseList, withoutTrailingCommas } from './read-goodvibes.ts';

/** One of the JSON files. An edit keeps its shape and all other bytes, apart from a comma that JSON does not allow. */
class EntryFile {
  readonly entries: readonly JsonObject[];
  private readonly text: string;
  private readonly place: string[];

  constructor(
    private readonly workspace: DraftWorkspace,
    private readonly path: string,
    name: GoodvibesFile,
  ) {
    const text = workspace.files.read(path)?.text;
    this.text = text?.trim() ? withoutTrailingCommas(text) : '[]\n';
    const { key, entries } = parseList(this.text, path, name);
    this.entries = entries.map(asObject);
    this.place = key === undefined ? [] : [key];
  }

  set(path: ReadonlyArray<string | number>, value: unknown): void {
    const { files, now } = this.workspace;
    const text = setJsonValue(this.text, [...this.place, ...path], value);
    const stamp = parseObject(text)?.last_updated;
    const time = typeof stamp === 'string' && stamp.length === 10 ? formatDay(now) : now.toISOString();
    files.write(this.path, stamp === undefined ? text : setJsonValue(text, ['last_updated'], time));
  }
}

function holdsPattern({ entries }: EntryFile, content: string): boolean {
  const wanted = comparable(content);
  return entries.some(({ name, description }) =>
    [description, name, `${name}: ${description}`].some((text) => comparable(asString(text) ?? '') === wanted),
  );
}

/** Returns the new entry's id, or `undefined` for a pattern that the file holds already. */
function writeEntry(workspace: DraftWorkspace, folder: string, record: Fields, date: Date): string | undefined {
  const name = fileFor(record.kind);
  const file = new EntryFile(workspace, goodvibesPath(folder, name), name);
  if (name === 'patterns' && holdsPattern(file, record.content)) return undefined;
  const taken = new Set(file.entries.map(({ id }) => id));
  const idAt = (time: Date): string =>
    `${ID_PREFIXES[name]}_${formatMinute(time).replace(/[-:]/g, '').replace(' ', '_')}${String(time.getSeconds()).padStart(2, '0')}`;
  // An id is a time in whole seconds, so a second record in the same second takes the next free one.
  let time = date;
  while (taken.has(idAt(time))) time = new Date(time.getTime() + 1000);
  const original = record.origin?.format === 'goodvibes' ? record.origin.entry : undefined;
  const id = typeof original?.id === 'string' && !taken.has(original.id) ? original.id : idAt(time);
  file.set([file.entries.length], original ? { ...original, id } : toEntry(record, id, date));
  logRecord(workspace, folder, record, date);
  return id;
}

/** Where `.goodvibes/` exists, a new record goes there too. Returns its id there. */
export function mirrorRecord(workspace: DraftWorkspace, record: Fields, notes: string[]): string | undefined {
  const folder = goodvibesFolder(workspace);
  try {
    const id = folder && writeEntry(workspace, folder, record, workspace.now);
    if (folder && !id) notes.push(`${GOODVIBES}/ holds this pattern already, so it was not copied there.`);
    return id;
  } catch (error) {
    notes.push(`It was not copied to ${GOODVIBES}/. ${describeError(error)}`);
    return undefined;
  }
}

export function mirrorStatus(
  workspace: DraftWorkspace,
  { id, mirror = id, kind }: KnowledgeRecord,
  status: string,
): void {
  const folder = fileFor(kind) === 'decisions' && goodvibesFolder(workspace);
  const file = folder
    ? workspace.problems.attempt(() => new EntryFile(workspace, goodvibesPath(folder, 'decisions'), 'decisions'))
    : undefined;
  const index = file?.entries.findIndex((entry) => entry.id === mirror) ?? -1;
  if (index >= 0) file?.set([index, 'status'], status);
}

export function mirrorActivity(workspace: DraftWorkspace, activity: Activity, isMirror = false): void {
  const folder = goodvibesFolder(workspace);
  if (folder) workspace.problems.attempt(() => logActivity(workspace, folder, activity, workspace.now, isMirror));
}

/** Creates `.goodvibes/` if need be, and copies to it the records that it lacks. */
export const exportToGoodvibes: Edit = editLog((writer) => {
  const { workspace, store } = writer;
  const folder = goodvibesFolder(workspace) ?? join(workspace.root, GOODVIBES);
  const present = new Set<unknown>();
  for (const name of GOODVIBES_FILES) {
    const path = goodvibesPath(folder, name);
    if (!workspace.files.exists(path)) workspace.files.write(path, '[]\n');
    for (const { id } of new EntryFile(workspace, path, name).entries) if (id) present.add(id);
  }
  const missing = liveRecords(store).filter(({ source, mirror, id }) => !source && !present.has(mirror ?? id));
  let copied = 0;
  for (const record of missing) {
    const date = new Date(Date.parse(record.createdAt) || workspace.now);
    const mirror = writeEntry(workspace, folder, { ...record, status: statusOf(store, record) }, date);
    if (!mirror) continue;
    writer.set(record.id, { mirror });
    copied++;
  }
  return { description: `Copied ${plural(copied, 'record')} to ${GOODVIBES}/` };
});
