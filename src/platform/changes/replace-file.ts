import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isClientState } from '../claude/host-files.ts';
import { withStateLock } from '../claude/state-lock.ts';
import { cannotWrite, isMissing, systemCode, WsError } from '../errors.ts';
import { renameWhenFree, retryWhileBusy } from '../files/busy-files.ts';
import { resolveLinks } from '../files/paths.ts';
import { removePrivate } from '../files/private-files.ts';
import type { System } from '../host.ts';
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
function temporaryPath(target: string): string {
  return join(dirname(target), `.claude-ws-${shortHash(basename(target))}.tmp`);
}

/** Removes what a crash in the middle of replacing `target` may have left beside it. */
export function removeLeftovers(target: string): void {
  const temporary = temporaryPath(target);
  for (const path of [temporary, temporaryPath(temporary)]) fs.rmSync(path, { force: true });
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
export function replaceFile(edit: FileEdit, system: System = process.platform): void {
  const write = (): void => {
    if (edit.after === null) retryWhileBusy(() => removeFile(edit), system);
    else if (edit.offset !== undefined) replaceTail(edit, edit.offset, edit.after, system);
    else if (edit.before === null && edit.traits?.link) restoreLink(edit, edit.traits.link, edit.after, system);
    else swapIn(edit, edit.after, system);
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

function replaceTail({ path, before }: FileEdit, offset: number, bytes: Buffer, system: System): void {
  const descriptor = retryWhileBusy(() => fs.openSync(path, 'a'), system);
  // On Windows, a file that is open for appending cannot be cut through the same descriptor.
  const cut = (): void => (system === 'win32' ? fs.truncateSync(path, offset) : fs.ftruncateSync(descriptor, offset));
  try {
    const isExpected = fs.fstatSync(descriptor).size >= offset && sameBytes(currentBytes(path, offset), before);
    if (!isExpected) throw conflict(path);
    if (before?.length) cut();
    try {
      fs.writeFileSync(descriptor, bytes);
      fs.fsyncSync(descriptor);
    } catch (error) {
      cut();
      throw error;
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

function restoreLink(edit: FileEdit, link: string, bytes: Buffer, system: System): void {
  if (succeeds(() => fs.symlinkSync(link, edit.path))) {
    if (sameBytes(currentBytes(edit.path), bytes)) return;
    fs.unlinkSync(edit.path);
  }
  // The link's target has changed since, or the user may not make links, as is usual on Windows.
  swapIn(edit, bytes, system);
}

/** A file that is mounted by itself cannot be renamed over, and the folder around it may be read-only. */
const MOUNTED_FILE_CODES = ['EBUSY', 'EXDEV', 'EROFS'];

/** It is not atomic, so it is the last resort. The journal holds the old bytes meanwhile. */
function writeInPlace(target: string, expected: Buffer, bytes: Buffer): void {
  const overwrite = (content: Buffer): void => {
    fs.writeFileSync(target, content, { flag: 'r+', flush: true });
    fs.truncateSync(target, content.length);
  };
  if (!sameBytes(currentBytes(target), expected)) throw conflict(target);
  try {
    overwrite(bytes);
  } catch (error) {
    overwrite(expected);
    throw error;
  }
}

function swapIn({ path, before, traits }: FileEdit, bytes: Buffer, system: System): void {
  const target = resolveLinks(path);
  const temporary = temporaryPath(target);
  const old = fs.statSync(target, { throwIfNoEntry: false });
  // A rename would replace even a read-only file, so check first.
  if (old) fs.accessSync(target, fs.constants.W_OK);
  try {
    writeDurably(temporary, bytes, old ? old.mode & 0o7777 : traits?.mode);
    if (old && process.getuid?.() === 0) fs.chownSync(temporary, old.uid, old.gid);
    if (!old && traits?.modifiedAt) fs.utimesSync(temporary, new Date(), new Date(traits.modifiedAt));
    const renameToNew = (): void => {
      if (before || fs.existsSync(target)) throw conflict(path);
      fs.renameSync(temporary, target);
    };
    if (old && before) renameOver(temporary, target, before, system);
    else retryWhileBusy(renameToNew, system);
  } catch (error) {
    const isMounted = system !== 'win32' && MOUNTED_FILE_CODES.includes(systemCode(error) ?? '');
    if (!isMounted || !old || !before) throw error;
    writeInPlace(target, before, bytes);
  } finally {
    removePrivate(temporary);
  }
}

/**
 * Claude Code and editors write without our lock, so the file is checked at the last moment. The old file is kept
 * hold of across the rename, which shows a write that slipped in between the check and the rename.
 */
function renameOver(temporary: string, target: string, expected: Buffer, system: System): void {
  const late = retryWhileBusy(
    () => (system === 'win32' ? renameKeepingLink : renameKeepingOpen)(temporary, target, expected),
    system,
  );
  if (late.equals(expected)) return;
  if (late.subarray(0, expected.length).equals(expected)) {
    fs.appendFileSync(target, late.subarray(expected.length));
    return;
  }
  writeDurably(temporary, late, fs.statSync(target).mode & 0o7777);
  renameWhenFree(temporary, target, system);
  throw conflict(target);
}

/** Returns what the old file held after the rename. */
function renameKeepingOpen(temporary: string, target: string, expected: Buffer): Buffer {
  const descriptor = fs.openSync(target, 'r');
  const readOld = (): Buffer => {
    const bytes = Buffer.alloc(fs.fstatSync(descriptor).size);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, 0));
  };
  try {
    if (!readOld().equals(expected) || fs.statSync(target).ino !== fs.fstatSync(descriptor).ino) throw conflict(target);
    fs.renameSync(temporary, target);
    return readOld();
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The same for Windows, which renames over no open file. A second name for the old file serves instead. */
function renameKeepingLink(temporary: string, target: string, expected: Buffer): Buffer {
  const link = temporaryPath(temporary);
  removePrivate(link);
  // FAT and some shares have no hard links. There, only the check before the rename is made.
  const isLinked = succeeds(() => fs.linkSync(target, link));
  try {
    if (!sameBytes(currentBytes(target), expected)) throw conflict(target);
    fs.renameSync(temporary, target);
    // The rename is done, so a failure to read must not start it again.
    return isLinked ? readOr(link, expected) : expected;
  } finally {
    removePrivate(link);
  }
}

function readOr(path: string, fallback: Buffer): Buffer {
  try {
    return retryWhileBusy(() => fs.readFileSync(path), 'win32');
  } catch {
    return fallback;
  }
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
