import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { findCheckpoint } from '../checkpoints/find-checkpoint.ts';
import { findPlan } from '../plans/find-plan.ts';
import { findSession } from '../sessions/list-sessions.ts';
import { type LiveSession, readLiveSessions } from '../sessions/live-sessions.ts';
import type { Status } from '../status/status.ts';
import type { Work } from './launch.ts';

export type Choice = { readonly label: string; readonly work: Work };

/** All that can be continued. The first is the newest session or checkpoint, and without either the current plan. */
export function listChoices({ root }: Workspace, status: Status, running: readonly LiveSession[]): Choice[] {
  const { checkpoints, lastSession, currentPlan, git } = status;
  const saved = checkpoints.map(({ name, savedAt }) => ({
    ...choice(`checkpoint ${name}`, { kind: 'checkpoint', name }),
    at: savedAt,
  }));
  const ofBranch = saved[checkpoints.findIndex(({ branch }) => branch === git?.branch)] ?? saved[0];
  const live = running
    .filter((session) => !session.isScript && session.root === root && session.activeAt)
    .map(({ name, sessionId, activeAt }) => ({
      ...choice(`session ${name} (running)`, { kind: 'session', sessionId }),
      at: activeAt ?? '',
    }));
  const isLive = live.some(({ work }) => work.kind === 'session' && work.sessionId === lastSession?.sessionId);
  const last = lastSession &&
    !isLive && {
      ...choice(`last session: ${lastSession.task}`, { kind: 'session' }),
      at: lastSession.at,
    };
  const recent = [ofBranch, ...live, last].flatMap((entry) => entry || []);
  const plans = [
    ...(currentPlan ? [currentPlan] : []),
    ...status.plans.filter(({ path }) => path !== currentPlan?.path),
  ]
    .filter(({ state, next, total }) => state !== 'complete' && state !== 'canceled' && (next || total === 0))
    .map(({ title, path }) => choice(`plan ${title}`, { kind: 'plan', path }));
  return [
    ...recent.sort((left, right) => right.at.localeCompare(left.at)),
    ...saved.filter((entry) => entry !== ofBranch),
    ...plans,
  ];
}

const choice = (label: string, work: Work): Choice => ({ label, work });

/** A checkpoint's whole name comes first, then a running session's, a plan's, and the start of a session's id. */
export function workNamed(workspace: Workspace, name: string): Work {
  const live = readLiveSessions(workspace).find((session) => session.name === name || session.sessionId === name);
  const finders: Array<() => Work | undefined> = [
    () => ({ kind: 'checkpoint', name: findCheckpoint(workspace, name).name }),
    () => live && { kind: 'session', sessionId: live.sessionId },
    () => ({ kind: 'plan', path: findPlan(workspace, name).path }),
    () => ({ kind: 'session', sessionId: findSession(workspace, name).sessionId ?? name }),
  ];
  for (const find of finders) {
    try {
      const work = find();
      if (work) return work;
    } catch (error) {
      if (!(error instanceof WsError) || error.code !== 'not-found') throw error;
    }
  }
  const hint = 'See "claude-ws checkpoint list", "claude-ws plan list" and "claude-ws session list".';
  throw new WsError('not-found', `No checkpoint, plan or session is called "${name}"`, hint);
}
