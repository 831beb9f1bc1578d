// Our own bookkeeping, in the user's state and cache folders. No user's file is written this way.

import {
  appendFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { cannotWrite, systemCode } from '../errors.ts';
import { type JsonObject, parseObject } from '../json.ts';
import { renameWhenFree, retryWhileBusy } from './busy-files.ts';

export function namesIn(folder: string): string[] {
  try {
    return statSync(folder, { throwIfNoEntry: false }) ? readdirSync(folder) : [];
  } catch {
    return [];
  }
}

/** `undefined` if it is missing or damaged. */
export function readPrivate(path: string): JsonObject | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ? parseObject(readFileSync(path).toString()) : undefined;
  } catch {
    return undefined;
  }
}

/** Atomic, and needs no lock. */
export function writePrivate(path: string, value: object | string): void {
  const temporary = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(temporary, typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value), {
      mode: 0o600,
    });
    renameWhenFree(temporary, path);
  } catch (error) {
    removePrivate(temporary);
    throw cannotWrite(path, error);
  }
}

/** Makes an empty file. Of all the processes that try, exactly one gets true. */
export function claim(path: string): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    throw cannotWrite(path, error);
  }
}

export function removePrivate(path: string): void {
  try {
    retryWhileBusy(() => rmSync(path, { recursive: true, force: true }));
  } catch {
    // It is only our own bookkeeping, so the next clean-up can try again.
  }
}

/** What is in a folder, newest first. */
export function listByAge(folder: string): Array<{ readonly path: string; readonly modifiedAt: number }> {
  const entries = namesIn(folder).map((name) => {
    const path = join(folder, name);
    return { path, modifiedAt: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 };
  });
  return entries.sort((left, right) => right.modifiedAt - left.modifiedAt);
}

export function removeOlderThan(folder: string, time: number, mayGo = (_path: string): boolean => true): void {
  for (const { path, modifiedAt } of listByAge(folder)) if (modifiedAt < time && mayGo(path)) removePrivate(path);
}

export function readPrivateBytes(path: string): Buffer | undefined {
  return statSync(path, { throwIfNoEntry: false }) && readFileSync(path);
}

export function readPrivateText(path: string): string | undefined {
  return readPrivateBytes(path)?.toString();
}

/** The bytes in a file, or in all the files below a folder. */
export function sizeOfPrivate(path: string): number {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return namesIn(path).reduce((total, name) => total + sizeOfPrivate(join(path, name)), 0);
}

/** One write, so that lines from several processes never mix. Past `maxBytes` the file becomes `PATH.old`. */
export function appendPrivate(path: string, value: object, maxBytes = Infinity): void {
  try {
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (size === undefined) mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    appendFileSync(path, `${JSON.stringify(value)}\n`, { mode: 0o600 });
    if (size && size > maxBytes) renameWhenFree(path, `${path}.old`);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Removes a file. Of all the processes that try, exactly one gets true. */
export function consume(path: string): boolean {
  try {
    retryWhileBusy(() => unlinkSync(path));
    return true;
  } catch {
    return false;
  }
}

/** Writes the file unless it exists. If several processes race, the first one wins. */
export function writePrivateOnce(path: string, value: object): void {
  const own = `${path}.${process.pid}.new`;
  writePrivate(own, value);
  try {
    linkSync(own, path);
  } catch {
    // Another process wrote it first.
  }
  removePrivate(own);
}

/** Renames it to `PATH.damaged`, for a person to look at. Returns whether that worked. */
export function setAside(path: string): boolean {
  try {
    removePrivate(`${path}.damaged`);
    renameWhenFree(path, `${path}.damaged`);
    return true;
  } catch {
    return false;
  }
}

/** Lets a library that works only on files edit a text. Returns the text as `edit` left it. */
export function withScratchCopy(name: string, text: string, edit: (path: string) => void): string {
  const folder = mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), 'claude-ws-'));
  const path = join(folder, name);
  try {
    writeFileSync(path, text);
    edit(path);
    return readFileSync(path, 'utf8');
  } finally {
    removePrivate(folder);
  }
}
