import { existsSync, lstatSync, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { cannotRead, isMissing, systemCode, WsError } from '../errors.ts';
import { isNestedOver } from '../json.ts';
import { Boundary } from './boundary.ts';
import type { Cache } from './cache.ts';
import { decodeText, ENCODING_HINT, type TextFile } from './decode.ts';
import type { FileInfo, Files, Parsed, Parser, Problems } from './files.ts';
import { isLog } from './paths.ts';

const MAX_JSON_DEPTH = 100;
const MAX_MEGABYTES = { text: 8, log: 256 };

export type DiskOptions = {
  readonly maxMegabytes?: number;
  readonly boundary?: Boundary;
  readonly cache?: Cache;
  readonly legacyEncoding?: string;
  /** Gets a line for each file whose encoding is uncertain. */
  readonly problems?: Problems;
};

export class Disk implements Files {
  private readonly boundary: Boundary;

  constructor(private readonly options: DiskOptions = {}) {
    this.boundary = options.boundary ?? new Boundary([]);
  }

  info(path: string): FileInfo | undefined {
    const stats = this.stat(path);
    return stats && toInfo(stats);
  }

  exists(path: string): boolean {
    return existsSync(path);
  }

  list(folder: string): string[] {
    if (!this.stat(folder)) return [];
    try {
      return readdirSync(folder)
        .filter((name) => !name.startsWith('.'))
        .sort();
    } catch (error) {
      throw cannotRead(folder, error);
    }
  }

  read(path: string): TextFile | undefined {
    const bytes = this.readBytes(path);
    return bytes && this.reportEncodingWarning(this.decode(bytes, path), path);
  }

  readBytes(path: string): Buffer | undefined {
    const stats = this.stat(path);
    return stats && readChecked(path, stats, this.options.maxMegabytes);
  }

  decode(bytes: Buffer, path: string): TextFile {
    const file = decodeText(bytes, path, this.options.legacyEncoding);
    if (path.endsWith('.json') && isNestedOver(MAX_JSON_DEPTH, file.text))
      throw new WsError('limit', `${path} is nested over ${MAX_JSON_DEPTH} deep`);
    return file;
  }

  parse<Result>(parser: Parser<Result>, path: string): Parsed<Result> | undefined {
    const stats = this.stat(path);
    if (!stats) return undefined;
    const key = `${parser.name}:${path}`;
    const signature = `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
    let value = this.options.cache?.get<Result>(key, signature);
    if (value === undefined) {
      const file = this.reportEncodingWarning(this.decode(readChecked(path, stats), path), path);
      value = runParser(parser, file, path);
      if (hasSettled(stats) && !file.encodingWarning) this.options.cache?.set(key, signature, value);
    }
    return { isFolder: false, size: stats.size, modifiedAt: stats.mtimeMs, value };
  }

  private reportEncodingWarning(file: TextFile, path: string): TextFile {
    if (file.encodingWarning)
      this.options.problems?.add(`${path} may be misread, because ${file.encodingWarning}. ${ENCODING_HINT}`);
    return file;
  }

  private stat(path: string): Stats | undefined {
    try {
      const own = lstatSync(path, { throwIfNoEntry: false });
      const isLink = own?.isSymbolicLink() ?? false;
      const stats = isLink ? statSync(path, { throwIfNoEntry: false }) : own;
      if (isLink && !stats) throw new WsError('unreadable', `${path} is a dangling symlink: its target is gone`);
      this.boundary.check(path, isLink);
      return stats;
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw cannotRead(systemCode(error) === 'EACCES' ? closedFolderAbove(path) : path, error);
    }
  }
}

/** Parsers do not know which file they are given, so its name is added to their errors here. */
export function runParser<Result>(parser: Parser<Result>, file: TextFile, path: string): Result {
  try {
    return parser.parse(file);
  } catch (error) {
    if (error instanceof WsError) throw new WsError(error.code, `Cannot read ${path}: ${error.message}`, error.hint);
    throw cannotRead(path, error);
  }
}

/** The folder that keeps us from a path. Naming it, and not each thing in it, reports one fault once. */
function closedFolderAbove(path: string): string {
  const parent = dirname(path);
  return existsSync(parent) || parent === path ? parent : closedFolderAbove(parent);
}

function toInfo(stats: Stats): FileInfo {
  return { isFolder: stats.isDirectory(), size: stats.size, modifiedAt: stats.mtimeMs };
}

function readChecked(path: string, stats: Stats, limit = MAX_MEGABYTES[isLog(path) ? 'log' : 'text']): Buffer {
  // Opening a named pipe would wait for ever.
  if (!stats.isFile()) {
    throw new WsError('unreadable', `${path} is ${stats.isDirectory() ? 'a folder, not a' : 'not a regular'} file`);
  }
  if (stats.size > limit * 2 ** 20) {
    throw new WsError(
      'limit',
      `${path} is too large: ${(stats.size / 2 ** 20).toFixed(1)} MB, and the limit is ${limit} MB`,
    );
  }
  try {
    return readFileSync(path);
  } catch (error) {
    throw cannotRead(path, error);
  }
}

/** A second write within one tick of the file system's clock could leave the signature as it is. */
function hasSettled({ ctimeMs }: Stats): boolean {
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 20;
  return Date.now() - ctimeMs > tickMs;
}
