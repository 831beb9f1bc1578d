import { basename, dirname, resolve } from 'node:path';
import { pickByName } from '../../core/workspace/pick-by-name.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isInside, stem } from '../../platform/files/paths.ts';
import { fileEntry, listPlanEntries, OWN_LAYOUT, PLAN_PLACES, type PlanEntry, type PlanPlace } from './list-plans.ts';
import { listOtherPlans } from './other-plans.ts';
import { PLAN_MODE_LAYOUT } from './plan-mode-places.ts';
import { type Plan, readPlan } from './read-plans.ts';

/** By its path, or any unambiguous part of its name. Our own plans are tried first, and `places` in their order. */
export function findPlan(workspace: Workspace, name: string, places: readonly PlanPlace[] = ['active']): Plan {
  const own = listPlanEntries(workspace, 'active').find(({ file, path }) => file === name || path === name);
  if (own) return readPlan(workspace, own);
  const groups = places.flatMap((place) => [
    listPlanEntries(workspace, place),
    place === 'canceled' ? [] : listOtherPlans(workspace, place),
  ]);
  const paths = [workspace.root, workspace.launchFolder].map((folder) => resolve(folder, name));
  const isAtPath = ({ path, file }: PlanEntry): boolean =>
    paths.includes(path) || (file !== basename(path) && paths.includes(dirname(path)));
  const what = places.length > 1 ? 'plan' : 'active plan';
  return readPlan(workspace, groups.flat().find(isAtPath) ?? pickFromFirst(groups, name, what));
}

function pickFromFirst(groups: readonly PlanEntry[][], name: string, what: string): PlanEntry {
  const undated = ({ file }: PlanEntry): string => stem(file).replace(/^[\d_-]+/, '');
  for (const group of groups) {
    const exact = group.filter((entry) => [entry.file, stem(entry.file), undated(entry)].includes(name));
    try {
      return pickByName(exact.length > 0 ? exact : group, (entry) => entry.name, name, what);
    } catch (error) {
      if (!(error instanceof WsError) || error.code !== 'not-found') throw error;
    }
  }
  return pickByName(groups.slice(0, 2).flat(), (entry) => entry.name, name, what);
}

/** For a change that moves or rewrites the plan, which we do only to our own. */
export function findOwnPlan(workspace: Workspace, name: string): Plan {
  const plan = findPlan(workspace, name);
  if (plan.layout === OWN_LAYOUT || plan.layout === PLAN_MODE_LAYOUT) return plan;
  throw new WsError(
    'refused',
    `${plan.name} is not in .claude/plans/active/, and claude-ws moves only its own plans`,
    'Check its steps with "claude-ws plan check", or put "Status: Done" or "Status: Canceled" below its title.',
  );
}

/** By its path or part of its name. A plan need not be in any layout: any Markdown file will do. */
export function planAt(workspace: Workspace, reference: string): Plan {
  const { files, root, launchFolder, folders, host } = workspace;
  const path = [root, launchFolder]
    .map((base) => resolve(base, reference.replace(/^~(?=\/)/, host.home)))
    .find((place) => files.info(place)?.isFolder === false);
  if (!path) return findPlan(workspace, reference, PLAN_PLACES);
  const ownPlace = PLAN_PLACES.find((name) => folders && isInside(folders[name], path));
  if (ownPlace) return readPlan(workspace, fileEntry(path, OWN_LAYOUT, basename(path), ownPlace));
  return readPlan(workspace, fileEntry(path, 'file', displayPath(workspace, path)));
}
