import { join } from 'node:path';
import { type Project, projectKey, stateFolderOf } from '../../core/workspace/project.ts';
import { fileSignature } from '../../platform/files/paths.ts';
import { shortHash } from '../../platform/text/hash.ts';

export const PLAN_MODE_LAYOUT = 'plan-mode';

/** Where approved plans are kept for a project that does not use our folders. Each work tree has its own. */
export function approvedPlansFolder(project: Project): string {
  return join(stateFolderOf(project), 'plans', projectKey(project.root));
}

export const proposalsFolder = (project: Project): string => join(stateFolderOf(project), 'proposed-plans');

/**
 * An empty file of this name says that plan mode proposed the plan, and nobody has approved it. That matters where
 * `plansDirectory` puts plans in the project, because a rejected one stays there. Editing the plan lifts the mark.
 */
export const proposalName = (path: string): string => shortHash(`${path} ${fileSignature(path)}`);
