import type { FileRule } from '../core/history/file-rule.ts';
import { revertChange } from '../core/history/undo.ts';
import { withoutFooterCount } from '../features/memory/footer.ts';
import { requireMemory, writeMemory } from '../features/memory/write-memory.ts';
import { INSTALL_RULES } from '../features/setup/undo-rules.ts';
import { USER_SETTINGS_RULE } from '../features/setup/write-settings.ts';
import { mergeEdits } from '../platform/changes/merge.ts';
import { isGateFile } from '../protocols/gate/policy.ts';

/** The files that the history treats in a special way. */
export const FILE_RULES: readonly FileRule[] = [
  {
    appliesTo: ({ memoryPath }, path) => path === memoryPath,
    // The count in the footer changes with every edit, so it would always be in conflict.
    merge: ({ before, after, current }) =>
      mergeEdits(withoutFooterCount(after), withoutFooterCount(current), withoutFooterCount(before)),
    afterEdit: (workspace) => writeMemory(workspace, requireMemory(workspace).lines),
  },
  { appliesTo: isGateFile, userOnly: () => 'the gate' },
  USER_SETTINGS_RULE,
  ...INSTALL_RULES,
];

/** Every front end undoes through this, so that none can leave a rule out. */
export const undoChange = (id?: number): ReturnType<typeof revertChange> => revertChange(FILE_RULES, id);
