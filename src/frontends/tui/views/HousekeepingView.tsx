import type { ReactNode } from 'react';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import type { Finding, Action as FixName } from '../../../features/housekeeping/finding.ts';
import { fixFor } from '../../../features/housekeeping/fixes.ts';
import { membersOf } from '../../../features/housekeeping/groups.ts';
import { fixFinding, fixFindings } from '../../../features/housekeeping/housekeep.ts';
import { listSome, plural } from '../../../platform/text/phrases.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Label } from '../components/rows.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { line } from '../text/lines.ts';
import type { Action, Item, Row, Ui } from '../types.ts';
import { changePreview, editAction, LEARNINGS, REASON } from './shared.ts';

const LABELS: Readonly<Record<FixName, string>> = {
  compress: 'Compress',
  archive: 'Archive as completed',
  cancel: 'Cancel the plan',
  keep: 'Keep, and stop reminding',
  restore: 'Restore it from its private copy',
  rewrite: 'Rewrite the line',
  delete: 'Delete the file',
  link: 'Name it in MEMORY.md',
  remove: 'Remove it from MEMORY.md',
  import: 'Import it in CLAUDE.md',
  update: 'Write the new path',
  merge: 'Merge it here',
  separate: 'Use a folder of its own',
  repair: 'Repair the index',
  create: 'Create the folders',
};

const isDestructive = (action: FixName | undefined): boolean => action === 'delete' || action === 'remove';

const EMPTY =
  'Nothing to tidy. Finished or stale plans, loose notes and an overfull MEMORY.md show up here by themselves.';

export function HousekeepingView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={findingRows} actions={housekeepingActions} empty={EMPTY} />;
}

function findingRows({ workspace, status }: Snapshot): Row[] {
  return [
    // Here there is room to decide on each member of a group by itself.
    ...status.findings.flatMap(membersOf).map((finding) => findingItem(workspace, finding)),
    ...(status.problems.length > 0 ? [{ divider: 'Could not be read', isAlarm: true }] : []),
    ...status.problems.map(problemItem),
  ];
}

function housekeepingActions({ status }: Snapshot, selected: readonly Item[]): Action[] {
  const ids = new Set(selected.map(({ id }) => id));
  const findings = status.findings.flatMap(membersOf).filter(({ id }) => ids.has(id));
  const why = status.findings[0] ? 'Nothing is selected. Space selects a finding.' : 'There is nothing to tidy.';
  const label = `Apply the selected (${findings.length})`;
  const disabled = findings.length === 0 && why;
  return [{ label, shortcut: 'apply', verb: 'apply selected', disabled, run: (ui) => applyAll(ui, findings) }];
}

function findingItem(workspace: Workspace, finding: Finding): Item {
  const { id, title, subject, message, path, safe, actions } = finding;
  return {
    id,
    text: `${title} ${id}`,
    label: <Label text={title} note={subject.replace(/^\d{4}-\d\d-\d\d-(.+)\.md$/, '$1')} />,
    startsSelected: safe,
    preview: changePreview(workspace, fixFor(finding), message),
    actions: (toggleSelected) => [
      ...actions.map((action) => fixAction(workspace, finding, action)),
      { label: 'Select or unselect', shortcut: 'select', run: toggleSelected },
      ...(workspace.files.info(path)?.isFolder === false
        ? [editAction(path, finding.lint?.line && finding.lint.line - 1)]
        : []),
    ],
  };
}

function problemItem(problem: string): Item {
  return {
    id: problem,
    text: problem,
    label: <Text color="red">! {problem.replace(/\/\S*\//g, '')}</Text>,
    preview: { title: 'Problem', lines: () => [line(problem)] },
  };
}

function fixAction(workspace: Workspace, finding: Finding, action: FixName): Action {
  const { id, subject } = finding;
  const run = (ui: Ui): Promise<unknown> => {
    const commit = (words: object) => ui.commit(fixFinding(id, { action, ...words }));
    if (action === 'archive') return ui.form(`Archive ${subject}`, [LEARNINGS], commit);
    if (action === 'cancel') return ui.form(`Cancel ${subject}`, [REASON], commit);
    const fix = fixFinding(id, { action });
    return isDestructive(action) ? ui.commitIfConfirmed(`${LABELS[action]}: ${subject}?`, fix) : ui.commit(fix);
  };
  const preview = changePreview(workspace, fixFor(finding, { action }));
  return { label: LABELS[action], shortcut: isDestructive(action) ? 'remove' : undefined, preview, run };
}

async function applyAll(ui: Ui, findings: readonly Finding[]): Promise<void> {
  const removed = findings.filter(({ actions }) => isDestructive(actions[0])).map(({ subject }) => subject);
  const question = `Apply ${plural(findings.length, 'fix', 'fixes')}, and remove ${listSome(removed, 3)}?`;
  if (removed.length > 0 && !(await ui.confirm(question))) return;
  const { description, failed } = await ui.commit(fixFindings(findings.map(({ id }) => id)));
  if (failed[0]) ui.say(`${description}; ${failed.length} failed. ${failed[0].error}`, 'error');
}
