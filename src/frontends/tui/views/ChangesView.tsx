import { type ReactNode, useCallback } from 'react';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { changedSince, readLastSeen } from '../../../features/memory/versions/last-seen.ts';
import { diffOfMemoryChange, listChanges, summarizeChange } from '../../../features/memory/versions/list-changes.ts';
import { recordMemoryChanges } from '../../../features/memory/versions/record-changes.ts';
import { restoreDeletedFiles, restoreMemoryFile } from '../../../features/memory/versions/restore.ts';
import type { MemoryChange } from '../../../features/memory/versions/version-store.ts';
import { formatMinute, formatShortAgo } from '../../../platform/text/dates.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import { emptyText, useSlowRead } from '../hooks/use-slow-read.ts';
import type { Snapshot } from '../snapshot.ts';
import { diffLines, line } from '../text/lines.ts';
import type { Action, Item } from '../types.ts';
import { changeAction, changePreview, editAction } from './shared.ts';

const LOCK_WAIT_MS = 3000;
const EMPTY =
  'No change to memory is on record. Each one shows up here as a diff, whoever wrote it, and can be taken back.';

export function ChangesView(props: ViewProps): ReactNode {
  const changes = useSlowRead(props.isActive, readChanges);
  const { value } = changes;
  const rows = useCallback(
    ({ workspace }: Snapshot) => value?.map((change) => changeItem(workspace, change)) ?? [],
    [value],
  );
  const actions = ({ workspace }: Snapshot): Action[] =>
    value?.some(({ after }) => !after)
      ? [changeAction(workspace, 'Restore every deleted file', restoreDeletedFiles)]
      : [];
  return <ListView {...props} rows={rows} actions={actions} empty={emptyText(changes, EMPTY)} />;
}

/** A session may have written since a hook last looked. */
async function readChanges({ workspace }: Snapshot): Promise<MemoryChange[]> {
  if (changedSince(workspace, readLastSeen(workspace)).length > 0) await recordMemoryChanges(workspace, LOCK_WAIT_MS);
  return listChanges(workspace);
}

function changeItem(workspace: Workspace, change: MemoryChange): Item {
  const { id, file, at, added, removed, deleted, loss, by } = summarizeChange(workspace, change);
  const when = formatMinute(new Date(at));
  const restore = restoreMemoryFile(change.path, id);
  const author = line(by ? `By claude-ws: ${by}` : 'By Claude or by hand', { dimColor: true });
  const warning = line(`⚠ ${deleted ? 'The file was deleted' : 'A third or more was lost'}. r brings it back.`, {
    color: 'red',
  });
  return {
    id: String(id),
    text: `${file} ${by ?? ''} ${deleted ? 'deleted' : ''} ${loss ? 'loss' : ''}`,
    label: (
      <>
        <Text color="green">{(added > 0 ? `+${added}` : '').padStart(3)}</Text>
        <Text color="red">{(removed > 0 ? ` -${removed}` : '').padStart(4)} </Text>
        <Text color={loss ? 'red' : undefined}>{deleted ? `${file} (deleted)` : file}</Text>
      </>
    ),
    detail: <Text dimColor>{formatShortAgo(Date.parse(at), workspace.now)}</Text>,
    preview: {
      title: `${file}, ${when}`,
      lines: () => (loss ? [warning, author] : [author]),
      loadMore: async () => diffLines(diffOfMemoryChange(workspace, change)),
    },
    actions: () => [
      {
        label: 'Restore the version before this',
        shortcut: 'restore',
        disabled: change.before === null && 'This change made the file, so there is no version before it.',
        preview: changePreview(workspace, restore),
        run: (ui) => ui.commitIfConfirmed(`Restore ${file} as it was before ${when}?`, restore),
      },
      ...(workspace.files.exists(change.path) ? [editAction(change.path)] : []),
    ],
  };
}
