import { openWorkspace } from '../../core/workspace/open-workspace.ts';
import { findProject, gitStatusOf } from '../../core/workspace/project.ts';
import { surveyWorkspace } from '../../features/housekeeping/find-findings.ts';
import type { Survey } from '../../features/housekeeping/finding.ts';
import { type OtherPlans, readOtherPlans } from '../../features/plans/live-plans.ts';
import { type LiveSession, readLiveSessions } from '../../features/sessions/live-sessions.ts';
import { readStatus } from '../../features/status/read-status.ts';
import type { Status } from '../../features/status/status.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import type { Host } from '../../platform/host.ts';
import { allExtensions } from '../extensions.ts';
import { openOptions, type PlaceFlags } from '../place-flags.ts';

export type Snapshot = Omit<Survey, 'git'> & {
  readonly status: Status;
  readonly running: readonly LiveSession[];
  readonly otherPlans: OtherPlans;
  readonly git: GitStatus | null;
};

/** Opens the workspace again each time, since settings can move the memory folder and `git init` the root. */
export async function takeSnapshot(host: Host, flags: PlaceFlags): Promise<Snapshot> {
  const project = findProject(host, flags.cwd);
  const git = gitStatusOf(project);
  const survey = surveyWorkspace(openWorkspace(project, { ...openOptions(flags), extensions: allExtensions() }), git);
  const running = readLiveSessions(survey.workspace);
  const status = await readStatus(survey);
  return { ...survey, status, running, otherPlans: await readOtherPlans(survey.workspace, git), git: await git };
}
