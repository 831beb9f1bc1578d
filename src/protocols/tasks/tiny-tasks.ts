import { join } from 'node:path';
import { fileEntry } from '../../features/plans/list-plans.ts';
import { type Plan, readPlan } from '../../features/plans/read-plans.ts';
import type { Files } from '../../platform/files/files.ts';

export const TASKS_FILE = 'tinyTasks.md';
export const INERT_MESSAGE = 'Task file exists but no tasks are defined. Please edit `tinyTasks.md` to proceed.';

export const tasksPath = (root: string): string => join(root, TASKS_FILE);

/** Reads tinyTasks.md as a plan. Every box is a step, and the next is the first open one with no open subtask. */
export function readTasks({ files, root }: { readonly files: Files; readonly root: string }): Plan | undefined {
  const path = tasksPath(root);
  if (!files.info(path)) return undefined;
  const plan = readPlan({ files }, fileEntry(path, 'tinytasks'));
  const boxes = plan.boxes().map((box) => ({ ...box, role: 'step' as const }));
  const done = boxes.filter(({ isDone }) => isDone).length;
  const goal = plan.title.replace(/^Tasks\s*[–—:-]+\s*/i, '');
  return {
    ...plan,
    title: boxes.length > 0 && goal === 'NOT STARTED' ? 'Tasks' : goal,
    declared: undefined,
    state: done === 0 ? 'not-started' : done === boxes.length ? 'complete' : 'in-progress',
    boxes: () => boxes,
    done,
    total: boxes.length,
    next: boxes.find((box, index) => !box.isDone && childrenOf(boxes, index).every(({ isDone }) => isDone)),
  };
}

export function childrenOf<Box extends { readonly depth: number }>(boxes: readonly Box[], index: number): Box[] {
  let end = index + 1;
  while ((boxes[end]?.depth ?? -1) > (boxes[index]?.depth ?? 0)) end++;
  return boxes.slice(index + 1, end);
}
