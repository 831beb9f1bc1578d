import { basename } from 'node:path';
import type { FileRule, Versions } from '../core/history/file-rule.ts';
import { revertChange } from '../core/history/undo.ts';
import { withoutFooterCount } from '../features/memory/footer.ts';
import { requireMemory, writeMemory } from '../features/memory/write-memory.ts';
import { splitHandoffFile, withWrittenPart } from '../features/sessions/automatic-block.ts';
import { INSTALL_RULES } from '../features/setup/undo-rules.ts';
import { USER_SETTINGS_RULE } from '../features/setup/write-settings.ts';
import { mergeEdits } from '../platform/changes/merge.ts';
import { isGateFile } from '../protocols/gate/policy.ts';

/** A hook rewrites the automatic handoff at the top of the file every turn, so the undo is about the text below it. */
function undoBelowHandoff({ before, after, current }: Versions): string | undefined {
  const [base = '', ours = '', theirs = ''] = [after, current, before].map((text) => splitHandoffFile(text).written);
  const written = mergeEdits(base, ours, theirs);
  if (written === undefined) return undefined;
  return withWrittenPart(ours === current ? before : current, written);
}

/** The files that the history treats in a special way. */
export const FILE_RULES: readonly FileRule[] = [
  {
    appliesTo: ({ memoryPath }, path) => path === memoryPath,
    // The count in the footer changes with every edit, so it would always be in conflict.
    merge: ({ before, after, current }) =>
      mergeEdits(withoutFooterCount(after), withoutFooterCount(current), withoutFooterCount(before)),
    afterEdit: (workspace) => writeMemory(workspace, requireMemory(workspace).lines),
  },
  { appliesTo: (_, path) => basename(path) === 'last-session.md', merge: undoBelowHandoff, mergesNewFile: true },
  { appliesTo: isGateFile, userOnly: () => 'the gate' },
  USER_SETTINGS_RULE,
  ...INSTALL_RULES,
];

/** Every front end undoes through this, so that none can leave a rule out. */
export const undoChange = (id?: number): ReturnType<typeof revertChange> => revertChange(FILE_RULES, id);
