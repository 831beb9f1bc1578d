import type { ReactNode } from 'react';
import type { Note } from '../../../core/workspace/list-notes.ts';
import type { Edit, Workspace } from '../../../core/workspace/workspace.ts';
import { addContext, removeContext } from '../../../features/notes/context.ts';
import { addResearch, removeResearch } from '../../../features/notes/research.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import type { Action, Item, Row } from '../types.ts';
import { editAction, filePreview, outsideProject, removeAction, underDivider } from './shared.ts';

const TOPIC = { name: 'topic', label: 'Topic', isRequired: true } as const;
const TEXT = { name: 'text', label: 'Text', kind: 'text', hint: 'Type or paste; e edits it afterwards' } as const;
const EMPTY =
  'No notes. Research notes belong to a plan, and context files hold details that MEMORY.md links to. Press n to add one.';

export function NotesView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={allNoteRows} actions={noteActions} empty={EMPTY} />;
}

function allNoteRows({ workspace, research, context }: Snapshot): Row[] {
  return [
    ...noteRows(workspace, 'Research', research, removeResearch),
    ...noteRows(workspace, 'Context', context, removeContext),
  ];
}

function noteActions(snapshot: Snapshot): Action[] {
  return [{ label: 'New note', shortcut: 'new', run: (ui) => ui.menu('New note', newNoteActions(snapshot)) }];
}

function noteRows(workspace: Workspace, kind: string, notes: readonly Note[], remove: (path: string) => Edit): Row[] {
  const item = ({ file, path, isPrivate }: Note): Item => ({
    id: path,
    text: `${kind} ${file}`,
    label: file,
    detail: isPrivate && <Text dimColor>private</Text>,
    preview: filePreview(workspace, path),
    actions: () => [editAction(path), removeAction(workspace, 'Delete', `Delete ${file}?`, remove(path))],
  });
  return underDivider(kind, notes.map(item));
}

function newNoteActions({ workspace, status }: Snapshot): Action[] {
  const planField = { name: 'plan', label: 'Plan', initial: status.currentPlan?.file, hint: 'None' } as const;
  return [
    {
      label: 'Research, for a plan',
      disabled: outsideProject(workspace),
      run: (ui) =>
        ui.form('New research', [TOPIC, TEXT, planField], async ({ topic, text, plan }) => {
          ui.goTo('Notes', (await ui.commit(addResearch({ topic, text, plan: plan || false }))).path);
        }),
    },
    {
      label: 'Context, for memory',
      run: (ui) =>
        ui.form('New context', [TOPIC, TEXT], async ({ topic, text }) => {
          ui.goTo('Notes', (await ui.commit(addContext(topic, text))).path);
        }),
    },
  ];
}
