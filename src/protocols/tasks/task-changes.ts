import { findCheckboxes, matchCheckbox } from '../../platform/markdown/checkboxes.ts';
import { parseWithNestedFences } from '../../platform/markdown/nested-fences.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { childrenOf, TASKS_FILE } from './tiny-tasks.ts';

/** The text of the task file on both sides of a change. `undefined` stands for no file. */
export type TaskChange = { readonly before?: string; readonly after?: string };

/** What a change does that is for a person to do, and what the agent should do instead. */
export type Overstep = { readonly reason: string; readonly remedy: string };

type Task = { readonly text: string; readonly depth: number; readonly isDone: boolean };

/** A task is known by its first line, so that a note below it is no change to it. */
function tasksIn(text = ''): Task[] {
  const document = parseWithNestedFences(text);
  return findCheckboxes(document).map(({ start, depth, isDone }) => ({
    text: matchCheckbox(document.lines[start] ?? '')?.text.replace(/\s+/g, ' ') ?? '',
    depth,
    isDone,
  }));
}

/** A finished task may get a remark after its text. */
function isSameTask(old: Task | undefined, now: Task | undefined): boolean {
  if (!old || !now || old.depth !== now.depth) return false;
  return now.isDone ? now.text.startsWith(old.text) : now.text === old.text;
}

const quoted = (task: Task | undefined): string => `"${shorten(maskSecrets(task?.text ?? ''), 80)}"`;

const forTheUser = (deed: string): Overstep => ({
  reason: `Only the user may ${deed}.`,
  remedy: `Ask the user to edit ${TASKS_FILE}. You may tick a task once it is done.`,
});

/** Under task authority the agent ticks tasks, from the innermost outwards, and leaves the list as it is. */
export function findOverstep({ before, after }: TaskChange): Overstep | undefined {
  if (before !== undefined && after === undefined) return forTheUser('remove the task file');
  const [old, now] = [tasksIn(before), tasksIn(after)];
  const differs = (_: Task, index: number): boolean => !isSameTask(old[index], now[index]);
  if (now.length > old.length) return forTheUser(`add a task, such as ${quoted(now.find(differs))}`);
  const changed = old.find(differs);
  if (changed) return forTheUser(`${now.length < old.length ? 'remove' : 'reword or move'} ${quoted(changed)}`);
  const reopened = old.find((task, index) => task.isDone && !now[index]?.isDone);
  if (reopened) return forTheUser(`reopen ${quoted(reopened)}`);
  for (const [index, task] of now.entries()) {
    const open = task.isDone && !old[index]?.isDone && childrenOf(now, index).find(({ isDone }) => !isDone);
    if (open) return { reason: `${quoted(task)} has open subtasks.`, remedy: `Finish and tick ${quoted(open)} first.` };
  }
  return undefined;
}

export function changesOnlyBoxes({ before, after }: TaskChange): boolean {
  const blank = (text: string): string => text.replace(/\[[ xX]\]/g, '[ ]').trimEnd();
  return before !== undefined && after !== undefined && blank(before) === blank(after);
}
