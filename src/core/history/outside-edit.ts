import { sameBytes } from '../../platform/changes/change.ts';
import { withLock } from '../../platform/changes/lock.ts';
import { replaceFile } from '../../platform/changes/replace-file.ts';
import { userFolder } from '../../platform/host.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { journalOf, planEdit } from './commit.ts';
import type { FileRule } from './file-rule.ts';

const LOCK_WAIT_MS = 10_000;

/** Journals what an editor did to a file, so that it can be undone. Returns the entry's id, if anything changed. */
export async function recordOutsideEdit(
  workspace: Workspace,
  rules: readonly FileRule[],
  path: string,
  before: Buffer | null,
  description: string,
): Promise<number | undefined> {
  const current = (): Buffer | null => workspace.disk.readBytes(path) ?? null;
  if (sameBytes(before, current())) return undefined;
  return withLock(userFolder(workspace.host, 'state'), LOCK_WAIT_MS, async () => {
    const rule = rules.find(({ appliesTo }) => appliesTo(workspace, path));
    const followUp = await planEdit(workspace, (draft) => {
      draft.problems.attempt(() => rule?.afterEdit?.(draft));
      return { description };
    });
    for (const edit of followUp.change.edits) replaceFile(edit);
    const journal = journalOf(workspace);
    const change = { edits: [{ path, before, after: current() }], newFolders: [], oldFolders: [] };
    const { id } = journal.begin(change, { description, kind: 'change' }, workspace.host.now());
    journal.finish(id);
    return id;
  });
}
