import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { shellWord } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import type { Status } from './status.ts';

/** Earlier work that the user can continue. */
export type Continuation = {
  readonly kind: 'checkpoint' | 'session' | 'plan';
  readonly path: string;
  /** The text to give Claude. */
  readonly prompt: string;
};

export function checkpointPrompt(name: string): string {
  return `continue ${name} (read it with: claude-ws checkpoint resume ${shellWord(name)})`;
}

/** The newer of the latest checkpoint and the last session; without either, the current plan. */
export function findContinuation(workspace: Workspace, status: Status): Continuation | undefined {
  const { checkpoints, lastSession, git } = status;
  const plan = status.currentPlan ?? status.plans.find(({ state }) => state !== 'complete' && state !== 'canceled');
  const checkpoint = checkpoints.find(({ branch }) => branch === git?.branch) ?? checkpoints[0];
  const step = plan?.next ? ` The next step in ${displayPath(workspace, plan.path)} is: ${plan.next}` : '';
  if (checkpoint && checkpoint.savedAt >= (lastSession?.at ?? '')) {
    return { kind: 'checkpoint', path: checkpoint.path, prompt: oneLine(checkpointPrompt(checkpoint.name)) };
  }
  if (lastSession) {
    const prompt = `Continue "${lastSession.task}" (read the handoff with: claude-ws session show).${step}`;
    return { kind: 'session', path: lastSession.path, prompt: oneLine(prompt) };
  }
  if (!plan) return undefined;
  const prompt = `Continue the plan "${plan.title}".${step || ` It is in ${displayPath(workspace, plan.path)}.`}`;
  return { kind: 'plan', path: plan.path, prompt: oneLine(prompt) };
}
