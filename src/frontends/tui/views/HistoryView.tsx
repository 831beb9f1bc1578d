import type { ReactNode } from 'react';
import { diffOfEntry, type HistoryItem, readHistory } from '../../../core/history/history.ts';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { formatMinute, formatShortAgo } from '../../../platform/text/dates.ts';
import { undoChange } from '../../file-rules.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { diffLines, line } from '../text/lines.ts';
import type { Item, Row } from '../types.ts';
import { changePreview } from './shared.ts';

const EMPTY = 'No changes yet. Each change that claude-ws makes is listed here with its diff, and can be undone.';

export function HistoryView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={historyRows} empty={EMPTY} />;
}

function historyRows({ workspace }: Snapshot): Row[] {
  return readHistory(workspace).map((change) => historyItem(workspace, change));
}

function historyItem(workspace: Workspace, { id, at, kind, description, undone }: HistoryItem): Item {
  return {
    id: String(id),
    text: `${id} ${description}`,
    label: <Text dimColor={undone}>{`${id} ${undone ? '(undone) ' : ''}${description}`}</Text>,
    detail: <Text dimColor>{formatShortAgo(Date.parse(at), workspace.now)}</Text>,
    preview: {
      title: `Change ${id}, ${formatMinute(new Date(at))}${kind === 'automatic' ? ', automatic' : ''}`,
      lines: () => [line(description), line('')],
      loadMore: async () => diffLines(diffOfEntry(workspace, id)),
    },
    actions: () => [
      {
        label: 'Undo this change',
        shortcut: 'remove',
        verb: 'undo this',
        disabled: undone && 'This change is undone already. To make it again, undo its undo.',
        preview: changePreview(workspace, undoChange(id)),
        run: (ui) => ui.commitIfConfirmed(`Undo change ${id}: ${description}?`, undoChange(id)),
      },
    ],
  };
}
