import { resolve } from 'node:path';
import { gitStatusOf, requireInProject } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { describeError } from '../../platform/errors.ts';
import { isInside } from '../../platform/files/paths.ts';
import { type Commit, GitHistory } from '../../platform/git/history.ts';
import { nameSome, plural, shellWord } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import type { Checkpoint } from '../memory/read-checkpoints.ts';
import { planAt } from '../plans/find-plan.ts';
import { allApprovedPlansFolder } from '../plans/plan-mode-places.ts';

export type Resumption = Checkpoint & {
  readonly text: string;
  readonly nextStep?: string;
  /** Why there is no next step although the checkpoint names a plan. */
  readonly planNote?: string;
  readonly commitsSince: readonly Commit[];
  /** The current branch, if it differs from the checkpoint's. */
  readonly otherBranch?: string;
};

export async function readResumption(workspace: Workspace, checkpoint: Checkpoint): Promise<Resumption> {
  const { files, root, host, checkout } = workspace;
  // Git dates are whole seconds. Start at the next one, so a commit made just before the save is left out.
  const since = Math.floor(checkpoint.savedAt / 1000) * 1000 + 1000;
  const [git, commitsSince] = await Promise.all([
    gitStatusOf(workspace),
    checkout ? new GitHistory(root, host.env).commitsSince(since) : [],
  ]);
  const isElsewhere = git && checkpoint.branch && git.branch !== checkpoint.branch;
  return {
    ...checkpoint,
    text: files.read(checkpoint.path)?.text ?? '',
    ...planPosition(workspace, checkpoint.plan),
    commitsSince,
    otherBranch: isElsewhere ? (git.branch ?? 'a detached HEAD') : undefined,
  };
}

function planPosition(workspace: Workspace, reference: string | undefined): Pick<Resumption, 'nextStep' | 'planNote'> {
  if (!reference) return {};
  try {
    // A checkpoint inside the project may come from a clone, so outside the project it may name only plan mode's plans.
    const path = resolve(workspace.root, reference.replace(/^~/, workspace.host.home));
    const isFromPlanMode = [workspace.claude.planModeFolder, allApprovedPlansFolder(workspace)].some(
      (folder) => isInside(folder, path) && !isInside(workspace.root, folder),
    );
    if (workspace.folders && isInside(workspace.root, workspace.memoryFolder) && !isFromPlanMode)
      requireInProject(workspace, path);
    const { next, file, state } = planAt(workspace, reference);
    return next
      ? { nextStep: next.text }
      : {
          planNote: `The plan ${file} ${state === 'complete' || state === 'canceled' ? `is ${state}` : 'has no open step'}.`,
        };
  } catch (error) {
    return { planNote: `The plan ${reference} cannot be read here: ${describeError(error)}` };
  }
}

export function resumptionText(resumption: Resumption): string {
  const { text, nextStep, planNote, commitsSince, failed, otherBranch, branch = '' } = resumption;
  const commits = nameSome(commitsSince, 10, ({ hash, subject }) => `  ${hash} ${oneLine(subject)}`, '\n');
  const lines = [
    otherBranch &&
      `⚠ This checkpoint was saved on ${branch}, but you are on ${otherBranch}. To go back: git checkout ${shellWord(branch)}`,
    nextStep && `Next step in the plan: ${nextStep}`,
    planNote,
    commits && `${plural(commitsSince.length, 'commit')} since:\n${commits}`,
    ...failed.map((approach) => `⚠ Previously failed: ${oneLine(approach).replace(/ (--?|–) /, ' — ')}`),
  ];
  return [text.trimEnd(), lines.filter(Boolean).join('\n')].filter(Boolean).join('\n\n');
}
