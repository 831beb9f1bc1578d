import type { FileEdit } from '../../platform/changes/change.ts';
import type { DraftWorkspace, Workspace } from '../workspace/workspace.ts';

/** The text of a file before and after the change that is being undone, and now. Empty where there is no file. */
export type Versions = { readonly before: string; readonly after: string; readonly current: string };

/** What the history must know about one kind of file. The feature that owns the file supplies it. */
export type FileRule = {
  readonly appliesTo: (workspace: Workspace, path: string) => boolean;
  /** If the agent may not undo this edit, says what it changed, such as "the gate". */
  readonly userOnly?: (workspace: DraftWorkspace, edit: FileEdit) => string | undefined;
  /** Takes the change out of a file that was edited since. Returns `undefined` if the two conflict. */
  readonly merge?: (versions: Versions, path: string) => string | undefined;
  /** Whether `merge` can also take back the change that created the file. */
  readonly mergesNewFile?: boolean;
  /** Drafts what must follow any edit of the file, such as a new count in its footer. */
  readonly afterEdit?: (workspace: DraftWorkspace) => void;
};
