import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { linesOf } from '../../platform/markdown/lines.ts';
import { addEntry } from '../memory/add-entry.ts';
import type { CheckpointBullet } from '../memory/checkpoint-index.ts';
import { memoryOrNew, writeMemory } from '../memory/write-memory.ts';

export const NOTES_SECTION = 'Checkpoint Notes';

/** What was typed under a bullet, as an entry that says which checkpoint it is about. */
export function notesUnder({ lines }: MarkdownDocument, bullet: CheckpointBullet): string[] {
  const [, ...typed] = linesOf(lines, bullet);
  return typed.length > 0 ? [`- About the checkpoint ${bullet.name}:`, ...typed] : [];
}

/** Left in the index, the notes of a bullet that goes would seem to be about the bullet above it. */
export function keepNotes(workspace: DraftWorkspace, notes: readonly string[]): void {
  if (notes.length > 0) writeMemory(workspace, addEntry(memoryOrNew(workspace), NOTES_SECTION, notes));
}
