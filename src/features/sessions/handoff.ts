import { isAbsolute } from 'node:path';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import type { Digest } from '../../platform/claude/transcripts/digest.ts';
import { spelledFrom } from '../../platform/files/paths.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { planAt } from '../plans/find-plan.ts';
import { isOver, type Plan } from '../plans/read-plans.ts';
import { failedApproaches, failureText } from './failed-approaches.ts';
import { requestText, taskOf } from './handoff-task.ts';
import { blockersIn, nextStepsOf } from './next-steps.ts';

/** The fields of a handoff that a person or the agent can write. */
export type HandoffFields = {
  readonly task: string;
  readonly progress?: number;
  readonly branch?: string;
  readonly decisions: readonly string[];
  readonly nextSteps: readonly string[];
  readonly blockers: readonly string[];
  /** What was tried and given up, and commands that were left failing. */
  readonly failed: readonly string[];
  readonly files: readonly string[];
};

export type Handoff = HandoffFields & {
  /** `transcript` when it had to be rebuilt. */
  readonly source: 'handoff' | 'transcript';
  readonly path: string;
  readonly at: number;
  readonly sessionId?: string;
  /** The file that holds what a person or the agent wrote of it. */
  readonly writtenPath?: string;
  readonly title?: string;
  readonly requests?: readonly string[];
  readonly lastReply?: string;
  readonly commits?: readonly string[];
  readonly doneTodos?: readonly string[];
  /** Commands that failed and passed later. */
  readonly fixed?: readonly string[];
  /** The plan that it used, unless that is finished. */
  readonly plan?: string;
  /** A plan of Claude Code's plan mode that has been deleted since. */
  readonly lostPlan?: string;
  readonly summary?: string;
  readonly isPartial?: boolean;
};

export const NOT_RECORDED = 'Not recorded';

type Origin = Pick<Handoff, 'source' | 'path' | 'at' | 'sessionId'>;

/** Every word comes from the transcript or from the plan that it used. */
export function handoffFrom(workspace: Workspace, digest: Digest, origin: Origin): Handoff {
  const { todos, failures, lastReply, summary, branch, commits, isPartial } = digest;
  const plan = planUsed(workspace, digest);
  const said = readWords(workspace, digest, origin.sessionId ?? origin.path);
  const open = todos.filter(({ status }) => status !== 'completed').map(({ text }) => text);
  const [done, total] = plan?.total ? [plan.done, plan.total] : [todos.length - open.length, todos.length];
  return {
    ...origin,
    task: said.task ?? plan?.title ?? open[0] ?? NOT_RECORDED,
    title: digest.customTitle ?? digest.title,
    progress: total > 0 ? Math.round((done / total) * 100) : undefined,
    branch,
    decisions: mainDecisions(digest),
    nextSteps: [...new Set([...open, ...(plan?.next ? [plan.next.text] : []), ...said.nextSteps])],
    blockers: said.blockers,
    failed: said.failed,
    fixed: failures.filter(({ passedLater }) => passedLater).map(failureText),
    doneTodos: todos.filter(({ status }) => status === 'completed').map(({ text }) => text),
    files: [
      ...new Set(
        digest.files.map((path) =>
          isAbsolute(path) ? displayPath(workspace, spelledFrom(workspace.root, path)) : path,
        ),
      ),
    ],
    requests: said.requests,
    plan: plan && displayPath(workspace, plan.path),
    lostPlan: digest.plans.findLast((path) => /[\\/]plans[\\/][^\\/]+$/.test(path) && !workspace.files.exists(path)),
    lastReply,
    summary,
    commits,
    isPartial,
  };
}

type Said = Partial<Pick<Handoff, 'task' | 'requests'>> & Pick<Handoff, 'nextSteps' | 'blockers' | 'failed'>;

/** It is remembered, because the patterns for what people say take longer to compile than a whole status. */
function readWords({ cache }: Workspace, digest: Digest, key: string): Said {
  const signature = `${digest.offset} ${digest.events} ${shortHash(digest.lastReply ?? '')}`;
  return cache.remember(`said:${key}`, signature, () => ({
    task: taskOf(digest),
    nextSteps: nextStepsOf(digest),
    blockers: blockersIn(digest.lastReply),
    failed: failedApproaches(digest),
    requests: digest.requests.filter(({ isFiller, isCommand }) => !isFiller && !isCommand).map(requestText),
  }));
}

const ENOUGH_DECISIONS = 8;

/** Plain replies to Claude, and Claude's own choices, are the least sure signs, so they only fill what room is left. */
function mainDecisions({ decisions }: Digest): string[] {
  const unsure = decisions.filter(({ source }) => source === 'reply' || source === 'claude');
  const dropped = unsure.slice(0, Math.max(0, decisions.length - ENOUGH_DECISIONS));
  return decisions.filter((decision) => !dropped.includes(decision)).map(({ text }) => text);
}

/** The plan that the session opened or changed last, of those that are still live. */
export function planUsed(workspace: Workspace, { plans }: Digest): Plan | undefined {
  for (const reference of plans.slice(-3).toReversed()) {
    try {
      const plan = planAt(workspace, reference);
      if (!isOver(plan)) return plan;
    } catch {
      // The plan has been archived or deleted since, so try the one before it.
    }
  }
  return undefined;
}

/** Combines a written handoff with the transcript's. Written fields take priority. */
export function withWritten(handoff: Handoff, written: Partial<HandoffFields>): Handoff {
  const either = (key: 'nextSteps' | 'blockers'): readonly string[] =>
    written[key]?.length ? written[key] : handoff[key];
  const both = (key: 'decisions' | 'failed' | 'files'): string[] => {
    const plain = (text: string): string => text.replace(/[`*_\\]/g, '');
    const own = written[key] ?? [];
    return [...own, ...handoff[key].filter((text) => !own.some((other) => plain(other) === plain(text)))];
  };
  return {
    ...handoff,
    task: written.task || handoff.task,
    progress: written.progress ?? handoff.progress,
    branch: written.branch ?? handoff.branch,
    nextSteps: either('nextSteps'),
    blockers: either('blockers'),
    decisions: both('decisions'),
    failed: both('failed'),
    files: both('files'),
  };
}
