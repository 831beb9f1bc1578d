import { join, sep } from 'node:path';
import { isMarkdown } from '../../platform/files/paths.ts';
import type { Workspace } from './workspace.ts';

const MAX_DEPTH = 4;

/**
 * Finds Markdown files by patterns that start from the project's top, and looks only where they lead. A part of a
 * pattern is a name, `{one,other}`, `*` for any folder, `**` for folders at any depth, or `*.md`.
 * Case does not matter, and a folder that cannot be read is reported.
 */
export class FileFinder {
  private readonly listings = new Map<string, readonly string[]>();

  constructor(private readonly workspace: Workspace) {}

  /** `start` is a folder to use in place of the top. */
  find(pattern: string, start = this.workspace.root): string[] {
    // There, `.claude/` is Claude Code's own configuration.
    if (!this.workspace.folders && pattern.startsWith('.claude/')) return [];
    return pattern
      .split('/')
      .reduce((folders, part) => folders.flatMap((folder) => this.follow(folder, part)), [start]);
  }

  private follow(folder: string, part: string): string[] {
    const inFolder = (name: string): string => `${folder}${sep}${name}`;
    if (part === '**') return this.foldersBelow(folder, MAX_DEPTH);
    if (part.startsWith('*')) {
      const wantsFiles = part === '*.md';
      return this.list(folder)
        .filter((name) => isMarkdown(name) === wantsFiles)
        .map(inFolder);
    }
    return (part.startsWith('{') ? part.slice(1, -1).split(',') : [part]).flatMap((name) => {
      // One look is cheaper than a listing, which counts when there are hundreds of folders. Hidden names are not listed.
      const mayLook = name.startsWith('.') || (folder !== this.workspace.root && !this.listings.has(folder));
      if (mayLook && this.workspace.files.exists(inFolder(name))) return [inFolder(name)];
      return this.list(folder)
        .filter((other) => other.length === name.length && other.toLowerCase() === name.toLowerCase())
        .map(inFolder);
    });
  }

  private foldersBelow(folder: string, depth: number): string[] {
    const children = depth > 0 ? this.follow(folder, '*') : [];
    return [folder, ...children.flatMap((child) => this.foldersBelow(child, depth - 1))];
  }

  private list(folder: string): readonly string[] {
    const { files, problems } = this.workspace;
    const names =
      this.listings.get(folder) ??
      problems.attempt(() => (files.info(folder)?.isFolder ? files.list(folder) : [])) ??
      [];
    this.listings.set(folder, names);
    return names;
  }
}

/** The files, or the folders up to the first wildcard, in which a watcher would see a match of the pattern appear. */
export function placesToWatch(root: string, pattern: string): string[] {
  const [, choices = '', rest = ''] = /^(?:\{(.*?)\})?(.*)/.exec(pattern.replace(/\/\*.*/, '')) ?? [];
  return choices
    .split(',')
    .flatMap((choice) => [choice + rest, (choice + rest).toLowerCase()].map((name) => join(root, name)));
}
