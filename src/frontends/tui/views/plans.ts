import { adoptablePlans, adoptPlan } from '../../../features/plans/adopt-plan.ts';
import { cancelPlan, completePlan } from '../../../features/plans/archive-plan.ts';
import { checkStep, numberedBoxes } from '../../../features/plans/check-step.ts';
import { findPlan } from '../../../features/plans/find-plan.ts';
import { newPlan } from '../../../features/plans/new-plan.ts';
import { type Plan, type PlanBox, readPlans } from '../../../features/plans/read-plans.ts';
import { checkTask, requireTasks } from '../../../features/tasks/edit-tasks.ts';
import { tasksPath } from '../../../features/tasks/tiny-tasks.ts';
import type { Edit, Workspace } from '../../../features/workspace/workspace.ts';
import { WsError } from '../../../platform/errors.ts';
import { plural } from '../../../platform/text/phrases.ts';
import type { Action, Item, Preview, Row, View } from '../model.ts';
import type { Snapshot } from '../snapshot.ts';
import { progress } from '../text/bars.ts';
import { fileLines } from '../text/documents.ts';
import { line, span } from '../text/line.ts';
import type { Ui } from '../ui.ts';
import { changePreview, editAction, entriesOf, outsideProject } from './common.ts';

export const plansView: View = {
  name: 'Plans',
  empty: 'No plans yet. A plan is a goal with steps to tick, kept in .claude/plans/. Press n to make one.',
  rows: ({ workspace, plans, tasks }) => [
    ...(tasks ? activeRows(workspace, tasks) : []),
    ...plans.flatMap((plan) => activeRows(workspace, plan)),
    ...archivedRows(workspace, 'completed', 'Completed'),
    ...archivedRows(workspace, 'canceled', 'Canceled'),
  ],
  actions: (snapshot) => [
    newPlanAction(snapshot),
    { label: 'Adopt from plan mode', disabled: outsideProject(snapshot.workspace), run: chooseToAdopt },
  ],
};

export function newPlanAction({ workspace }: Snapshot): Action {
  const fields = [
    { name: 'title', label: 'Title', isRequired: true },
    { name: 'goal', label: 'Goal', kind: 'text' },
    { name: 'steps', label: 'Steps', kind: 'list', hint: 'One a line' },
    { name: 'criteria', label: 'Completion criteria', kind: 'list', hint: 'One a line' },
  ] as const;
  return {
    label: 'New plan',
    slot: 'new',
    disabled: outsideProject(workspace),
    run: (ui) =>
      ui.form('New plan', fields, async ({ title, goal, steps, criteria }) => {
        const { path } = await ui.commit(
          newPlan({ title, goal, steps: entriesOf(steps), criteria: entriesOf(criteria) }),
        );
        ui.goTo(plansView.name, path);
      }),
  };
}

function chooseToAdopt(ui: Ui): void {
  const { workspace } = ui;
  const actions = adoptablePlans(workspace).map(
    (plan): Action => ({
      label: plan.title,
      preview: planPreview(workspace, plan),
      run: async () => ui.goTo(plansView.name, (await ui.commit(adoptPlan(plan.path))).path),
    }),
  );
  if (actions.length > 0) ui.menu('Adopt from plan mode', actions);
  else ui.say('Plan mode has left no plan for this project.', 'hint');
}

function planPreview(workspace: Workspace, { file, documents }: Plan): Preview {
  return { title: file, lines: () => documents.flatMap((path) => fileLines(workspace, path)) };
}

function activeRows(workspace: Workspace, plan: Plan): Item[] {
  const preview = planPreview(workspace, plan);
  const boxes = numberedBoxes(plan);
  const next = plan.next ?? boxes.find(({ isDone }) => !isDone);
  const head: Item = {
    id: plan.path,
    text: `${plan.title} ${plan.file}`,
    label: () => line(plan.title, 'bold'),
    detail: () => progress(plan, 6),
    preview,
    actions: () => [
      {
        label: 'Tick the next step',
        slot: 'select',
        verb: 'tick next',
        disabled: !next && 'This plan has no open step.',
        run: (ui) => next && ui.commit(tick(plan, next)),
      },
      ...closingActions(workspace, plan),
      editAction(plan.documents[0] ?? plan.path),
    ],
  };
  const repeats = new Map<string, number>();
  const steps = boxes.map((box): Item => {
    repeats.set(box.text, (repeats.get(box.text) ?? 0) + 1);
    return {
      id: `${plan.path}#${box.text}#${repeats.get(box.text)}`,
      text: `${head.text} ${box.text}`,
      label: () => [
        span(`${'  '.repeat(Math.min(3, box.depth))} [${box.isDone ? 'x' : ' '}] `, box.isDone ? 'green' : 'dim'),
        box.isDone ? span(box.text, 'dim') : span(box.text),
      ],
      detail: () => (box.role === 'criterion' ? line('criterion', 'dim') : []),
      preview,
      actions: () => [
        {
          label: box.isDone ? 'Untick' : 'Tick',
          slot: 'select',
          verb: box.isDone ? 'untick' : 'tick',
          run: (ui) => ui.commit(tick(plan, box)),
        },
        ...closingActions(workspace, plan),
        editAction(box.path, box.start),
      ],
    };
  });
  return [head, ...steps];
}

/** Claude may have edited the plan since it was drawn, and a number would then mean another step. */
function tick(plan: Plan, box: PlanBox): Edit {
  const index = numberedBoxes(plan).indexOf(box);
  return (workspace) => {
    const isTasks = plan.path === tasksPath(workspace.root);
    if (numberedBoxes(isTasks ? requireTasks(workspace) : findPlan(workspace, plan.file))[index]?.text !== box.text) {
      throw new WsError('refused', `${plan.file} has just changed`, 'Look at it, and try again.');
    }
    const number = String(index + 1);
    return (isTasks ? checkTask(number, !box.isDone) : checkStep(plan.file, number, !box.isDone))(workspace);
  };
}

function closingActions(workspace: Workspace, { file, path, title, boxes }: Plan): Action[] {
  if (path === tasksPath(workspace.root)) return [];
  const open = boxes().filter(({ isDone }) => !isDone).length;
  const complete = async (ui: Ui): Promise<void> => {
    if (open > 0 && !(await ui.confirm(`"${title}" has ${plural(open, 'open box', 'open boxes')}. Complete it?`)))
      return;
    const field = { name: 'learnings', label: 'Learnings', kind: 'text', hint: 'Empty: the dates and steps' } as const;
    await ui.form(`Complete ${title}`, [field], (words) => ui.commit(completePlan(file, { ...words, force: true })));
  };
  const cancel = async (ui: Ui): Promise<void> => {
    if (!(await ui.confirm(`Cancel the plan "${title}"?`))) return;
    await ui.form(`Cancel ${title}`, [{ name: 'reason', label: 'Reason' }], ({ reason }) =>
      ui.commit(cancelPlan(file, reason)),
    );
  };
  return [
    {
      label: 'Complete, with learnings',
      preview: changePreview(workspace, completePlan(file, { force: true })),
      run: complete,
    },
    {
      label: 'Cancel, with a reason',
      slot: 'remove',
      verb: 'cancel',
      preview: changePreview(workspace, cancelPlan(file, '')),
      run: cancel,
    },
  ];
}

function archivedRows(workspace: Workspace, place: 'completed' | 'canceled', divider: string): Row[] {
  const items = readPlans(workspace, place).map(
    (plan): Item => ({
      id: plan.path,
      text: `${plan.title} ${plan.file} ${place}`,
      label: () => line(plan.title, 'dim'),
      preview: planPreview(workspace, plan),
      actions: () => [editAction(plan.documents[0] ?? plan.path)],
    }),
  );
  return items.length > 0 ? [{ divider }, ...items.reverse()] : [];
}
