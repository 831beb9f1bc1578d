import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { isInside, relativePosix } from '../../platform/files/paths.ts';
import { runGit } from '../../platform/git/run-git.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { daysSince, findDate } from '../../platform/text/dates.ts';
import type { Plan } from './read-plans.ts';

/**
 * When each plan was last worked on. A clone or checkout gives every file a new modification time, so for a
 * committed, unchanged plan the commit's time counts. Git is asked once, and again only after the plan changes.
 */
export async function lastTouched(
  workspace: Workspace,
  plans: readonly Plan[],
  git: GitStatus | null,
): Promise<Map<Plan, number>> {
  const { cache, root, now, settings } = workspace;
  const isRecent = (time: number | undefined): boolean =>
    time !== undefined && daysSince(time, now) <= settings['plans.staleDays'];
  const changed = git?.changedPaths.map((path) => path.replace(/\/$/, '')) ?? [];
  const nameOf = (plan: Plan): string => relativePosix(root, plan.path);
  const isChanged = (name: string): boolean => changed.some((path) => isInside(path, name) || isInside(name, path));
  const doubtful = plans.filter(
    (plan) => git?.commit && isRecent(plan.modifiedAt) && !isRecent(findDate(plan.file)) && !isChanged(nameOf(plan)),
  );

  const cached = (plan: Plan): number | undefined => cache.get<number>(`committed:${plan.path}`, `${plan.modifiedAt}`);
  const unknown = doubtful.filter((plan) => cached(plan) === undefined);
  const commits = unknown.length > 0 ? await commitTimes(workspace, unknown.map(nameOf)) : undefined;
  for (const plan of commits ? unknown : []) {
    const committedAt = commits?.find(({ path }) => isInside(nameOf(plan), path))?.time;
    cache.set(`committed:${plan.path}`, `${plan.modifiedAt}`, Math.min(plan.modifiedAt, committedAt ?? Infinity));
  }
  return new Map(plans.map((plan) => [plan, (doubtful.includes(plan) && cached(plan)) || plan.modifiedAt]));
}

/** Newest first; `undefined` when git cannot tell. */
async function commitTimes(
  workspace: Workspace,
  paths: readonly string[],
): Promise<Array<{ path: string; time: number }> | undefined> {
  const args = [
    '--literal-pathspecs',
    'log',
    '--no-show-signature',
    '--no-renames',
    '--format=%x01%at',
    '--name-only',
    '-z',
    '--',
    ...paths,
  ];
  const output = await runGit(gitCall(workspace), args).catch(() => undefined);
  return output?.split('\u0001').flatMap((commit) => {
    const [seconds, ...names] = commit.split(/\0\n?/);
    return names.map((path) => ({ path, time: Number(seconds) * 1000 }));
  });
}
