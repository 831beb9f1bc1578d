import { listContext } from '../../core/workspace/list-notes.ts';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { inertLine } from '../../platform/markdown/escape.ts';
import { plural } from '../../platform/text/phrases.ts';
import { addEntry } from '../memory/add-entry.ts';
import { memoryFolderFiles } from '../memory/references.ts';
import { memoryOrNew, writeMemory } from '../memory/write-memory.ts';

const SMALL_WORDS = /^(a|an|the|we|i|ll|will|let|s|to|of|for|and|is|it|in|on|with|use|using|decided|decision|chose)$/;
const SAME_SHARE = 0.8;

export function wordsOf(text: string): string[] {
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).filter((word) => !SMALL_WORDS.test(word));
}

/** Memory has a decision if one of its lines, or of the files that it leads to, has nearly all of its words. */
export function missingDecisions(
  workspace: Workspace,
  decisions: readonly string[],
  alsoIn: readonly string[] = [],
): string[] {
  if (decisions.length === 0) return [];
  const { files, problems, memoryPath } = workspace;
  const paths = [
    memoryPath,
    ...memoryFolderFiles(workspace),
    ...listContext(workspace).map(({ path }) => path),
    ...alsoIn,
  ];
  const lines = paths.flatMap((path) => problems.attempt(() => files.read(path))?.text.split('\n') ?? []);
  const known = lines.map((line) => new Set(wordsOf(line)));
  return decisions.filter((decision) => {
    const words = wordsOf(decision);
    return !known.some((line) => words.filter((word) => line.has(word)).length >= words.length * SAME_SHARE);
  });
}

export function addDecisions(decisions: readonly string[]): Edit {
  return (workspace) => {
    const missing = missingDecisions(workspace, decisions);
    if (missing.length === 0) return { description: 'MEMORY.md has these decisions already' };
    const entries = missing.map((decision) => `- ${inertLine(decision)}`);
    writeMemory(workspace, addEntry(memoryOrNew(workspace), 'Decisions', entries));
    return { description: `Added ${plural(missing.length, 'decision')} to MEMORY.md` };
  };
}
