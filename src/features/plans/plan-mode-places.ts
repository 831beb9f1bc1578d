import { join } from 'node:path';
import { type Project, projectKey, stateFolderOf } from '../../core/workspace/project.ts';
import { fileSignature, isPresent } from '../../platform/files/paths.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { linkedWorktrees } from '../../platform/git/checkout.ts';
import { shortHash } from '../../platform/text/hash.ts';

export const PLAN_MODE_LAYOUT = 'plan-mode';

/** Where approved plans are kept for a project that does not use our folders. */
export const allApprovedPlansFolder = (project: Project): string => join(stateFolderOf(project), 'plans');

/** Each work tree has its own. */
export function approvedPlansFolder(project: Project): string {
  return join(allApprovedPlansFolder(project), projectKey(project.root));
}

/**
 * The folders whose plans a work tree shows. Claude often enters a worktree to carry out a plan, so that also shows the
 * main checkout's. The main checkout takes over those of the worktrees that have been removed.
 */
export function shownPlanFolders(project: Project): string[] {
  const { root, mainRoot, checkout } = project;
  const folder = allApprovedPlansFolder(project);
  const isOfWorktree = (key: string): boolean =>
    linkedWorktrees(checkout?.commonFolder ?? root).some(
      (other) => projectKey(other.root) === key && isPresent(other.root),
    );
  return namesIn(folder)
    .filter(
      (key) => key === projectKey(root) || (root === mainRoot ? !isOfWorktree(key) : key === projectKey(mainRoot)),
    )
    .map((key) => join(folder, key));
}

export const proposalsFolder = (project: Project): string => join(stateFolderOf(project), 'proposed-plans');

/**
 * An empty file of this name says that plan mode proposed the plan, and nobody has approved it. That matters where
 * `plansDirectory` puts plans in the project, because a rejected one stays there. Editing the plan lifts the mark.
 */
export const proposalName = (path: string): string => shortHash(`${path} ${fileSignature(path)}`);
