import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cannotRead, cannotWrite, isMissing, WsError } from '../errors.ts';
import { renameWhenFree } from '../files/busy-files.ts';
import { removePrivate, setAside } from '../files/private-files.ts';
import { isObject, parseObject } from '../json.ts';
import { DAY_MS } from '../text/dates.ts';
import { shortHash } from '../text/hash.ts';
import type { Change, FileTraits } from './change.ts';
import { writeDurably } from './replace-file.ts';

const FORMAT_VERSION = 1;

export type EntryLabel = {
  readonly description: string;
  /** `undo` with no argument reverts only a `change`. An `automatic` entry was not asked for by the user. */
  readonly kind: 'change' | 'undo' | 'automatic';
  readonly undoes?: number;
  /** The automatic changes that had to be undone along with it. */
  readonly alsoUndoes?: readonly number[];
};

type StoredEdit = {
  readonly path: string;
  /** Byte counts in the entry's `.bytes` file, where the contents follow each other; `null` for no file. */
  readonly before: number | null;
  readonly after: number | null;
  readonly traits?: FileTraits;
};

export type JournalEntry = EntryLabel & {
  readonly version: number;
  readonly id: number;
  readonly at: string;
  /** A hash of the `.bytes` file, which shows whether that is damaged. */
  readonly hash: string;
  readonly edits: readonly StoredEdit[];
  readonly newFolders: readonly string[];
  readonly oldFolders: readonly string[];
};

/** A project's changes. Each is `ID.bytes` plus `ID.pending`, which becomes `ID.json` once the change is made. */
export class Journal {
  /** One line for each entry that could not be read. */
  readonly damaged = new Set<string>();

  constructor(private readonly folder: string) {}

  entries(): JournalEntry[] {
    return this.readAll('json');
  }

  entry(id: number): JournalEntry | undefined {
    return this.read(id, 'json');
  }

  pending(): JournalEntry[] {
    return this.readAll('pending');
  }

  changeOf(entry: JournalEntry): Change {
    const bytes = this.readContents(entry);
    let offset = 0;
    const take = (length: number | null): Buffer | null => {
      offset += length ?? 0;
      return length === null ? null : bytes.subarray(offset - length, offset);
    };
    const edits = entry.edits.map((edit) => ({ ...edit, before: take(edit.before), after: take(edit.after) }));
    return { edits, newFolders: entry.newFolders, oldFolders: entry.oldFolders };
  }

  begin(change: Change, label: EntryLabel, now: Date): JournalEntry {
    const contents = Buffer.concat(
      change.edits.flatMap(({ before, after }) => [before, after]).filter((bytes) => bytes !== null),
    );
    const entry: JournalEntry = {
      version: FORMAT_VERSION,
      id: this.names().reduce((highest, name) => Math.max(highest, Number.parseInt(name, 10)), 0) + 1,
      at: now.toISOString(),
      hash: hashOf(contents),
      ...label,
      ...change,
      edits: change.edits.map((edit) => ({
        ...edit,
        before: edit.before?.length ?? null,
        after: edit.after?.length ?? null,
      })),
    };
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeDurably(this.path(entry.id, 'bytes'), contents, 0o600);
      writeDurably(this.path(entry.id, 'draft'), Buffer.from(JSON.stringify(entry)), 0o600);
      renameWhenFree(this.path(entry.id, 'draft'), this.path(entry.id, 'pending'));
    } catch (error) {
      if (this.names().length > 0) this.discard(entry.id);
      throw cannotWrite(this.folder, error);
    }
    return entry;
  }

  finish(id: number): void {
    try {
      renameWhenFree(this.path(id, 'pending'), this.path(id, 'json'));
    } catch {
      // The files are already changed. The next writer sees that, and finishes the entry.
    }
  }

  /** Notes that a plain undo of this change was refused. */
  markStuck(id: number): void {
    writeDurably(this.path(id, 'stuck'), Buffer.alloc(0), 0o600);
  }

  isStuck(id: number): boolean {
    return existsSync(this.path(id, 'stuck'));
  }

  discard(id: number): void {
    for (const ending of ['draft', 'pending', 'json', 'bytes', 'stuck']) removePrivate(this.path(id, ending));
  }

  /** Renames a damaged entry, so that it is skipped but can still be inspected. */
  setAside(id: number): void {
    for (const ending of ['pending', 'json']) if (existsSync(this.path(id, ending))) setAside(this.path(id, ending));
  }

  /** Removes old entries, and the files of entries that a killed process did not finish writing. */
  prune(keepDays: number, now: Date): void {
    const names = this.names();
    const whole = new Set(
      names.filter((name) => !/\.(bytes|draft|stuck)$/.test(name)).map((name) => Number.parseInt(name, 10)),
    );
    for (const id of names.map((name) => Number.parseInt(name, 10))) if (!whole.has(id)) this.discard(id);
    for (const id of this.ids('json')) {
      const entry = this.read(id, 'json');
      if (!entry) continue;
      if (now.getTime() - Date.parse(entry.at) <= keepDays * DAY_MS) return;
      this.discard(id);
    }
  }

  ids(ending: 'json' | 'pending'): number[] {
    const names = this.names().filter((name) => name.endsWith(`.${ending}`));
    return names.map((name) => Number.parseInt(name, 10)).sort((left, right) => left - right);
  }

  private readAll(ending: 'json' | 'pending'): JournalEntry[] {
    return this.ids(ending).flatMap((id) => this.read(id, ending) ?? []);
  }

  private read(id: number, ending: string): JournalEntry | undefined {
    const path = this.path(id, ending);
    try {
      const entry = parseObject(readFileSync(path, 'utf8'));
      if (isEntry(entry) && entry.id === id) return entry;
      if (Number(entry?.version) > FORMAT_VERSION)
        return void this.damaged.add(`Journal entry ${path} is from a newer claude-ws, and was skipped`);
    } catch (error) {
      if (isMissing(error)) return undefined;
    }
    this.setAside(id);
    this.damaged.add(`Journal entry ${path} was damaged, and has been set aside`);
    return undefined;
  }

  private readContents({ id, hash, edits }: JournalEntry): Buffer {
    const path = this.path(id, 'bytes');
    const length = edits.reduce((total, { before, after }) => total + (before ?? 0) + (after ?? 0), 0);
    try {
      const bytes = readFileSync(path);
      if (bytes.length === length && hashOf(bytes) === hash) return bytes;
    } catch (error) {
      if (!isMissing(error)) throw cannotRead(path, error);
    }
    this.setAside(id);
    throw new WsError(
      'unreadable',
      `The saved contents in ${path} are damaged, so change ${id} has been set aside`,
      'Your files are as they were, and the other changes can still be undone.',
    );
  }

  private names(): string[] {
    try {
      return readdirSync(this.folder).filter((name) => /^\d+\./.test(name));
    } catch (error) {
      if (isMissing(error)) return [];
      throw cannotRead(this.folder, error);
    }
  }

  private path(id: number, ending: string): string {
    return join(this.folder, `${id}.${ending}`);
  }
}

const hashOf = (bytes: Buffer): string => shortHash(bytes.toString('latin1'));

function isEntry(value: unknown): value is JournalEntry {
  return (
    isObject(value) &&
    value.version === FORMAT_VERSION &&
    typeof value.description === 'string' &&
    typeof value.at === 'string' &&
    Array.isArray(value.newFolders) &&
    Array.isArray(value.oldFolders) &&
    Array.isArray(value.edits) &&
    value.edits.every((edit) => isObject(edit) && typeof edit.path === 'string')
  );
}
