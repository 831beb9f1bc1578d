import { diffOfEntry, readHistory } from '../../../core/history/history.ts';
import { WsError } from '../../../platform/errors.ts';
import { formatMinute } from '../../../platform/text/dates.ts';
import { undoChange } from '../../file-rules.ts';
import { printJson } from '../../output.ts';
import type { CommandSpec } from '../command.ts';
import { table } from '../table.ts';

function changeId(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new WsError('usage', `"${text}" is not the number of a change`, 'Run "claude-ws history" to see them.');
}

export const undoCommand: CommandSpec = {
  usage: 'undo [id]',
  summary: 'Revert your last change, or the one with this number',
  example: 'undo',
  async run(invocation, [id]) {
    await invocation.apply(undoChange(id === undefined ? undefined : changeId(id)));
  },
};

export const historyCommand: CommandSpec = {
  usage: 'history [id]',
  summary: 'List the changes, newest first, or print the diff of one',
  example: 'history 12',
  run(invocation, [id]) {
    const { workspace, flags } = invocation;
    const history = readHistory(workspace);
    if (id === undefined) {
      const rows = history.map((item) => {
        const remark = item.undone ? ' (undone)' : item.kind === 'automatic' ? ' (automatic)' : '';
        return [String(item.id), formatMinute(new Date(item.at)), item.description + remark];
      });
      return invocation.show({ version: 1, history }, () => table(rows) || 'No changes yet.');
    }
    const diff = diffOfEntry(workspace, changeId(id));
    if (!flags.json) return invocation.printDiff(diff);
    printJson({ ...history.find((item) => item.id === changeId(id)), diff: diff.map(({ text }) => text).join('\n') });
  },
};
