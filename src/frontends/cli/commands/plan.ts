import type { Workspace } from '../../../core/workspace/workspace.ts';
import { adoptablePlans, adoptPlan } from '../../../features/plans/adopt-plan.ts';
import { cancelPlan, completePlan } from '../../../features/plans/archive-plan.ts';
import { checkStep, numberedBoxes } from '../../../features/plans/check-step.ts';
import { findOwnPlan, findPlan } from '../../../features/plans/find-plan.ts';
import { OWN_LAYOUT, PLAN_PLACES } from '../../../features/plans/list-plans.ts';
import { readLivePlans } from '../../../features/plans/live-plans.ts';
import { newPlan } from '../../../features/plans/new-plan.ts';
import { listAllPlans, listOtherPlans } from '../../../features/plans/other-plans.ts';
import { readActivePlans, readEntries } from '../../../features/plans/read-plans.ts';
import { summarizePlan } from '../../../features/status/read-status.ts';
import { WsError } from '../../../platform/errors.ts';
import { stem } from '../../../platform/files/paths.ts';
import { formatDay } from '../../../platform/text/dates.ts';
import { listSome, shorten } from '../../../platform/text/phrases.ts';
import { printMessage } from '../../output.ts';
import type { CommandGroup } from '../command.ts';
import type { Invocation } from '../invocation.ts';
import { ask, choose } from '../prompts.ts';
import { table } from '../table.ts';

type NewOptions = { goal?: string; step?: string[]; file?: string[]; criterion?: string[] };

const planNames = (workspace: Workspace): string[] =>
  [...readActivePlans(workspace), ...listOtherPlans(workspace, 'active')].map(({ file }) =>
    stem(file).replace(/^\d{4}-\d\d-\d\d-/, ''),
  );

export const planCommands: CommandGroup = {
  name: 'plan',
  summary: 'Create, tick off and archive plans. Name a plan by its path, or any unambiguous part of its name',
  commands: [
    {
      usage: 'plan new <title...>',
      summary: 'Create an active plan',
      example: 'plan new "CSV export" --step "Write JSON" --step "Write CSV" --criterion "Tests pass"',
      options: [
        { flags: '--goal <text>', help: 'What it is for' },
        { flags: '--step <text>', help: 'A step', repeats: true },
        { flags: '--file <path>', help: 'A file involved', repeats: true },
        { flags: '--criterion <text>', help: 'A completion criterion', repeats: true },
      ],
      async run(invocation, [title = ''], { goal, step, file, criterion }: NewOptions) {
        await invocation.apply(newPlan({ title, goal, steps: step, files: file, criteria: criterion }));
      },
    },
    {
      usage: 'plan list',
      summary: 'List the live plans, wherever the project keeps them',
      example: 'plan list --all',
      options: [{ flags: '--all', help: 'Finished, canceled and older ones too' }],
      isDefault: true,
      async run(invocation, _, { all }: { all?: boolean }) {
        const { workspace } = invocation;
        const found = all ? readEntries(workspace, listAllPlans(workspace)) : await readLivePlans(workspace);
        const plans = found.map((plan) => ({ ...summarizePlan(plan), place: plan.place }));
        const rows = plans.map(({ place, name, layout, status, next }) => [
          all && layout === OWN_LAYOUT ? `${place}/${name}` : name,
          status,
          next ? `next: ${shorten(next, 80)}` : '',
        ]);
        const older = rows.length === 0 && listAllPlans(workspace).length > 0;
        const none = older
          ? 'No live plans. "claude-ws plan list --all" has the others.'
          : 'No plans. Make one with: claude-ws plan new TITLE';
        invocation.show({ version: 1, plans }, () => table(rows) || none);
      },
    },
    {
      usage: 'plan show [plan]',
      summary: 'Print a plan',
      example: 'plan show export',
      suggest: planNames,
      async run(invocation, [name]) {
        const { workspace } = invocation;
        const plan = findPlan(workspace, name ?? (await onlyPlan(invocation)), PLAN_PLACES);
        const text = plan.documents.map((path) => workspace.files.read(path)?.text).join('\n');
        const boxes = numberedBoxes(plan).map(({ text, isDone, role }, index) => ({
          number: index + 1,
          text,
          done: isDone,
          role,
        }));
        invocation.show({ ...summarizePlan(plan), boxes, text }, () => text.trimEnd());
      },
    },
    {
      usage: 'plan check [plan] [step...]',
      summary: 'Check a step, by number or part of its text; the next one by default',
      example: 'plan check export 2',
      suggest: planNames,
      options: [{ flags: '--uncheck', help: 'Open the step again' }],
      async run(invocation, [name, step], { uncheck }: { uncheck?: boolean }) {
        if (uncheck && !step) throw new WsError('usage', '--uncheck needs a step', 'Give its number after the plan.');
        await invocation.apply(checkStep(name ?? (await onlyPlan(invocation)), step, !uncheck));
      },
    },
    {
      usage: 'plan complete [plan]',
      summary: 'Move a plan to completed/, with its learnings',
      example: 'plan complete export --learnings "Stream rows; buffering ran out of memory"',
      suggest: planNames,
      options: [
        { flags: '--learnings <text>', help: 'What it taught; the dates and step count by default' },
        { flags: '--force', help: 'Complete it although boxes are open' },
      ],
      async run(invocation, [name], options: { learnings?: string; force?: boolean }) {
        await invocation.apply(completePlan(name ?? (await onlyPlan(invocation)), options));
      },
    },
    {
      usage: 'plan cancel <plan> [reason...]',
      summary: 'Move a plan to canceled/, with the reason',
      example: 'plan cancel dark-mode --reason "Out of scope"',
      suggest: planNames,
      options: [{ flags: '--reason <text>', help: 'Why' }],
      async run(invocation, [name = '', words], { reason = words }: { reason?: string }) {
        findOwnPlan(invocation.workspace, name);
        const why =
          reason ?? (invocation.canPrompt && !invocation.flags.yes ? await ask('Why is it canceled?') : undefined);
        await invocation.apply(cancelPlan(name, why));
      },
    },
    {
      usage: 'plan adopt [name...]',
      summary: "Copy in a plan that Claude Code's plan mode wrote for this project; with no name, list them",
      example: 'plan adopt discounts',
      run: (invocation, [name]) => adopt(invocation, name),
    },
  ],
};

async function onlyPlan({ workspace }: Invocation): Promise<string> {
  const own = readActivePlans(workspace);
  const files = (own.length > 0 ? own : await readLivePlans(workspace)).map(({ name }) => name);
  if (files.length > 1)
    throw new WsError('usage', 'There are several active plans', `Name one of: ${listSome(files, 10)}.`);
  if (!files[0]) throw new WsError('not-found', 'There is no active plan', 'Make one with: claude-ws plan new TITLE');
  return files[0];
}

async function adopt(invocation: Invocation, name: string | undefined): Promise<void> {
  const { workspace, flags, canPrompt } = invocation;
  const plans = name === undefined ? adoptablePlans(workspace) : [];
  const rows = plans.map(({ file, modifiedAt, title }) => [file, formatDay(new Date(modifiedAt)), title]);
  const only = flags.yes && plans.length === 1 ? plans[0]?.path : undefined;
  const chosen =
    name ??
    only ??
    (canPrompt && rows.length > 0 ? (await choose('Adopt which?', rows, (row) => row.join('  ')))[0] : undefined);
  if (chosen !== undefined) return void (await invocation.apply(adoptPlan(chosen)));
  invocation.show(
    { version: 1, plans: plans.map(summarizePlan) },
    () => table(rows) || 'Plan mode has left no plan for this project.',
  );
  if (plans.length > 0) printMessage('Adopt one with: claude-ws plan adopt NAME');
}
