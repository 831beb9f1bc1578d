import { builtInTemplate } from '../../core/workspace/templates.ts';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { findStep, writeBox } from '../../features/plans/check-step.ts';
import type { Plan } from '../../features/plans/read-plans.ts';
import { WsError } from '../../platform/errors.ts';
import { nameSome } from '../../platform/text/phrases.ts';
import { childrenOf, INERT_MESSAGE, readTasks, TASKS_FILE, tasksPath } from './tiny-tasks.ts';

export const initTasks: Edit = (workspace) => {
  const path = tasksPath(workspace.root);
  if (workspace.files.info(path)) throw new WsError('exists', `${TASKS_FILE} exists already, and was left alone`);
  workspace.files.write(path, builtInTemplate(workspace, TASKS_FILE));
  return { description: `Created ${TASKS_FILE}`, notes: ['It has no tasks. Add the first ones yourself.'] };
};

export function requireTasks(workspace: Workspace): Plan {
  const tasks = readTasks(workspace);
  if (tasks) return tasks;
  throw new WsError('not-found', `There is no ${TASKS_FILE}`, 'Make one with: claude-ws tasks init');
}

export function describeNext({ next, total }: Plan): string {
  return next?.text ?? (total === 0 ? INERT_MESSAGE : 'Every task is done.');
}

/** Checks the named task, or else the next one. */
export function checkTask(name: string | undefined, isDone = true): Edit {
  return (workspace) => {
    const tasks = requireTasks(workspace);
    const box = name === undefined ? tasks.next : findStep(tasks, name);
    if (!box) throw new WsError('refused', describeNext(tasks));
    if (box.isDone === isDone) return { description: `"${box.text}" is ${isDone ? 'checked' : 'open'} already` };
    const index = tasks.boxes().indexOf(box);
    const open = childrenOf(tasks.boxes(), index).filter((child) => !child.isDone);
    if (isDone && open.length > 0) {
      const names = nameSome(open, 5, ({ text }) => text, '; ');
      throw new WsError('refused', `"${box.text}" has open subtasks: ${names}`, 'Check those first.');
    }
    // A task cannot be done while a subtask is open, so opening a subtask opens its parents too.
    const parents = tasks
      .boxes()
      .filter((_, other) => !isDone && other < index && childrenOf(tasks.boxes(), other).includes(box));
    for (const each of [box, ...parents]) writeBox(workspace, each, isDone);
    const after = requireTasks(workspace);
    const description = `${isDone ? 'Checked' : 'Unchecked'} "${box.text}" (${after.done}/${after.total} tasks)`;
    return { description, notes: [after.next ? `Next: ${after.next.text}` : describeNext(after)] };
  };
}
