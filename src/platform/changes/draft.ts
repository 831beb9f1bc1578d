import { lstatSync, readdirSync, readlinkSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { WsError } from '../errors.ts';
import { PLAIN_FORM, type TextFile, type TextForm } from '../files/decode.ts';
import { type Disk, runParser } from '../files/disk.ts';
import { encodeEdit, encodeText } from '../files/encode.ts';
import type { FileInfo, Files, Parsed, Parser } from '../files/files.ts';
import { asTailEdit, type Change, type FileTraits, inSafeOrder, sameBytes } from './change.ts';

type Slot = { readonly before: Buffer | null; after: Buffer | null; traits?: FileTraits };

/**
 * The workspace as it would be after a change. Features edit it as if it were the disk, and see each other's edits;
 * nothing is written until the `Change` that it yields is applied.
 */
export class Draft implements Files {
  private readonly slots = new Map<string, Slot>();
  private readonly newFolders = new Set<string>();
  private readonly oldFolders = new Set<string>();

  constructor(
    private readonly disk: Disk,
    private readonly now: Date,
  ) {}

  info(path: string): FileInfo | undefined {
    if (this.oldFolders.has(path)) return undefined;
    if (this.newFolders.has(path)) return { isFolder: true, size: 0, modifiedAt: this.now.getTime() };
    const slot = this.edited(path);
    if (!slot) return this.disk.info(path);
    return slot.after ? { isFolder: false, size: slot.after.length, modifiedAt: this.now.getTime() } : undefined;
  }

  exists(path: string): boolean {
    const isDrafted = this.edited(path) || this.newFolders.has(path) || this.oldFolders.has(path);
    return isDrafted ? this.info(path) !== undefined : this.disk.exists(path);
  }

  list(folder: string): string[] {
    const names = new Set(this.disk.list(folder));
    for (const path of [...this.slots.keys(), ...this.newFolders, ...this.oldFolders]) {
      if (dirname(path) !== folder || basename(path).startsWith('.')) continue;
      if (this.exists(path)) names.add(basename(path));
      else names.delete(basename(path));
    }
    return [...names].sort();
  }

  read(path: string): TextFile | undefined {
    const bytes = this.readBytes(path);
    return bytes ? this.disk.decode(bytes, path) : undefined;
  }

  readBytes(path: string): Buffer | null {
    return this.slot(path).after;
  }

  decode(bytes: Buffer, path: string): TextFile {
    return this.disk.decode(bytes, path);
  }

  parse<Result>(parser: Parser<Result>, path: string): Parsed<Result> | undefined {
    if (!this.edited(path)) return this.disk.parse(parser, path);
    const [file, info] = [this.read(path), this.info(path)];
    return file && info && { ...info, value: runParser(parser, file, path) };
  }

  /** `text` has LF line ends. An existing file keeps its form; a new one takes `form`. */
  write(path: string, text: string, form: TextForm = PLAIN_FORM): void {
    const bytes = this.readBytes(path);
    const current = bytes && this.disk.decode(bytes, path);
    if (current?.text === text) return;
    this.writeBytes(path, bytes && current ? encodeEdit(current, bytes, text, path) : encodeText(text, form, path));
  }

  /** `traits` apply only if the file is new. */
  writeBytes(path: string, bytes: Buffer, traits?: FileTraits): void {
    const slot = this.slot(path);
    this.makeFolder(dirname(path));
    slot.after = bytes;
    if (slot.before === null) slot.traits = traits ?? slot.traits;
  }

  /** Adds lines to a log. If its last line was cut short by a crash, the new ones still start on a new line. */
  append(path: string, lines: readonly string[]): void {
    if (lines.length === 0) return;
    const bytes = this.readBytes(path) ?? Buffer.alloc(0);
    const gap = bytes.length > 0 && bytes.at(-1) !== 0x0a ? '\n' : '';
    this.writeBytes(path, Buffer.concat([bytes, Buffer.from(`${gap}${lines.join('\n')}\n`)]));
  }

  remove(path: string): void {
    const slot = this.slot(path);
    if (slot.before !== null) slot.traits = traitsOf(path);
    slot.after = null;
  }

  /** A file, or a folder with all that is in it. */
  move(from: string, to: string): void {
    if (this.info(from)?.isFolder) {
      this.moveFolder(from, to);
      return;
    }
    const { before, after, traits } = this.slot(from);
    if (!after) throw new WsError('not-found', `${from} does not exist`);
    if (this.info(to)) throw new WsError('exists', `${to} exists already`, 'Rename one of the two.');
    this.writeBytes(to, after, { mode: before ? traitsOf(from).mode : traits?.mode });
    this.remove(from);
  }

  makeFolder(path: string): void {
    this.oldFolders.delete(path);
    const info = this.info(path);
    if (info?.isFolder) return;
    if (info) throw new WsError('unwritable', `${path} is a file, but a folder is needed there`, 'Move it aside.');
    this.makeFolder(dirname(path));
    this.newFolders.add(path);
  }

  /** Takes effect only if the folder is empty by then. */
  removeFolder(path: string): void {
    if (!this.newFolders.delete(path) && this.disk.info(path)?.isFolder) this.oldFolders.add(path);
  }

  toChange(): Change {
    const edits = [...this.slots]
      .filter(([path]) => this.edited(path))
      .map(([path, slot]) => asTailEdit({ path, ...slot }));
    return {
      edits: inSafeOrder(edits),
      newFolders: [...this.newFolders],
      oldFolders: [...this.oldFolders].sort().reverse(),
    };
  }

  /** Runs `edit`, and takes back all that it drafted if it throws. */
  async transaction<Result>(edit: () => Result | Promise<Result>): Promise<Result> {
    const slots = [...this.slots].map(([path, slot]) => [path, { ...slot }] as const);
    const folders = [this.newFolders, this.oldFolders].map((set) => [set, [...set]] as const);
    try {
      return await edit();
    } catch (error) {
      this.slots.clear();
      for (const [path, slot] of slots) this.slots.set(path, slot);
      for (const [set, paths] of folders) {
        set.clear();
        for (const path of paths) set.add(path);
      }
      throw error;
    }
  }

  private moveFolder(from: string, to: string): void {
    if (lstatSync(from).isSymbolicLink()) {
      throw new WsError('refused', `${from} is a symlink to a folder, so it was not moved`, 'Move the link yourself.');
    }
    const hidden = readdirSync(from).filter((name) => name.startsWith('.'));
    this.makeFolder(to);
    for (const name of [...this.list(from), ...hidden]) this.move(join(from, name), join(to, name));
    this.removeFolder(from);
  }

  /** A file is read once. That content is what the change later expects to find on disk. */
  private slot(path: string): Slot {
    let slot = this.slots.get(path);
    if (!slot) {
      const bytes = this.disk.readBytes(path) ?? null;
      slot = { before: bytes, after: bytes };
      this.slots.set(path, slot);
    }
    return slot;
  }

  private edited(path: string): Slot | undefined {
    const slot = this.slots.get(path);
    return slot && !sameBytes(slot.before, slot.after) ? slot : undefined;
  }
}

function traitsOf(path: string): FileTraits {
  const { mode, mtimeMs } = statSync(path);
  const link = lstatSync(path).isSymbolicLink() ? readlinkSync(path) : undefined;
  return { mode: mode & 0o7777, modifiedAt: mtimeMs, link };
}
