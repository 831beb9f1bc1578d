import { planEdit } from '../../../core/history/commit.ts';
import { diffOf } from '../../../core/history/history.ts';
import { displayPath, type Edit, type Workspace } from '../../../core/workspace/workspace.ts';
import { diffLines, fileLines, line } from '../text/lines.ts';
import type { Action, Item, Preview, Row } from '../types.ts';

export const LEARNINGS = {
  name: 'learnings',
  label: 'Learnings',
  kind: 'text',
  hint: 'Empty: the dates and steps',
} as const;
export const REASON = { name: 'reason', label: 'Reason' } as const;

/** The items under a divider, or nothing if there are none. */
export function underDivider(divider: string, items: readonly Item[]): Row[] {
  return items.length > 0 ? [{ divider }, ...items] : [];
}

export function changePreview(workspace: Workspace, edit: Edit, lead?: string): Preview {
  return {
    title: 'What will change',
    lines: () => (lead ? [line(lead)] : []),
    async loadMore() {
      const { change, outcome } = await planEdit(workspace, edit);
      const edits = change.edits.filter(({ path }) => !path.startsWith(workspace.stateFolder));
      const isPrivate = edits.length === 0 && change.edits.length > 0;
      const diff = isPrivate ? [] : diffLines(diffOf(workspace, { ...change, edits }));
      const notes = (outcome.notes ?? []).filter((note) => !lead || !note.endsWith(lead));
      const summary = [...(lead && diff.length > 0 ? [] : [outcome.description]), ...notes];
      return [...summary.map((text) => line(`→ ${text}`, { dimColor: true })), line(''), ...diff];
    },
  };
}

export function filePreview(workspace: Workspace, path: string, title = displayPath(workspace, path)): Preview {
  return { title, lines: () => fileLines(workspace, path) };
}

export function editAction(path: string, lineIndex?: number): Action {
  return { label: 'Edit', shortcut: 'edit', run: (ui) => ui.edit(path, lineIndex) };
}

/** An action that shows its diff in the menu, and is applied without a question. */
export function changeAction(workspace: Workspace, label: string, edit: Edit, lead?: string): Action {
  return { label, preview: changePreview(workspace, edit, lead), run: (ui) => ui.commit(edit) };
}

/** A removal shows its diff too, and then asks. */
export function removeAction(workspace: Workspace, label: string, question: string, edit: Edit): Action {
  const preview = changePreview(workspace, edit);
  return { label, shortcut: 'remove', preview, run: (ui) => ui.commitIfConfirmed(question, edit) };
}

export function entriesOf(text: string): string[] {
  return text.split('\n').filter((entry) => entry.trim() !== '');
}

export function outsideProject({ folders }: Workspace): string | false {
  return !folders && "This folder is no project: its .claude is Claude Code's own. Start claude-ws in a project.";
}
