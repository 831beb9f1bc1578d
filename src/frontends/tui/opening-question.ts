import { createFolders } from '../../core/workspace/folders.ts';
import { findSession } from '../../features/sessions/list-sessions.ts';
import { findContinuation } from '../../features/status/continuation.ts';
import { QUESTION } from '../../features/status/status-block.ts';
import { describeAbsence } from '../../features/status/status-lines.ts';
import type { Snapshot } from './snapshot.ts';
import { fileLines, line } from './text/lines.ts';
import type { Action, Menu, Preview } from './types.ts';
import { resumePreview } from './views/CheckpointsView.tsx';
import { setUpAction } from './views/memory-actions.ts';
import { newPlanAction } from './views/PlansView.tsx';
import { handoffPreview } from './views/SessionsView.tsx';
import { changeAction, promptLines } from './views/shared.ts';

export function openingQuestion(snapshot: Snapshot): Menu {
  const { workspace, status } = snapshot;
  const why = 'Plans, handoffs and notes live in these folders.';
  const actions: Action[] = [
    continueAction(snapshot),
    { ...newPlanAction(snapshot), ...explained('Start new', 'Make a plan: a title, a goal and its steps.') },
    ...(status.missingFolders.length > 0
      ? [changeAction(workspace, 'Create missing folders', createFolders, why)]
      : []),
    ...(status.memory.exists || !workspace.folders ? [] : [setUpAction(workspace)]),
    { ...explained('Look around', 'Go to the views. Any of their keys does the same.'), run: () => {} },
  ];
  return { kind: 'question', title: QUESTION, actions };
}

/** An entry whose preview says what it does. It names no key, because the view's keys act on the view. */
function explained(label: string, text: string): Omit<Action, 'run'> {
  return { label, shortcut: undefined, preview: { title: label, lines: () => [line(text)] } };
}

function continueAction({ workspace, status, checkpoints, plans }: Snapshot): Action {
  const label = 'Continue previous work';
  const found = findContinuation(workspace, status);
  if (!found) return { label, disabled: 'There is no checkpoint, handoff or plan to continue from.', run: () => {} };
  const checkpoint = checkpoints.find(({ path }) => path === found.path);
  const absence = describeAbsence(status);
  const lead = [...promptLines(found.prompt), ...(absence ? [line(`⚠ ${absence}`, { color: 'red' }), line('')] : [])];
  const path = plans.find((plan) => plan.path === found.path)?.documents[0] ?? found.path;
  const lastSession = () => handoffPreview(workspace, findSession(workspace, undefined)).lines();
  const preview: Preview = checkpoint
    ? { ...resumePreview(workspace, checkpoint), lines: () => lead }
    : found.kind === 'plan'
      ? { title: 'Next step', lines: () => [...lead, ...fileLines(workspace, path)] }
      : { title: 'Last session', lines: () => [...lead, ...lastSession()] };
  return { label, preview, run: (ui) => ui.read(preview, found.prompt) };
}
