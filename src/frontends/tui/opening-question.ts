import { type Choice, listChoices } from '../../features/launch/choose-work.ts';
import { prepareLaunch } from '../../features/launch/launch.ts';
import { QUESTION } from '../../features/status/status-block.ts';
import type { Snapshot } from './snapshot.ts';
import { markdownLines } from './text/lines.ts';
import type { Action, Menu, Ui } from './types.ts';

const START_NEW: Action = { label: 'Start new', run: (ui) => ui.startClaude({ kind: 'new' }) };

/** It is not asked when there is nothing to continue. */
export function openingQuestion(snapshot: Snapshot): Menu | undefined {
  const [first] = listChoices(snapshot.workspace, snapshot.status, snapshot.running);
  if (!first) return undefined;
  const other: Action = { label: 'Choose other work…', run: (ui) => openStartMenu(ui, snapshot) };
  const actions = [continueAction(snapshot, first, `Continue ${first.label}`), START_NEW, other];
  return { kind: 'question', title: QUESTION, actions };
}

/** Lists every way to start Claude Code. The verb is in the title, so that a narrow pane has room for the names. */
export function openStartMenu(ui: Ui, snapshot: Snapshot): void {
  const actions = listChoices(snapshot.workspace, snapshot.status, snapshot.running).flatMap((choice) => {
    const { label, work } = choice;
    const plain = continueAction(snapshot, choice, label.charAt(0).toUpperCase() + label.slice(1));
    if (work.kind !== 'session') return [plain];
    return [plain, continueAction(snapshot, { label, work: { ...work, fresh: true } }, '  anew, from its handoff')];
  });
  ui.menu('Continue in Claude Code', [...actions, START_NEW]);
}

function continueAction({ workspace }: Snapshot, { label: title, work }: Choice, label: string): Action {
  const loadMore = async () => markdownLines((await prepareLaunch(workspace, work)).text ?? 'Goes to its tmux pane.');
  return { label, preview: { title, lines: () => [], loadMore }, run: (ui) => ui.startClaude(work) };
}
