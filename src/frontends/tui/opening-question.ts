import { type Choice, listChoices } from '../../features/launch/choose-work.ts';
import { prepareLaunch } from '../../features/launch/launch.ts';
import { QUESTION } from '../../features/status/status-block.ts';
import type { Snapshot } from './snapshot.ts';
import { markdownLines } from './text/lines.ts';
import type { Action, Menu } from './types.ts';

const START_NEW: Action = { label: 'Start new', run: (ui) => ui.startClaude({ kind: 'new' }) };

/** It is not asked when there is nothing to continue. */
export function openingQuestion(snapshot: Snapshot): Menu | undefined {
  const [first] = listChoices(snapshot.workspace, snapshot.status, snapshot.running);
  if (!first) return undefined;
  const other: Action = { label: 'Choose other work…', run: (ui) => ui.menu('Claude Code', startActions(snapshot)) };
  return { kind: 'question', title: QUESTION, actions: [continueAction(snapshot, first), START_NEW, other] };
}

/** Every way to start Claude Code. */
export function startActions(snapshot: Snapshot): Action[] {
  const actions = listChoices(snapshot.workspace, snapshot.status, snapshot.running).flatMap((choice) => {
    const { label, work } = choice;
    const anew = work.kind === 'session' ? [{ label: `anew from ${label}`, work: { ...work, fresh: true } }] : [];
    return [choice, ...anew].map((entry) => continueAction(snapshot, entry));
  });
  return [...actions, START_NEW];
}

function continueAction({ workspace }: Snapshot, { label, work }: Choice): Action {
  const loadMore = async () => markdownLines((await prepareLaunch(workspace, work)).text ?? 'Goes to its tmux pane.');
  const preview = { title: label, lines: () => [], loadMore };
  return { label: `Continue ${label}`, preview, run: (ui) => ui.startClaude(work) };
}
