import { basename, dirname, join } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { type Parser, Problems } from '../../platform/files/files.ts';
import { isMarkdown } from '../../platform/files/paths.ts';
import { findCitedPaths } from '../../platform/markdown/cited-paths.ts';
import { findLooseMentions, findMentions, MentionIndex } from '../../platform/markdown/mentions.ts';
import { isMemoryUnreadable } from './read-memory.ts';

export type References = {
  readonly mentions: readonly string[];
  readonly looseMentions: readonly string[];
  readonly citedPaths: readonly string[];
};

export const referencesParser: Parser<References> = {
  name: 'references',
  parse: ({ text }) => ({
    mentions: findMentions(text),
    looseMentions: findLooseMentions(text),
    citedPaths: findCitedPaths(text),
  }),
};

const MAX_PROJECT_FILES = 200;

/** The Markdown files in the memory folder, other than MEMORY.md. */
export function memoryFolderFiles(workspace: Workspace): string[] {
  return markdownFiles(workspace, workspace.memoryFolder).filter((path) => path !== workspace.memoryPath);
}

/**
 * Those of `wanted` that MEMORY.md does not name, directly or through a file that it names.
 * `bridges` are further files that a chain of names may lead through, and `starts` further files that it may start at.
 */
export function unreachedFromMemory(
  workspace: Workspace,
  wanted: readonly string[],
  bridges: readonly string[] = [],
  starts: Iterable<readonly string[]> = [],
): string[] {
  if (wanted.length === 0 || isMemoryUnreadable(workspace)) return [];
  const chains = new Chains(workspace, wanted, bridges);
  if (chains.follow([workspace.memoryPath])) return [];
  for (const batch of starts) if (chains.follow(batch)) return [];
  return chains.unreached;
}

class Chains {
  unreached: string[];
  private readonly named = new MentionIndex();
  private readonly read = new Set<string>();
  private readonly cited = new Set<string>();
  private neighbours: string[] | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly wanted: readonly string[],
    private readonly bridges: readonly string[],
  ) {
    this.unreached = [...wanted];
  }

  /** Reads on from these files until nothing new is named. True once all that is wanted is reached. */
  follow(starts: readonly string[]): boolean {
    for (let next = starts; next.length > 0; next = this.namedButUnread()) {
      for (const path of next) this.take(path);
      this.unreached = this.unreached.filter((path) => !this.named.names(path));
      if (this.unreached.length === 0) return true;
    }
    return false;
  }

  private take(path: string): void {
    const { files, root } = this.workspace;
    this.read.add(path);
    const references = new Problems().attempt(() => files.parse(referencesParser, path))?.value;
    if (!references) return;
    this.named.add(references.mentions).addLoose(references.looseMentions);
    for (const cited of references.citedPaths.filter(isMarkdown)) {
      const place = [root, dirname(path)].map((base) => join(base, cited)).find((one) => files.exists(one));
      if (place && this.cited.size < MAX_PROJECT_FILES) this.cited.add(place);
    }
  }

  private namedButUnread(): string[] {
    const { files, problems, root } = this.workspace;
    this.neighbours ??= [
      ...this.wanted,
      ...this.bridges,
      ...memoryFolderFiles(this.workspace),
      ...(problems.attempt(() => files.list(root)) ?? []).filter(isMarkdown).map((name) => join(root, name)),
    ].filter((path) => basename(path) !== 'MEMORY.md');
    const named = this.neighbours.filter((path) => !this.read.has(path) && this.named.names(path));
    return [...new Set([...named, ...this.cited])].filter((path) => !this.read.has(path));
  }
}
