import type { ReactNode } from 'react';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { clearAllCheckpoints, clearCheckpoint } from '../../../features/checkpoints/clear-checkpoint.ts';
import { readResumption, resumptionText } from '../../../features/checkpoints/resume-checkpoint.ts';
import {
  defaultCheckpointName,
  type NewCheckpoint,
  prepareCheckpoint,
} from '../../../features/checkpoints/save-checkpoint.ts';
import type { Checkpoint } from '../../../features/memory/read-checkpoints.ts';
import { WsError } from '../../../platform/errors.ts';
import { formatAgo } from '../../../platform/text/dates.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Label } from '../components/rows.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { markdownLines } from '../text/lines.ts';
import type { Action, Item, Preview, Row, Ui } from '../types.ts';
import { editAction, entriesOf, filePreview, removeAction } from './shared.ts';

const EMPTY =
  'No checkpoints. One records where you left off and what failed, to resume after /clear. Press n to save one.';

export function CheckpointsView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={checkpointRows} actions={checkpointActions} empty={EMPTY} />;
}

function checkpointRows({ workspace, checkpoints }: Snapshot): Row[] {
  return checkpoints.map((checkpoint) => checkpointItem(workspace, checkpoint));
}

function checkpointActions(snapshot: Snapshot): Action[] {
  const count = snapshot.checkpoints.length;
  return [
    { label: 'Save a checkpoint', shortcut: 'new', verb: 'save', run: (ui) => saveForm(ui, snapshot) },
    {
      label: 'Clear all',
      disabled: count === 0 && 'There is no checkpoint to clear.',
      run: (ui) => ui.commitIfConfirmed(`Clear ${plural(count, 'checkpoint')}?`, clearAllCheckpoints),
    },
  ];
}

function resumePreview(workspace: Workspace, checkpoint: Checkpoint): Preview {
  return {
    title: `Resume ${checkpoint.name}`,
    lines: () => [],
    async loadMore() {
      const resumption = await readResumption(workspace, checkpoint);
      // What has happened since comes first, as the panel is short.
      const news = resumptionText({ ...resumption, text: '' });
      return markdownLines([news, resumption.text].filter(Boolean).join('\n\n'));
    },
  };
}

function checkpointItem(workspace: Workspace, checkpoint: Checkpoint): Item {
  const { name, branch = '', path, file, savedAt, leftOff = '' } = checkpoint;
  const resume = (ui: Ui): Promise<void> => ui.startClaude({ kind: 'checkpoint', name });
  return {
    id: path,
    text: `${name} ${branch} ${leftOff}`,
    label: <Label text={name} note={branch} />,
    detail: <Text dimColor>{formatAgo(savedAt, workspace.now)}</Text>,
    preview: filePreview(workspace, path, file),
    actions: () => [
      { label: 'Resume', preview: resumePreview(workspace, checkpoint), run: resume },
      editAction(path),
      { ...removeAction(workspace, 'Clear', `Clear the checkpoint "${name}"?`, clearCheckpoint(name)), verb: 'clear' },
    ],
  };
}

function saveForm(ui: Ui, { workspace, git, status }: Snapshot): Promise<void> {
  const fields = [
    { name: 'name', label: 'Name', hint: defaultCheckpointName(workspace, git) },
    { name: 'leftOff', label: 'Left off', kind: 'text', hint: 'Empty: taken from the session' },
    { name: 'done', label: 'Done this session', kind: 'list', hint: 'One a line' },
    { name: 'failed', label: 'Failed approaches', kind: 'list', hint: 'What — why; one a line' },
    { name: 'plan', label: 'Plan', initial: status.currentPlan?.file, hint: 'None' },
  ] as const;
  return ui.form('Save a checkpoint', fields, ({ name, leftOff, done, failed, plan }) => {
    const lists = { done: entriesOf(done), failed: entriesOf(failed) };
    return save(ui, { name: name || undefined, leftOff, plan: plan || undefined, ...lists });
  });
}

async function save(ui: Ui, input: NewCheckpoint): Promise<boolean> {
  try {
    const { path } = await ui.commit(await prepareCheckpoint(ui.workspace(), input));
    ui.goTo('Checkpoints', path);
    return true;
  } catch (error) {
    if (!(error instanceof WsError && error.code === 'exists')) throw error;
    return (await ui.confirm(`${error.message}. Overwrite it?`)) && save(ui, { ...input, force: true });
  }
}
