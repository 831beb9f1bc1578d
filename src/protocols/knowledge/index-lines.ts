import { basename, dirname, join } from 'node:path';
import type { Note } from './documents.ts';

const LINK_TARGET = /\]\(<?([^()<>#\n]{1,300}\.md)(?:#[^()\n]{0,200})?>?\)/g;

/** What each MEMORY.md says of the files that it links to, by path. A line with several links describes none of them. */
export function indexLinesOf(notes: readonly Note[]): Map<string, string[]> {
  const indexes = new Map(notes.filter(({ path }) => basename(path) === 'MEMORY.md').map((note) => [note.path, note]));
  const described = new Map<string, string[]>();
  for (const { path, lines } of indexes.values()) {
    for (const line of lines.filter((one) => one.includes(']('))) {
      const [link, other] = line.matchAll(LINK_TARGET);
      if (!link || other) continue;
      const target = join(dirname(path), link[1]?.replaceAll('%20', ' ') ?? '');
      described.set(target, [...(described.get(target) ?? []), line.replace(link[0], ' ')]);
    }
  }
  return described;
}
