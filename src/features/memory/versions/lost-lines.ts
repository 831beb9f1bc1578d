import { markdownFiles } from '../../../core/workspace/folders.ts';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { frontmatterLength } from '../../../platform/markdown/frontmatter.ts';
import { splitLines } from '../../../platform/markdown/lines.ts';
import { memoryFiles } from './last-seen.ts';

/** A third. */
export const isLargeShare = (part: number, whole: number): boolean => part > 0 && part * 3 >= whole;

/** A file that cannot be decoded is still compared line by line. */
export function textOf({ disk }: Workspace, bytes: Buffer | null | undefined, path: string): string {
  try {
    return bytes ? disk.decode(bytes, path).text : '';
  } catch {
    return bytes?.toString('latin1') ?? '';
  }
}

/** What a note says, by line. Claude Code rewrites frontmatter by itself, and a box that was ticked is no loss. */
export function noteLines(text: string): string[] {
  const lines = splitLines(text);
  return lines
    .slice(frontmatterLength(lines))
    .map((line) => line.trim().replace(/^([-*+]|\d+[.)]|#+) +(\[[ xX]\] +)?/, ''))
    .filter((line) => /[^\s\-=_*|:`]/.test(line) && !/^Lines: \d+\/\d+$/.test(line));
}

/** Tells whether a line is still somewhere in memory: moved to another file, or with more words added to its end. */
export function stillInMemory(workspace: Workspace): (line: string) => boolean {
  const { files, problems, folders } = workspace;
  const paths = [...memoryFiles(workspace), ...markdownFiles(workspace, folders?.context)];
  const lines = paths.flatMap((path) => noteLines(problems.attempt(() => files.read(path))?.text ?? '')).sort();
  return (line) => {
    let [low, high] = [0, lines.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((lines[middle] ?? '') < line) low = middle + 1;
      else high = middle;
    }
    // The lines that start with it are next to each other. "field 1" has not become "field 12".
    for (let index = low; lines[index]?.startsWith(line); index++) {
      if (!/\w/.test(lines[index]?.charAt(line.length) ?? '')) return true;
    }
    return false;
  };
}

/** How many lines came and went. A line that only moved counts as neither. */
export function countLines(before: string, after: string): { added: number; removed: number } {
  const balance = new Map<string, number>();
  for (const line of splitLines(before)) balance.set(line, (balance.get(line) ?? 0) - 1);
  for (const line of splitLines(after)) balance.set(line, (balance.get(line) ?? 0) + 1);
  const sum = (sign: number): number => [...balance.values()].reduce((total, n) => total + Math.max(0, n * sign), 0);
  return { added: sum(1), removed: sum(-1) };
}
