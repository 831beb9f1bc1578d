import type { Workspace } from '../../core/workspace/workspace.ts';
import { isRunByAgent } from '../../platform/claude/agent.ts';
import { readGate } from '../gate/policy.ts';
import { readTasks, TASKS_FILE } from '../tasks/tiny-tasks.ts';

export type TaskLimits = {
  /** The paths that the repair may not touch. */
  readonly forbidden: readonly string[];
  /** Why no repair may start. */
  readonly objection?: string;
};

/** A repair edits for the agent, so under task authority it needs an open task and may not write one. */
export function taskLimitsOf(workspace: Workspace): TaskLimits {
  if (!isRunByAgent(workspace.host) || !readGate(workspace)?.policy?.checks.includes('tasks')) return { forbidden: [] };
  const tasks = readTasks(workspace);
  const objection = tasks && !tasks.next ? `${TASKS_FILE} has no open task (TASKS_REQUIRED)` : undefined;
  return { forbidden: [`./${TASKS_FILE}`], objection };
}
