import { sep } from 'node:path';
import { describeError } from '../errors.ts';
import type { TextFile } from './decode.ts';
import { isMarkdown } from './paths.ts';

export type FileInfo = {
  readonly isFolder: boolean;
  readonly size: number;
  readonly modifiedAt: number;
};

/** A pure function of one file's text. Its result is cached under `name`, so it must survive JSON. */
export type Parser<Result> = {
  readonly name: string;
  readonly parse: (file: TextFile) => Result;
};

export type Parsed<Result> = FileInfo & { readonly value: Result };

/**
 * What features read from: the disk, or a draft of a change on top of it.
 * A missing file is `undefined`; one that cannot be used throws a `WsError` that names it.
 */
export interface Files {
  info(path: string): FileInfo | undefined;
  /** Whether anything is at the path. It never throws and never reads. */
  exists(path: string): boolean;
  /** Sorted names, without hidden ones. */
  list(folder: string): string[];
  read(path: string): TextFile | undefined;
  parse<Result>(parser: Parser<Result>, path: string): Parsed<Result> | undefined;
}

/** Collects one line for each thing that could not be read, so that the rest can carry on. */
export class Problems {
  private readonly lines = new Set<string>();

  add(line: string): void {
    this.lines.add(line);
  }

  /** Runs `read`; a failure is noted and gives `undefined`. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      this.add(describeError(error));
      return undefined;
    }
  }

  clear(): void {
    this.lines.clear();
  }

  all(): string[] {
    return [...this.lines];
  }
}

/** The files below a folder, as absolute paths. Bounded, since symlinks can form loops. */
export function listDeep(files: Files, folder: string, depth = 4): string[] {
  return files.list(folder).flatMap((name) => {
    const path = `${folder}${sep}${name}`;
    if (isMarkdown(name) || !isReadableFolder(files, path)) return [path];
    return depth > 1 ? listDeep(files, path, depth - 1) : [];
  });
}

function isReadableFolder(files: Files, path: string): boolean {
  try {
    return files.info(path)?.isFolder ?? false;
  } catch {
    return false;
  }
}
