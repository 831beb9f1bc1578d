import { summarizePlan } from '../../../features/status/read-status.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { checkTask, describeNext, initTasks, requireTasks } from '../../../protocols/tasks/edit-tasks.ts';
import type { CommandGroup } from '../command.ts';

export const tasksCommands: CommandGroup = {
  name: 'tasks',
  summary: 'The task list in tinyTasks.md',
  commands: [
    {
      usage: 'tasks init',
      summary: 'Create the file, with no task in it',
      example: 'tasks init',
      run: async (invocation) => void (await invocation.apply(initTasks)),
    },
    {
      usage: 'tasks list',
      summary: 'List the tasks with their numbers',
      example: 'tasks list',
      isDefault: true,
      run(invocation) {
        const plan = requireTasks(invocation.workspace);
        const tasks = plan.boxes().map(({ text, isDone, depth }, index) => ({
          number: index + 1,
          text,
          done: isDone,
          depth,
        }));
        const lines = tasks.map(
          ({ number, text, done, depth }) =>
            `${String(number).padStart(3)} ${'  '.repeat(depth)}[${done ? 'x' : ' '}] ${oneLine(text)}`,
        );
        const head = oneLine(`${plan.title} (${plan.done}/${plan.total} tasks)`);
        invocation.show({ version: 1, ...summarizePlan(plan), tasks }, () =>
          [head, ...(lines.length > 0 ? lines : [describeNext(plan)])].join('\n'),
        );
      },
    },
    {
      usage: 'tasks next',
      summary: 'Print the first open subtask',
      example: 'tasks next',
      run(invocation) {
        const plan = requireTasks(invocation.workspace);
        invocation.show({ version: 1, ...summarizePlan(plan) }, () => oneLine(describeNext(plan)));
      },
    },
    {
      usage: 'tasks check [task...]',
      summary: 'Check a task, by number or part of its text; the next one by default',
      example: 'tasks check 3',
      options: [{ flags: '--uncheck', help: 'Open it again' }],
      async run(invocation, [name], { uncheck }: { uncheck?: boolean }) {
        await invocation.apply(checkTask(name, !uncheck));
      },
    },
  ],
};
