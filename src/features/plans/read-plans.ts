import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isMarkdown, stem } from '../../platform/files/paths.ts';
import { newestFirst } from '../../platform/text/dates.ts';
import type { DeclaredStatus, PlanState } from './declared-status.ts';
import { findDoubt } from './find-doubt.ts';
import { listPlanEntries, OWN_LAYOUT, type PlanEntry, type PlanPlace } from './list-plans.ts';
import { type Box, type PlanOutline, planParser, unpackBoxes } from './parse-plan.ts';

export type PlanBox = Box & { readonly path: string };

export type Plan = PlanEntry & {
  readonly title: string;
  readonly state: PlanState;
  /** The status that is written in the main document. */
  readonly declared?: DeclaredStatus;
  readonly boxes: () => readonly PlanBox[];
  readonly boxCount: number;
  readonly checkedCount: number;
  /** `done` and `total` count the steps, without the criteria. */
  readonly done: number;
  readonly total: number;
  readonly next?: PlanBox;
  /** It has a box, every box is checked, and there is no doubt. */
  readonly isFinished: boolean;
  /** For an active plan of ours with every box checked: what else in it might be an open step. */
  readonly doubt?: string;
  readonly modifiedAt: number;
  /** When it was last worked on: its time on disk, unless git was asked. */
  readonly touchedAt: number;
  readonly size: number;
};

declare module '../../core/workspace/extensions.ts' {
  interface Extensions {
    /** A list of tasks that is shown like a plan, but never archived. */
    readonly taskList?: (workspace: Workspace) => Plan | undefined;
  }
}

export function readPlan({ files }: Pick<Workspace, 'files'>, entry: PlanEntry): Plan {
  const { file, path, layout, documents } = entry;
  const parts = documents.map((document) => {
    const parsed = files.parse(planParser, document);
    if (!parsed) throw new WsError('not-found', `${document} is gone`);
    return parsed;
  });
  const sum = (key: keyof PlanOutline['counts']): number =>
    parts.reduce((total, { value }) => total + value.counts[key], 0);
  const first = (key: 'openStep' | 'openBox'): PlanBox | undefined => {
    const index = parts.findIndex(({ value }) => value[key]);
    const box = parts[index]?.value[key];
    return box && { ...box, path: documents[index] ?? path };
  };
  const { title, status: declared } = parts[0]?.value ?? {};
  const [boxCount, checkedCount] = [sum('boxes'), sum('boxesDone')];
  const isAllChecked = boxCount > 0 && checkedCount === boxCount;
  const byBoxes = stateOf(entry, declared, boxCount, checkedCount);
  const mayBeArchived = isAllChecked && byBoxes === 'complete' && layout === OWN_LAYOUT && entry.place === 'active';
  const doubt = mayBeArchived ? findDoubt(files, entry) : undefined;
  const state = doubt ? 'in-progress' : byBoxes;
  const modifiedAt = Math.max(...parts.map((part) => part.modifiedAt));
  // Every tasks.md has much the same title, so its folder names it.
  const isNamedByFolder = layout !== OWN_LAYOUT && !isMarkdown(file);
  let boxes: PlanBox[] | undefined;
  return {
    ...entry,
    title: (!isNamedByFolder && title) || stem(file),
    state,
    declared,
    boxes: () => {
      boxes ??= parts.flatMap(({ value }, index) =>
        unpackBoxes(value).map((box) => ({ ...box, path: documents[index] ?? path })),
      );
      return boxes;
    },
    boxCount,
    checkedCount,
    done: sum('stepsDone'),
    total: sum('steps'),
    next: state === 'canceled' || state === 'complete' ? undefined : (first('openStep') ?? first('openBox')),
    isFinished: isAllChecked && !doubt,
    doubt,
    modifiedAt,
    touchedAt: modifiedAt,
    size: parts.reduce((total, { size }) => total + size, 0),
  };
}

/**
 * In our own plans the boxes are the evidence, and what the plan says counts where they are silent, or to cancel it.
 * Other tools' boxes often stay open after the work is done, so there "Status: Done" counts too.
 */
function stateOf(entry: PlanEntry, declared: DeclaredStatus | undefined, boxes: number, checked: number): PlanState {
  const { place, layout } = entry;
  if (place !== 'active') return place === 'completed' ? 'complete' : 'canceled';
  if (declared?.state === 'canceled') return 'canceled';
  if (declared?.state === 'complete' && layout !== OWN_LAYOUT) return 'complete';
  if (boxes === 0) return declared?.state ?? 'unknown';
  if (checked === boxes) return 'complete';
  return checked > 0 || declared?.state === 'in-progress' ? 'in-progress' : 'not-started';
}

/** A plan that cannot be read is reported and left out. */
export function readEntries(workspace: Workspace, entries: readonly PlanEntry[]): Plan[] {
  return entries.flatMap((entry) => workspace.problems.attempt(() => readPlan(workspace, entry)) ?? []);
}

/** Our own. */
export function readPlans(workspace: Workspace, place: PlanPlace): Plan[] {
  return readEntries(workspace, listPlanEntries(workspace, place));
}

export function readActivePlans(workspace: Workspace): Plan[] {
  return readPlans(workspace, 'active');
}

/** The plan being worked on: the package's before the top's, one that is under way first, then the latest touched. */
export function currentPlan(plans: readonly Plan[], now: Date): Plan | undefined {
  const weight = ({ isOfPackage, state }: Plan): number => (isOfPackage ? 2 : 0) + Number(state === 'in-progress');
  const byTime = newestFirst((plan: Plan) => plan.touchedAt, now);
  return plans
    .filter((plan) => plan.next && plan.declared?.state !== 'complete')
    .sort((left, right) => weight(right) - weight(left) || byTime(left, right) || (right.file > left.file ? 1 : -1))[0];
}

/** True if the plan is finished or canceled, or its status says that it is complete. */
export function isOver({ state, declared }: Plan): boolean {
  return state === 'complete' || state === 'canceled' || declared?.state === 'complete';
}
