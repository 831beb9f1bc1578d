import { dirname, sep } from 'node:path';
import { type Change, type FileEdit, sameBytes } from '../../platform/changes/change.ts';
import { mergeEdits } from '../../platform/changes/merge.ts';
import { refuseAgent } from '../../platform/claude/agent.ts';
import { isLog } from '../../platform/files/paths.ts';
import type { DraftWorkspace } from '../workspace/workspace.ts';
import type { FileRule } from './file-rule.ts';

/** A file that has moved on too far for a change to be taken out of it. */
export class Obstacle extends Error {
  constructor(
    readonly path: string,
    reason: string,
  ) {
    super(reason);
  }
}

/** Drafts the reverse of a change, and returns the files in which later edits were kept. Throws an `Obstacle`. */
export function revertEdits(workspace: DraftWorkspace, rules: readonly FileRule[], change: Change): string[] {
  const ruleFor = ({ path }: FileEdit): FileRule | undefined => rules.find((rule) => rule.appliesTo(workspace, path));
  for (const edit of change.edits) {
    const subject = ruleFor(edit)?.userOnly?.(workspace, edit);
    if (subject) refuseAgent(workspace.host, `undo a change to ${subject}`);
    const top = edit.path.lastIndexOf(`${sep}.claude${sep}`);
    if (edit.before && top > 0 && !workspace.files.exists(edit.path.slice(0, top)))
      throw new Obstacle(edit.path, 'was in a checkout that has been removed since');
  }
  for (const folder of change.oldFolders) workspace.files.makeFolder(folder);
  const merged = change.edits.filter((edit) => revert(workspace, edit, ruleFor(edit)) === 'merged');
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
  return merged.map(({ path }) => path);
}

function revert(workspace: DraftWorkspace, edit: FileEdit, rule?: FileRule): 'exact' | 'merged' {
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

  const refuse = (reason: string): Obstacle => new Obstacle(path, reason);
  if (!current) throw refuse('has been removed since');
  if (!after && !rule?.mergesNewFile) throw refuse('exists again, with other content');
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
