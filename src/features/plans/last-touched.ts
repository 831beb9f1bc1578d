import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { isInside, relativePosix } from '../../platform/files/paths.ts';
import { readLog } from '../../platform/git/file-history.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { daysSince } from '../../platform/text/dates.ts';
import { findWrittenDate } from '../../platform/text/written-dates.ts';
import type { Plan } from './read-plans.ts';

/** A clone gives every file a new time on disk, so for a plan that is committed and unchanged, the commit's time counts. */
export async function lastTouched(
  workspace: Workspace,
  plans: readonly Plan[],
  git: GitStatus | null,
): Promise<Map<Plan, number>> {
  const { cache, root, now, settings } = workspace;
  const isRecent = (time = 0): boolean => daysSince(time, now) <= settings['plans.staleDays'];
  const changed = git?.changedPaths.map((path) => path.replace(/\/$/, '')) ?? [];
  const nameOf = (plan: Plan): string => relativePosix(root, plan.path);
  const isChanged = (name: string): boolean => changed.some((path) => isInside(path, name) || isInside(name, path));
  // Git is asked only about the plans that look recent on disk alone, and once for each commit.
  const names = plans
    .filter((plan) => git?.commit && isRecent(plan.modifiedAt) && !isRecent(findWrittenDate(plan.file)))
    .map(nameOf)
    .filter((name) => !isChanged(name));
  const signature = `${git?.commit} ${names}`;
  let times = cache.get<Record<string, number>>('plan-commits', signature);
  if (!times && names.length > 0) {
    const commits = await readLog(gitCall(workspace), '%at', ['--', ...names]).catch(() => undefined);
    const last = (name: string) => commits?.find(({ paths }) => paths.some((path) => isInside(name, path)));
    times = Object.fromEntries(names.map((name) => [name, Number(last(name)?.header) * 1000]));
    if (commits) cache.set('plan-commits', signature, times);
  }
  return new Map(plans.map((plan) => [plan, Math.min(plan.modifiedAt, times?.[nameOf(plan)] || Infinity)]));
}
