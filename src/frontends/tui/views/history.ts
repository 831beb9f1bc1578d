import { diffOfEntry, type HistoryItem, readHistory } from '../../../features/history/history.ts';
import type { Workspace } from '../../../features/workspace/workspace.ts';
import { formatMinute, formatShortAgo } from '../../../platform/text/dates.ts';
import { undoChange } from '../../file-rules.ts';
import type { Item, View } from '../model.ts';
import { diffLines } from '../text/documents.ts';
import { line, span } from '../text/line.ts';
import { changePreview } from './common.ts';

export const historyView: View = {
  name: 'History',
  empty: 'No changes yet. Each change that claude-ws makes is listed here with its diff, and can be undone.',
  rows: ({ workspace }) => readHistory(workspace).map((change) => historyItem(workspace, change)),
};

function historyItem(workspace: Workspace, { id, at, kind, description, undone }: HistoryItem): Item {
  return {
    id: String(id),
    text: `${id} ${description}`,
    label: () => [span(`${id} `, 'dim'), undone ? span(`(undone) ${description}`, 'dim') : span(description)],
    detail: () => line(formatShortAgo(Date.parse(at), workspace.now), 'dim'),
    preview: {
      title: `Change ${id}, ${formatMinute(new Date(at))}${kind === 'automatic' ? ', automatic' : ''}`,
      lines: () => [line(description), []],
      later: async () => diffLines(diffOfEntry(workspace, id)),
    },
    actions: () => [
      {
        label: 'Undo this change',
        slot: 'remove',
        verb: 'undo this',
        disabled: undone && 'This change is undone already. To make it again, undo its undo.',
        preview: changePreview(workspace, undoChange(id)),
        run: (ui) => ui.commitIfConfirmed(`Undo change ${id}: ${description}?`, undoChange(id)),
      },
    ],
  };
}
