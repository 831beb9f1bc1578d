import type { DraftWorkspace, Edit } from '../../../core/workspace/workspace.ts';
import { mergeEdits } from '../../../platform/changes/merge.ts';
import { WsError } from '../../../platform/errors.ts';
import { relativePosix } from '../../../platform/files/paths.ts';
import { insertBlock, joinLines, splitLines } from '../../../platform/markdown/lines.ts';
import { formatMinute } from '../../../platform/text/dates.ts';
import { fileWord, listSome, plural } from '../../../platform/text/phrases.ts';
import { withoutFooterCount } from '../footer.ts';
import { requireMemory, writeMemory } from '../write-memory.ts';
import { readLastSeen } from './last-seen.ts';
import { listChanges } from './list-changes.ts';
import { noteLines, textOf } from './lost-lines.ts';
import { findVersion, type MemoryChange, requireVersion } from './version-store.ts';

/** Brings back the version before the file's last loss, or before the change with this id. Later additions stay. */
export function restoreMemoryFile(name: string, id?: number): Edit {
  return (workspace) => {
    const changes = listChanges(workspace, name);
    const change = id === undefined ? lastLoss(workspace, changes) : changes.find((one) => one.id === id);
    const file = relativePosix(workspace.memoryFolder, changes[0]?.path ?? name);
    if (!change) {
      const message = id === undefined ? `${file} has lost nothing that is on record` : `${file} has no change ${id}`;
      throw new WsError('not-found', message, `See: claude-ws memory changes ${fileWord(file)}`);
    }
    const isMerged = restore(workspace, change);
    const earlier = lastLoss(
      workspace,
      changes.filter((one) => one.isLoss && one.id < change.id),
    );
    return {
      description: `Restored ${file} as it was before ${formatMinute(new Date(change.at))}`,
      notes: [
        ...(isMerged ? ['What was added to it afterwards is kept.'] : []),
        ...(earlier
          ? [
              `It lost lines before that too. To bring them back: claude-ws memory restore ${fileWord(file)} --change ${earlier.id}`,
            ]
          : []),
      ],
    };
  };
}

/** A file that was renamed, or removed through claude-ws, was meant to go. */
export const restoreDeletedFiles: Edit = (workspace) => {
  const { files, memoryFolder } = workspace;
  const latest = new Map(
    listChanges(workspace)
      .toReversed()
      .map((change) => [change.path, change]),
  );
  const present = new Set<string | null>(Object.values(readLastSeen(workspace).files).map(({ hash }) => hash));
  const arrivals = new Set([...latest.values()].filter(({ before }) => before === null).map(({ after }) => after));
  const isRenamed = ({ before }: MemoryChange): boolean => present.has(before) && arrivals.has(before);
  const deleted = [...latest.values()].filter(
    (one) => !one.after && !one.by && !isRenamed(one) && !files.exists(one.path),
  );
  const restored = deleted.filter(
    (change) => workspace.problems.attempt(() => restore(workspace, change)) !== undefined,
  );
  if (restored.length === 0) return { description: 'No deleted memory file is on record' };
  const names = restored.map(({ path }) => relativePosix(memoryFolder, path));
  return { description: `Restored ${plural(names.length, 'deleted memory file')}: ${listSome(names, 10)}` };
};

/** The newest loss whose lines are still missing. Failing that, the newest change that removed any such line. */
function lastLoss(workspace: DraftWorkspace, changes: readonly MemoryChange[]): MemoryChange | undefined {
  const path = changes[0]?.path;
  if (!path) return undefined;
  const current = workspace.files.readBytes(path);
  const present = new Set(noteLines(textOf(workspace, current, path)));
  const isUnmended = ({ before, removed }: MemoryChange): boolean =>
    before !== null &&
    (!current ||
      (removed > 0 &&
        noteLines(textOf(workspace, findVersion(workspace, before), path)).some((line) => !present.has(line))));
  // Our own changes are taken back with `undo`, which knows what else belongs to them.
  const outside = changes.filter(({ by }) => !by);
  return (
    outside.find((change) => change.isLoss && isUnmended(change)) ??
    outside.find(isUnmended) ??
    (current ? undefined : changes.find(isUnmended))
  );
}

/** Returns whether later additions were kept. */
function restore(workspace: DraftWorkspace, change: MemoryChange): boolean {
  const { files, memoryPath } = workspace;
  const { path } = change;
  const [bytes, currentBytes] = [requireVersion(workspace, change), files.readBytes(path)];
  const [old = '', after = '', current = ''] = [bytes, findVersion(workspace, change.after), currentBytes].map(
    (version) => textOf(workspace, version, path),
  );
  const known = new Set([...splitLines(old), ...splitLines(after)].map(withoutFooterCount));
  const additions = splitLines(current).filter((line) => line.trim() && !known.has(withoutFooterCount(line)));
  files.writeBytes(path, bytes);
  if (additions.length === 0) return false;

  const merged = mergeEdits(withoutFooterCount(after), withoutFooterCount(current), withoutFooterCount(old));
  const mergedLines = new Set(noteLines(merged ?? ''));
  const oldLines = splitLines(old);
  const isWhole = merged !== undefined && noteLines(old).every((line) => mergedLines.has(line));
  files.write(path, isWhole ? merged : joinLines(insertBlock(oldLines, oldLines.length, additions)));
  if (path === memoryPath) writeMemory(workspace, requireMemory(workspace).lines);
  return true;
}
