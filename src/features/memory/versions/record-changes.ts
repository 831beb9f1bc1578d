import { journalOf } from '../../../core/history/commit.ts';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import type { FileEdit } from '../../../platform/changes/change.ts';
import { withLock } from '../../../platform/changes/lock.ts';
import { Problems } from '../../../platform/files/files.ts';
import { fileSignature, relativePosix } from '../../../platform/files/paths.ts';
import { userFolder } from '../../../platform/host.ts';
import { fileWord, listSome, plural } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { changedSince, readLastSeen, writeLastSeen } from './last-seen.ts';
import { countLines, isLargeShare, noteLines, stillInMemory, textOf } from './lost-lines.ts';
import { findVersion, keepVersion, logChange, type MemoryChange, pruneVersions, readChanges } from './version-store.ts';

type OwnEdit = FileEdit & { readonly at: string; readonly by: string };
type Step = Pick<MemoryChange, 'at' | 'by'> & { readonly bytes: Buffer | null };

const MAX_TOLD = 5;

/**
 * Keeps a version of each memory file that has changed. With `tellLosses`, returns what the user has not been told yet.
 * It holds the writers' lock, so that it never sees one of our own changes half made.
 */
export function recordMemoryChanges(workspace: Workspace, lockWaitMs: number, tellLosses = false): Promise<string[]> {
  return withLock(userFolder(workspace.host, 'state'), lockWaitMs, async () => {
    keepChangedFiles(workspace);
    const notices = tellLosses ? takeLossNotices(workspace) : [];
    pruneVersions(workspace);
    return notices;
  });
}

function keepChangedFiles(workspace: Workspace): void {
  const { disk, problems, host } = workspace;
  const seen = readLastSeen(workspace);
  const paths = changedSince(workspace, seen);
  if (paths.length === 0) return;
  const now = host.now();
  const files = new Map(Object.entries(seen.files));
  const ownEdits = seen.at > 0 ? ownEditsSince(workspace, seen.at, paths) : [];
  let lastId = Math.max(seen.lastId, readChanges(workspace).at(-1)?.id ?? 0);
  let isKept: ((line: string) => boolean) | undefined;

  for (const path of paths) {
    // Taken before the read, so that a write between the two is noticed next time.
    const signature = fileSignature(path);
    const current = problems.attempt(() => disk.readBytes(path) ?? null);
    if (current === undefined) continue;
    // The journal has what we found and what we left, so other people's changes between ours are seen one by one.
    const steps = ownEdits
      .filter((edit) => edit.path === path)
      .flatMap(({ before, after, at, by }): Step[] => [
        { bytes: before, at },
        { bytes: after, at, by },
      ]);
    const changedAt = Math.min(disk.info(path)?.modifiedAt ?? Infinity, now.getTime());
    let before = files.get(path)?.hash ?? null;
    for (const { bytes, ...origin } of [
      ...steps,
      { bytes: current, at: new Date(Math.max(changedAt, seen.at)).toISOString() },
    ]) {
      const after = bytes && keepVersion(workspace, bytes);
      if (after !== before && seen.at > 0) {
        const [old, text] = [textOf(workspace, findVersion(workspace, before), path), textOf(workspace, bytes, path)];
        const counts = countLines(old, text);
        const lines = 'by' in origin || counts.removed === 0 ? [] : noteLines(old);
        if (lines.length > 0) isKept ??= stillInMemory(workspace);
        const remaining = new Set(noteLines(text));
        const isLoss = isLargeShare(
          lines.filter((line) => !remaining.has(line) && !isKept?.(line)).length,
          lines.length,
        );
        logChange(workspace, { id: ++lastId, path, before, after, ...counts, ...origin, ...(isLoss && { isLoss }) });
      }
      before = after;
    }
    if (before) files.set(path, { signature, hash: before });
    else files.delete(path);
  }
  writeLastSeen(workspace, { ...seen, at: now.getTime(), files: Object.fromEntries(files), lastId });
}

/** Oldest first. */
function ownEditsSince(workspace: Workspace, time: number, paths: readonly string[]): OwnEdit[] {
  const journal = journalOf(workspace);
  const edits: OwnEdit[] = [];
  for (const id of journal.ids('json').toReversed()) {
    const entry = journal.entry(id);
    if (entry && Date.parse(entry.at) < time) break;
    if (!entry?.edits.some(({ path }) => paths.includes(path))) continue;
    const change = new Problems().attempt(() => journal.changeOf(entry));
    edits.unshift(...(change?.edits ?? []).map((edit) => ({ ...edit, at: entry.at, by: entry.description })));
  }
  return edits;
}

/** Looks at all changes since the user was last told, since a file can also lose a third in many small steps. */
function takeLossNotices(workspace: Workspace): string[] {
  const seen = readLastSeen(workspace);
  if (seen.toldId >= seen.lastId) return [];
  const untold = readChanges(workspace).filter(({ id, by, removed }) => id > seen.toldId && !by && removed > 0);
  const isKept = untold.length > 0 ? stillInMemory(workspace) : () => true;
  const losses = [...new Set(untold.map(({ path }) => path))].flatMap((path) => {
    const linesOf = (hash: string | null): string[] => noteLines(textOf(workspace, findVersion(workspace, hash), path));
    const changes = untold.filter((change) => change.path === path);
    const gone = new Set(
      changes.flatMap(({ before, after }) => {
        const remaining = new Set(linesOf(after));
        return linesOf(before).filter((line) => !remaining.has(line) && !isKept(line));
      }),
    );
    for (const change of changes) {
      const lines = linesOf(change.before);
      const count = lines.filter((line) => gone.has(line)).length;
      if (!isLargeShare(count, lines.length)) continue;
      logChange(workspace, { ...change, isLoss: true, toldAt: workspace.now.toISOString() });
      const file = relativePosix(workspace.memoryFolder, path);
      // Without an id, a restore goes back only to before the last loss.
      const isInSteps = changes.some(({ id, isLoss }) => isLoss && id > change.id);
      const command = `claude-ws memory restore ${fileWord(file)}${isInSteps ? ` --change ${change.id}` : ''}`;
      const share = `${count} of its ${plural(lines.length, 'line')}`;
      return [{ file, isDeleted: !seen.files[path], isInSteps, share, command }];
    }
    return [];
  });
  writeLastSeen(workspace, { ...seen, toldId: seen.lastId });

  const deleted = losses.filter(({ isDeleted }) => isDeleted).map(({ file }) => file);
  const singles = losses.filter(({ isDeleted, isInSteps }) => !isDeleted || isInSteps || deleted.length === 1);
  return [
    deleted.length > 1 &&
      `⚠ ${deleted.length} memory files were deleted: ${listSome(deleted, MAX_TOLD)}. To bring them back: claude-ws memory restore --all`,
    ...singles
      .slice(0, MAX_TOLD)
      .map(
        ({ file, isDeleted, share, command }) =>
          `⚠ The memory file ${file} ${isDeleted ? 'was deleted' : `lost ${share}`}. To bring that back: ${command}`,
      ),
    singles.length > MAX_TOLD && `⚠ So did ${singles.length - MAX_TOLD} more. See: claude-ws memory changes`,
  ].flatMap((line) => (line ? [oneLine(line)] : []));
}
