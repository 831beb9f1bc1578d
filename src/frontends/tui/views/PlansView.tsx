import type { ReactNode } from 'react';
import type { Edit, Workspace } from '../../../core/workspace/workspace.ts';
import { adoptablePlans, adoptPlan } from '../../../features/plans/adopt-plan.ts';
import { cancelPlan, completePlan } from '../../../features/plans/archive-plan.ts';
import { checkStep, numberedBoxes } from '../../../features/plans/check-step.ts';
import { findPlan } from '../../../features/plans/find-plan.ts';
import { OWN_LAYOUT, type PlanEntry } from '../../../features/plans/list-plans.ts';
import { newPlan } from '../../../features/plans/new-plan.ts';
import { type Plan, type PlanBox, readPlans } from '../../../features/plans/read-plans.ts';
import { WsError } from '../../../platform/errors.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { checkTask, requireTasks } from '../../../protocols/tasks/edit-tasks.ts';
import { tasksPath } from '../../../protocols/tasks/tiny-tasks.ts';
import { Progress } from '../components/bars.tsx';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { fileLines } from '../text/lines.ts';
import type { Action, Item, Preview, Row, Ui } from '../types.ts';
import { changePreview, editAction, entriesOf, LEARNINGS, outsideProject, REASON, underDivider } from './shared.ts';

const UNFOLDED_PLANS = 3;
const EMPTY = 'No plans yet. A plan is a goal with steps to tick, kept in .claude/plans/. Press n to make one.';

export function PlansView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={planRows} actions={planActions} empty={EMPTY} />;
}

function planRows({ workspace, plans, tasks, otherPlans: { live, resting } }: Snapshot): Row[] {
  return [
    ...(tasks ? activeRows(workspace, tasks) : []),
    ...plans.flatMap((plan) => activeRows(workspace, plan)),
    // A busy project has dozens of live plans, whose steps would bury each other.
    ...live.flatMap((plan, index) => activeRows(workspace, plan).slice(0, index < UNFOLDED_PLANS ? undefined : 1)),
    ...underDivider('Finished or older', resting.map((entry) => restingItem(workspace, entry, entry.name)).reverse()),
    ...archivedRows(workspace, 'completed', 'Completed'),
    ...archivedRows(workspace, 'canceled', 'Canceled'),
  ];
}

function planActions(snapshot: Snapshot): Action[] {
  const adopt = { label: 'Adopt from plan mode', disabled: outsideProject(snapshot.workspace), run: chooseToAdopt };
  return [newPlanAction(snapshot), adopt];
}

function Step({ box: { depth, isDone, text } }: { box: PlanBox }): ReactNode {
  return (
    <>
      {'  '.repeat(Math.min(3, depth))} {isDone ? <Text color="green">[x]</Text> : <Text dimColor>[ ]</Text>}
      <Text dimColor={isDone}> {text}</Text>
    </>
  );
}

export function newPlanAction({ workspace }: Snapshot): Action {
  const fields = [
    { name: 'title', label: 'Title', isRequired: true },
    { name: 'goal', label: 'Goal', kind: 'text' },
    { name: 'steps', label: 'Steps', kind: 'list', hint: 'One a line' },
    { name: 'criteria', label: 'Completion criteria', kind: 'list', hint: 'One a line' },
  ] as const;
  return {
    label: 'New plan',
    shortcut: 'new',
    disabled: outsideProject(workspace),
    run: (ui) =>
      ui.form('New plan', fields, async ({ title, goal, steps, criteria }) => {
        const edit = newPlan({ title, goal, steps: entriesOf(steps), criteria: entriesOf(criteria) });
        ui.goTo('Plans', (await ui.commit(edit)).path);
      }),
  };
}

function chooseToAdopt(ui: Ui): void {
  const workspace = ui.workspace();
  const actions = adoptablePlans(workspace).map(
    (plan): Action => ({
      label: plan.title,
      preview: planPreview(workspace, plan),
      run: async () => ui.goTo('Plans', (await ui.commit(adoptPlan(plan.path))).path),
    }),
  );
  if (actions.length > 0) ui.menu('Adopt from plan mode', actions);
  else ui.say('Plan mode has left no plan for this project.', 'hint');
}

function planPreview(workspace: Workspace, { name, documents }: PlanEntry): Preview {
  return { title: name, lines: () => documents.flatMap((path) => fileLines(workspace, path)) };
}

function activeRows(workspace: Workspace, plan: Plan): Item[] {
  const preview = planPreview(workspace, plan);
  const boxes = numberedBoxes(plan);
  const next = plan.next ?? boxes.find(({ isDone }) => !isDone);
  const head: Item = {
    id: plan.path,
    text: `${plan.title} ${plan.name}`,
    label: <Text bold>{plan.title}</Text>,
    detail: plan.total > 0 && <Progress plan={plan} columns={6} />,
    preview,
    actions: () => [
      {
        label: 'Tick the next step',
        shortcut: 'select',
        verb: 'tick next',
        disabled: !next && 'This plan has no open step.',
        run: (ui) => next && ui.commit(tick(plan, next)),
      },
      ...closingActions(workspace, plan),
      editAction(plan.documents[0] ?? plan.path),
      { label: 'Continue it in Claude Code', run: (ui) => ui.startClaude({ kind: 'plan', path: plan.path }) },
    ],
  };
  const repeats = new Map<string, number>();
  const steps = boxes.map((box): Item => {
    repeats.set(box.text, (repeats.get(box.text) ?? 0) + 1);
    return {
      id: `${plan.path}#${box.text}#${repeats.get(box.text)}`,
      text: `${head.text} ${box.text}`,
      label: <Step box={box} />,
      detail: box.role === 'criterion' && <Text dimColor>criterion</Text>,
      preview,
      actions: () => [tickAction(plan, box), ...closingActions(workspace, plan), editAction(box.path, box.start)],
    };
  });
  return [head, ...steps];
}

function tickAction(plan: Plan, box: PlanBox): Action {
  const label = box.isDone ? 'Untick' : 'Tick';
  return { label, shortcut: 'select', verb: label.toLowerCase(), run: (ui) => ui.commit(tick(plan, box)) };
}

/** Claude may have edited the plan since it was drawn, and a number would then mean another step. */
function tick(plan: Plan, box: PlanBox): Edit {
  const index = numberedBoxes(plan).findIndex(({ path, start }) => path === box.path && start === box.start);
  return (workspace) => {
    const isTasks = plan.path === tasksPath(workspace.root);
    if (numberedBoxes(isTasks ? requireTasks(workspace) : findPlan(workspace, plan.path))[index]?.text !== box.text) {
      throw new WsError('refused', `${plan.file} has just changed`, 'Look at it, and try again.');
    }
    const number = String(index + 1);
    return (isTasks ? checkTask(number, !box.isDone) : checkStep(plan.path, number, !box.isDone))(workspace);
  };
}

function closingActions(workspace: Workspace, { file, layout, title, boxes }: Plan): Action[] {
  if (layout !== OWN_LAYOUT) return [];
  const open = boxes().filter(({ isDone }) => !isDone).length;
  const complete = async (ui: Ui): Promise<void> => {
    if (open > 0 && !(await ui.confirm(`"${title}" has ${plural(open, 'open box', 'open boxes')}. Complete it?`)))
      return;
    await ui.form(`Complete ${title}`, [LEARNINGS], (words) =>
      ui.commit(completePlan(file, { ...words, force: true })),
    );
  };
  const cancel = async (ui: Ui): Promise<void> => {
    if (!(await ui.confirm(`Cancel the plan "${title}"?`))) return;
    await ui.form(`Cancel ${title}`, [REASON], ({ reason }) => ui.commit(cancelPlan(file, reason)));
  };
  const completion = changePreview(workspace, completePlan(file, { force: true }));
  const cancellation = changePreview(workspace, cancelPlan(file, ''));
  return [
    { label: 'Complete, with learnings', preview: completion, run: complete },
    { label: 'Cancel, with a reason', shortcut: 'remove', verb: 'cancel', preview: cancellation, run: cancel },
  ];
}

function archivedRows(workspace: Workspace, place: 'completed' | 'canceled', divider: string): Row[] {
  return underDivider(
    divider,
    readPlans(workspace, place)
      .map((plan) => restingItem(workspace, plan, plan.title))
      .reverse(),
  );
}

function restingItem(workspace: Workspace, plan: PlanEntry, title: string): Item {
  return {
    id: plan.path,
    text: `${title} ${plan.name} ${plan.place}`,
    label: <Text dimColor>{title}</Text>,
    preview: planPreview(workspace, plan),
    actions: () => [editAction(plan.documents[0] ?? plan.path)],
  };
}
