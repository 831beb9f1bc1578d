import type { Workspace } from '../../core/workspace/workspace.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { findLastHandoff } from '../sessions/last-session.ts';
import { currentSession } from '../sessions/list-sessions.ts';

export type CheckpointText = {
  readonly leftOff?: string;
  readonly next?: string;
  readonly done?: readonly string[];
  readonly failed?: readonly string[];
  /** A path, or part of a plan's name. */
  readonly plan?: string;
};

/** Fills in what the user left out from the current session: all the text if none was given, and the plan. */
export function filledFromSession(workspace: Workspace, given: CheckpointText): CheckpointText {
  const { leftOff, next, done, failed, plan } = given;
  const hasText = Boolean(leftOff?.trim() || next?.trim());
  if (hasText && (plan || !workspace.host.env.CLAUDE_CODE_SESSION_ID)) return {};
  const session = currentSession(workspace) ?? (hasText ? undefined : findLastHandoff(workspace));
  if (!session || hasText) return { plan: plan ?? session?.plan };
  const { task, nextSteps, lastReply, commits = [], fixed = [] } = session;
  const position = [
    task,
    nextSteps.length > 0 && `Next: ${nextSteps.slice(0, 5).join('; ')}`,
    lastReply && `Last reply: ${shorten(oneLine(lastReply), 400)}`,
  ];
  const evidence = [
    ...(session.doneTodos ?? []),
    ...commits.map((commit) => `Committed ${commit}`),
    ...fixed.map((command) => `Now passes: ${command.split(' — ')[0]}`),
  ];
  return {
    leftOff: position.filter(Boolean).join('\n'),
    done: done?.length ? done : evidence,
    failed: failed?.length ? failed : session.failed,
    plan: plan ?? session.plan,
  };
}
