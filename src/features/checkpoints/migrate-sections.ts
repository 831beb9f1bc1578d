import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import { linesOf, removeBlock, splitLines, trimLines, trimRange } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { findSections } from '../../platform/markdown/sections.ts';
import { appendBlock, contentEnd } from '../memory/add-entry.ts';
import { findCheckpointIndex } from '../memory/checkpoint-index.ts';
import { memoryOrNew, writeMemory } from '../memory/write-memory.ts';

const SESSION_STATE =
  /^((current state|next action|session checkpoint)\s*($|[:：(—–-])|session .+ summary\s*($|[:：(—–-]))/;
const MARKER = '## Moved from MEMORY.md';

export type Migration = { readonly titles: readonly string[]; readonly lines: readonly string[] };

/** On the first save, takes the sections in which session state was kept by hand out of MEMORY.md. */
export function takeSessionSections(workspace: DraftWorkspace): Migration {
  const document = readDocument(workspace.files, workspace.memoryPath);
  if (!document || findCheckpointIndex(document)) return { titles: [], lines: [] };
  const sections = findSections(document, SESSION_STATE).filter(({ heading }) => heading.level === 2);
  if (sections.length === 0) return { titles: [], lines: [] };
  const limit = contentEnd(document);
  const ranges = sections.map(({ start, end }) => trimRange(document.lines, { start, end: Math.min(end, limit) }));
  writeMemory(
    workspace,
    ranges.reduceRight((lines, range) => removeBlock(lines, range), [...document.lines]),
  );
  return {
    titles: sections.map(({ heading }) => heading.title),
    lines: [MARKER, ...ranges.flatMap((range) => ['', ...linesOf(document.lines, range)])],
  };
}

/** The sections that the first save took from MEMORY.md. This is their only copy, so overwriting keeps them. */
export function migratedLinesOf(checkpointText: string): string[] {
  const lines = splitLines(checkpointText);
  return lines.includes(MARKER) ? lines.slice(lines.indexOf(MARKER)) : [];
}

/** Before a checkpoint is deleted, puts those sections back into MEMORY.md. True if there were any. */
export function returnSessionSections(workspace: DraftWorkspace, path: string): boolean {
  const moved = migratedLinesOf(workspace.files.read(path)?.text ?? '');
  const lines = trimLines(moved.filter((line, at) => line !== MARKER && (line !== '' || moved[at - 1] !== MARKER)));
  if (lines.length > 0) writeMemory(workspace, appendBlock(memoryOrNew(workspace), lines));
  return lines.length > 0;
}
