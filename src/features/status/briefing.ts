import { displayPath } from '../../core/workspace/workspace.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import type { Survey } from '../housekeeping/finding.ts';
import type { Checkpoint } from '../memory/read-checkpoints.ts';
import { currentPlan, isOver } from '../plans/read-plans.ts';
import type { Handoff } from '../sessions/handoff.ts';
import { handoffLines } from '../sessions/handoff-text.ts';
import { handoffFiles } from '../sessions/last-session.ts';

const MAX_FAILED = 5;

/** What the model needs besides the status block to pick the work up. */
export function briefingLines(
  survey: Survey,
  handoff: Handoff | undefined,
  branch: string | null | undefined,
  aside?: Handoff,
): string[] {
  const { workspace, checkpoints } = survey;
  const heading = handoff?.source === 'transcript' ? 'Handoff, rebuilt from the transcript' : 'Handoff';
  const written = handoff?.writtenPath ? undefined : handoffFiles(workspace).find(({ writtenPath }) => writtenPath);
  return [
    ...(handoff ? handoffLines(handoff, heading) : []),
    ...(aside ? [asideLine(aside)] : []),
    ...(written ? [oneLine(`An earlier handoff is in ${displayPath(workspace, written.path)}: ${written.task}`)] : []),
    ...failedApproaches(checkpoints, branch).map((approach) => `⚠ Previously failed: ${approach}`),
  ];
}

function asideLine({ task, lastReply }: Handoff): string {
  return oneLine(`Asked just before /clear: ${task}${lastReply ? ` Answer: ${shorten(oneLine(lastReply), 300)}` : ''}`);
}

/** From the checkpoints of this branch, or else from the newest. */
function failedApproaches(checkpoints: readonly Checkpoint[], branch: string | null | undefined): string[] {
  const here = checkpoints.filter((checkpoint) => checkpoint.branch === branch);
  const all = (here.length > 0 ? here : checkpoints.slice(0, 1)).flatMap(({ failed }) => failed);
  return [...new Set(all)].slice(0, MAX_FAILED).map((approach) => shorten(oneLine(approach), 200));
}

/** Claude Code adds this to the instructions for its summariser. */
export function compactionAdvice({ workspace, plans }: Pick<Survey, 'workspace' | 'plans'>, handoff?: Handoff): string {
  const plan = currentPlan(plans, workspace.now);
  return [
    'Keep in the summary: the current task, the next step, each decision with its reason, the files modified, what the ' +
      'user corrected, and every approach that failed with why it failed.',
    ...(plan
      ? [oneLine(`The active plan is ${displayPath(workspace, plan.path)}. Its next step: ${plan.next?.text}`)]
      : []),
    ...(plans.some(isOver) ? ['Do not present a finished plan as work that is left to do.'] : []),
    ...(handoff ? handoffLines(handoff, 'On record so far') : []),
  ].join('\n');
}
