// The first line of a prompt that `claude-ws continue` gives Claude. It comes back in that session's transcript, where
// it must stand for the task that it names. The rest of the prompt is quoted, and is not the person's words.
import { shorten } from '../../text/phrases.ts';
import { oneLine } from '../../text/printable.ts';

const OPENING =
  /^\s*Continue (?:(?:the work in this handoff|from the checkpoint "[^"]*")\. It is about “([^”]+)”|the plan "(.{1,200}?)" in )/;

const about = (task: string): string => `It is about “${shorten(oneLine(task).replace(/[“”]/g, '"'), 200)}”.`;

export const handoffOpening = (task: string): string => `Continue the work in this handoff. ${about(task)}`;

export const checkpointOpening = (name: string, task: string): string =>
  `Continue from the checkpoint "${name}". ${about(task)}`;

export const planOpening = (title: string, path: string): string =>
  `Continue the plan "${shorten(title, 200)}" in ${path}.`;

/** The task, if the prompt starts with one of those lines. */
export function continuedTask(prompt: string): string | undefined {
  const [, task, planTitle] = OPENING.exec(prompt) ?? [];
  return task ?? planTitle;
}
