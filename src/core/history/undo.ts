import { dirname } from 'node:path';
import { type FileEdit, sameBytes } from '../../platform/changes/change.ts';
import { mergeEdits } from '../../platform/changes/merge.ts';
import { refuseAgent } from '../../platform/claude/agent.ts';
import { WsError } from '../../platform/errors.ts';
import { isLog } from '../../platform/files/paths.ts';
import { type DraftWorkspace, displayPath, type Edit, type Outcome } from '../workspace/workspace.ts';
import { journalOf } from './commit.ts';
import type { FileRule } from './file-rule.ts';
import { findEntry, type HistoryItem, readHistory } from './history.ts';

function lastUndoable(history: readonly HistoryItem[]): HistoryItem | undefined {
  return history.find(({ kind, undone }) => kind === 'change' && !undone);
}

/** Reverts the user's last change, or the one with this id. Undoing an undo makes the change again. */
export function revertChange(rules: readonly FileRule[], id?: number): Edit<Outcome & { readonly undoes: number }> {
  return (workspace) => {
    const history = readHistory(workspace);
    const target = id ?? lastUndoable(history)?.id;
    if (target === undefined) throw new WsError('not-found', 'There is nothing to undo');
    const journal = journalOf(workspace);
    const entry = findEntry(journal, target);
    if (history.find((item) => item.id === target)?.undone) {
      throw new WsError('refused', `Change ${target} is undone already`, 'To make it again, undo its undo.');
    }
    const change = journal.changeOf(entry);
    const ruleFor = ({ path }: FileEdit): FileRule | undefined => rules.find((rule) => rule.appliesTo(workspace, path));
    for (const edit of change.edits) {
      const subject = ruleFor(edit)?.userOnly?.(workspace, edit);
      if (subject) refuseAgent(workspace.host, `undo a change to ${subject}`);
    }
    for (const folder of change.oldFolders) workspace.files.makeFolder(folder);
    const merged = change.edits.filter((edit) => revert(workspace, edit, target, ruleFor(edit)) === 'merged');
    // A new log comes with a .gitattributes that tells git how to merge it. If the log stays, that must stay too.
    for (const { path, before, after } of change.edits) {
      if (
        !before &&
        after &&
        merged.some((log) => isLog(log.path) && dirname(log.path) === dirname(path)) &&
        !isLog(path)
      )
        workspace.files.writeBytes(path, after);
    }
    for (const folder of change.newFolders) workspace.files.removeFolder(folder);
    const [, verb, subject = entry.description] = /^(Undid|Redid): (.*)/.exec(entry.description) ?? [];
    return {
      description: `${entry.kind === 'undo' && verb === 'Undid' ? 'Redid' : 'Undid'}: ${subject}`,
      notes: merged.map(({ path }) => `${displayPath(workspace, path)} was edited since; those edits are kept.`),
      undoes: target,
    };
  };
}

function revert(workspace: DraftWorkspace, edit: FileEdit, id: number, rule?: FileRule): 'exact' | 'merged' {
  const { files } = workspace;
  const { path, before, after, traits } = edit;
  const current = files.readBytes(path);
  const hasGrown = isLog(path) && !before && !sameBytes(current, after);
  if (current && (edit.offset !== undefined || hasGrown)) return revertTail(workspace, edit, current);
  if (sameBytes(current, before)) return 'exact';
  if (sameBytes(current, after)) {
    if (before) files.writeBytes(path, before, traits);
    else files.remove(path);
    return 'exact';
  }

  const refuse = (reason: string): WsError => {
    const hint = `Nothing was changed. "claude-ws history ${id}" shows the old text.`;
    return new WsError('refused', `Cannot undo change ${id}: ${displayPath(workspace, path)} ${reason}`, hint);
  };
  if (!current) throw refuse('has been removed since');
  if (!after) throw refuse('exists again, with other content');
  const textOf = (bytes: Buffer | null): string => (bytes ? files.decode(bytes, path).text : '');
  if (!before && !rule?.mergesNewFile) throw refuse('has been edited since, and undoing would delete it');
  const versions = { before: textOf(before), after: textOf(after), current: textOf(current) };
  const text = rule?.merge ? rule.merge(versions, path) : mergeEdits(versions.after, versions.current, versions.before);
  if (text === undefined) throw refuse('has been edited since, in the same lines');
  files.write(path, text);
  rule?.afterEdit?.(workspace);
  return 'merged';
}

/** Each line of a log is independent, so the added lines are removed by their content, wherever they now are. */
function revertTail(
  { files }: DraftWorkspace,
  { path, before, after, offset = 0 }: FileEdit,
  current: Buffer,
): 'exact' | 'merged' {
  if (before && current.length >= offset && sameBytes(current.subarray(offset), after)) {
    files.writeBytes(path, Buffer.concat([current.subarray(0, offset), before]));
    return 'exact';
  }
  const added = new Set(after?.toString('latin1').split('\n').filter(Boolean));
  const kept = current
    .toString('latin1')
    .split('\n')
    .filter((line) => !added.has(line.trimEnd()));
  files.writeBytes(path, Buffer.from(kept.join('\n'), 'latin1'));
  files.append(path, before?.toString().split('\n').filter(Boolean) ?? []);
  return 'merged';
}
