import { join } from 'node:path';
import { gitStatusOf } from '../../core/workspace/project.ts';
import { displayPath, type Edit, type Outcome, type Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { maskAll } from '../../platform/text/secrets.ts';
import { readLivePlans } from '../plans/live-plans.ts';
import { currentPlan } from '../plans/read-plans.ts';
import { type Handoff, type HandoffFields, withWritten } from './handoff.ts';
import { handoffMarkdown } from './handoff-text.ts';
import { findLastHandoff } from './last-session.ts';
import { currentSession } from './list-sessions.ts';
import { nameForSaved } from './profiles.ts';
import { storedPath } from './stored-handoffs.ts';

type Saved = Outcome & { readonly path: string };

/** What is not given comes from the session, the current plan and git. */
export async function prepareHandoff(
  workspace: Workspace,
  given: Partial<HandoffFields>,
  ownId = workspace.host.env.CLAUDE_CODE_SESSION_ID,
): Promise<Edit<Saved>> {
  const { progress } = given;
  if (progress !== undefined && !(Number.isInteger(progress) && progress >= 0 && progress <= 100)) {
    throw new WsError('usage', 'The progress must be a whole number from 0 to 100');
  }
  const git = await gitStatusOf(workspace);
  const found = currentSession(workspace, ownId);
  // When the user gives a task from a plain shell, it need not be about the latest session, so that is not used.
  const session = ownId || !given.task ? found : undefined;
  const plan = currentPlan(await readLivePlans(workspace), workspace.now);
  const task = given.task?.trim() || session?.task || findLastHandoff(workspace)?.task || plan?.title;
  if (!task) throw new WsError('usage', 'There is no session or plan to take the task from', 'Pass --task TEXT.');
  const at = workspace.now.getTime();
  const sessionId = session?.sessionId ?? ownId;
  const lists = { decisions: [], nextSteps: [], blockers: [], failed: [], files: git?.changedPaths ?? [] };
  const base: Handoff = { source: 'handoff', path: '', task, ...lists, ...session, at, sessionId };
  const merged = withWritten(base, { ...maskAll({ ...given, task }), branch: git?.branch ?? undefined });
  const handoff = {
    ...merged,
    nextSteps: merged.nextSteps.length > 0 || !plan?.next ? merged.nextSteps : [plan.next.text],
  };

  return (draft) => {
    const { files, folders } = draft;
    const text = handoffMarkdown(draft, handoff);
    const own = storedPath(draft, sessionId ?? nameForSaved(workspace, at), 'md');
    const shared = folders && files.info(folders.sessions)?.isFolder && join(folders.sessions, 'last-session.md');
    files.write(own, text);
    if (shared) files.write(shared, text);
    const notes = shared ? [] : ['It is in your private state only. "claude-ws init" makes .claude/sessions/.'];
    return { description: `Saved the handoff to ${displayPath(draft, shared || own)}`, notes, path: shared || own };
  };
}
