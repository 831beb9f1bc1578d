import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isClientState } from '../claude/host-files.ts';
import { withStateLock } from '../claude/state-lock.ts';
import { cannotWrite, isMissing, WsError } from '../errors.ts';
import { resolveLinks } from '../files/paths.ts';
import { shortHash } from '../text/hash.ts';
import { type FileEdit, sameBytes } from './change.ts';

export function currentBytes(path: string, offset = 0): Buffer | null {
  try {
    return fs.readFileSync(path).subarray(offset);
  } catch (error) {
    if (isMissing(error)) return null;
    throw error;
  }
}

/** The name is fixed so that recovery can find a leftover. The lock keeps two writers from using it at once. */
export function temporaryPath(target: string): string {
  return join(dirname(target), `.claude-ws-${shortHash(basename(target))}.tmp`);
}

export function writeDurably(path: string, bytes: Buffer, mode?: number): void {
  fs.rmSync(path, { force: true });
  const descriptor = fs.openSync(path, 'wx', mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Makes one edit atomically. Throws a `conflict` if the file does not hold what the edit expects. */
export function replaceFile(edit: FileEdit): void {
  const write = (): void => {
    if (edit.after === null) removeFile(edit);
    else if (edit.offset !== undefined) replaceTail(edit, edit.offset, edit.after);
    else if (edit.before === null && edit.traits?.link) restoreLink(edit, edit.traits.link, edit.after);
    else swapIn(edit, edit.after);
  };
  try {
    if (isClientState(edit.path)) withStateLock(edit.path, write);
    else write();
  } catch (error) {
    throw cannotWrite(edit.path, error);
  }
}

function conflict(path: string): WsError {
  return new WsError('conflict', `${path} keeps changing while it is being written`, 'Try again in a moment.');
}

function removeFile({ path, before }: FileEdit): void {
  if (!sameBytes(currentBytes(path), before)) throw conflict(path);
  fs.unlinkSync(path);
}

function replaceTail({ path, before }: FileEdit, offset: number, bytes: Buffer): void {
  const descriptor = fs.openSync(path, 'a');
  try {
    const isExpected = fs.fstatSync(descriptor).size >= offset && sameBytes(currentBytes(path, offset), before);
    if (!isExpected) throw conflict(path);
    if (before?.length) fs.ftruncateSync(descriptor, offset);
    try {
      fs.writeFileSync(descriptor, bytes);
      fs.fsyncSync(descriptor);
    } catch (error) {
      fs.ftruncateSync(descriptor, offset);
      throw error;
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

function restoreLink(edit: FileEdit, link: string, bytes: Buffer): void {
  fs.symlinkSync(link, edit.path);
  if (sameBytes(currentBytes(edit.path), bytes)) return;
  // The link's target has changed since, so only a plain copy gives the old bytes back.
  fs.unlinkSync(edit.path);
  swapIn(edit, bytes);
}

function swapIn({ path, before, traits }: FileEdit, bytes: Buffer): void {
  const target = resolveLinks(path);
  const temporary = temporaryPath(target);
  const old = fs.statSync(target, { throwIfNoEntry: false });
  // A rename would replace even a read-only file, so check first.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  try {
    writeDurably(temporary, bytes, old ? old.mode & 0o7777 : traits?.mode);
    if (old && process.getuid?.() === 0) fs.chownSync(temporary, old.uid, old.gid);
    if (!old && traits?.modifiedAt) fs.utimesSync(temporary, new Date(), new Date(traits.modifiedAt));
    if (old && before) renameOver(temporary, target, before);
    else if (before || fs.existsSync(target)) throw conflict(path);
    else fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/**
 * Claude Code and editors write without our lock, so the file is checked at the last moment. The old file stays
 * open across the rename, which shows a write that slipped in between the check and the rename.
 */
function renameOver(temporary: string, target: string, expected: Buffer): void {
  const descriptor = fs.openSync(target, 'r');
  const readOld = (): Buffer => {
    const bytes = Buffer.alloc(fs.fstatSync(descriptor).size);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, 0));
  };
  try {
    if (!readOld().equals(expected) || fs.statSync(target).ino !== fs.fstatSync(descriptor).ino) throw conflict(target);
    fs.renameSync(temporary, target);
    const late = readOld();
    if (late.equals(expected)) return;
    if (late.subarray(0, expected.length).equals(expected)) {
      fs.appendFileSync(target, late.subarray(expected.length));
      return;
    }
    writeDurably(temporary, late, fs.fstatSync(descriptor).mode & 0o7777);
    fs.renameSync(temporary, target);
    throw conflict(target);
  } finally {
    fs.closeSync(descriptor);
  }
}
