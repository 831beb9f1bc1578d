import { gitCall, gitStatusOf } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { type RecentHistory, readRecentHistory } from '../../platform/git/file-history.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { DAY_MS, newestFirst } from '../../platform/text/dates.ts';
import { findWrittenDate } from '../../platform/text/written-dates.ts';
import { PACKAGE_LAYOUT } from './layouts.ts';
import type { PlanEntry } from './list-plans.ts';
import { listOtherPlans } from './other-plans.ts';
import { PLAN_MODE_LAYOUT } from './plan-mode-places.ts';
import { isOver, type Plan, readActivePlans, readPlan } from './read-plans.ts';

export type OtherPlans = {
  /** Not over, and touched lately. The latest comes first. */
  readonly live: readonly Plan[];
  /** Finished or left alone, but not put away. They are not read, as there can be hundreds. */
  readonly resting: readonly PlanEntry[];
};

/** Our own active plans, and the live ones of other layouts. */
export async function readLivePlans(workspace: Workspace): Promise<Plan[]> {
  return [...readActivePlans(workspace), ...(await readOtherPlans(workspace)).live];
}

/** Pass `git` if its status has been asked for already. */
export async function readOtherPlans(workspace: Workspace, git?: Promise<GitStatus | null>): Promise<OtherPlans> {
  const entries = listOtherPlans(workspace, 'active');
  if (entries.length === 0) return { live: [], resting: [] };
  const recentTouch = await recentTouches(workspace, entries, await (git ?? gitStatusOf(workspace)));
  const live: Plan[] = [];
  const resting: PlanEntry[] = [];
  for (const entry of entries) {
    workspace.problems.attempt(() => {
      const touchedAt = recentTouch(entry);
      const plan = touchedAt === undefined ? undefined : { ...readPlan(workspace, entry), touchedAt };
      if (plan && plan.size > 0 && !isOver(plan)) live.push(plan);
      else resting.push(entry);
    });
  }
  // Names often start with a date or a number, so of two from one commit the later name is the later plan.
  return { live: live.reverse().sort(newestFirst((plan) => plan.touchedAt, workspace.now)), resting };
}

/**
 * Tells when a plan was touched, if that was lately. Time is counted back from the newest commit and not from today,
 * so a fresh clone, and a project that has rested for a year, read as the project did on its last day of work.
 */
async function recentTouches(
  workspace: Workspace,
  entries: readonly PlanEntry[],
  git: GitStatus | null,
): Promise<(entry: PlanEntry) => number | undefined> {
  const { files, settings, now } = workspace;
  const inProject = entries.filter(({ layout }) => layout !== PLAN_MODE_LAYOUT);
  const history = git?.commit ? await historyOf(workspace, inProject, git.commit) : undefined;
  const oldest = (history?.newestAt ?? now.getTime()) - settings['plans.staleDays'] * DAY_MS;
  const changed = new Set(git?.changedPaths);
  const newFolders = [...changed].filter((path) => path.endsWith('/'));
  return ({ name, path, layout }) => {
    const onDisk = (): number => files.info(path)?.modifiedAt ?? 0;
    if (changed.has(name) || newFolders.some((folder) => name.startsWith(folder))) return onDisk();
    const committedAt = history?.committedAt[name];
    // A file that git ignores has only its time on disk.
    const time = committedAt === null ? (findWrittenDate(name) ?? oldest) : (committedAt ?? onDisk());
    return time >= oldest || layout === PACKAGE_LAYOUT.name ? time : undefined;
  };
}

/** Git is asked once for each commit. */
async function historyOf(
  workspace: Workspace,
  entries: readonly PlanEntry[],
  commit: string,
): Promise<RecentHistory | undefined> {
  const { cache, checkout, settings, problems } = workspace;
  const days = settings['plans.staleDays'];
  // Git takes no paths to mean all of them.
  const paths = [...new Set(['.claude/plans', ...entries.map(({ name, file }) => folderAbove(name, file))])];
  const signature = `${commit} ${days} ${paths.join()}`;
  const known = cache.get<RecentHistory>('plan-history', signature);
  if (known || !checkout) return known;
  try {
    const history = await readRecentHistory(checkout, gitCall(workspace), paths, days);
    cache.set('plan-history', signature, history);
    return history;
  } catch {
    problems.add('git could not tell when the plans were committed, so their times on disk were used');
    return undefined;
  }
}

/** The folder that holds a plan and its neighbours, so that git gets a few paths and not hundreds. */
function folderAbove(name: string, file: string): string {
  const end = name.lastIndexOf(`/${file}`);
  return end > 0 ? name.slice(0, end) : name;
}
