import type { Finding, Action as FixName } from '../../../features/housekeeping/finding.ts';
import { fixFor } from '../../../features/housekeeping/fixes.ts';
import { fixFinding, fixFindings } from '../../../features/housekeeping/housekeep.ts';
import type { Workspace } from '../../../features/workspace/workspace.ts';
import { listSome, plural } from '../../../platform/text/phrases.ts';
import type { Action, Item, View } from '../model.ts';
import { line, span } from '../text/line.ts';
import type { Ui } from '../ui.ts';
import { changePreview, editAction } from './common.ts';

const LABELS: Readonly<Record<FixName, string>> = {
  compress: 'Compress',
  archive: 'Archive as completed',
  cancel: 'Cancel the plan',
  keep: 'Keep, and stop reminding',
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

export const housekeepingView: View = {
  name: 'Housekeeping',
  empty: 'Nothing to tidy. Finished or stale plans, loose notes and an overfull MEMORY.md show up here by themselves.',
  badge: ({ status }) => status.findings.length + status.problems.length,
  rows: ({ workspace, status }) => [
    ...status.findings.map((finding) => findingItem(workspace, finding)),
    ...(status.problems.length > 0 ? [{ divider: 'Could not be read', isAlarm: true }] : []),
    ...status.problems.map(problemItem),
  ],
  actions({ status }, selected) {
    const ids = new Set(selected.map(({ id }) => id));
    const findings = status.findings.filter(({ id }) => ids.has(id));
    const why =
      status.findings.length > 0 ? 'Nothing is selected. Space selects a finding.' : 'There is nothing to tidy.';
    return [
      {
        label: `Apply the selected (${findings.length})`,
        slot: 'apply',
        verb: 'apply selected',
        disabled: findings.length === 0 && why,
        run: (ui) => applyAll(ui, findings),
      },
    ];
  },
};

function findingItem(workspace: Workspace, finding: Finding): Item {
  const { id, title, subject, message, path, safe, actions } = finding;
  return {
    id,
    text: `${title} ${id}`,
    label: () => [span(title), span(`  ${subject.replace(/^\d{4}-\d\d-\d\d-(.+)\.md$/, '$1')}`, 'dim')],
    startsSelected: safe,
    preview: changePreview(workspace, fixFor(finding), message),
    actions: () => [
      ...actions.map((action) => fixAction(workspace, finding, action)),
      { label: 'Select or unselect', slot: 'select', run: ({ store }) => store.list.toggle() },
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
    label: () => line(`! ${problem.replace(/\/\S*\//g, '')}`, 'red'),
    preview: { title: 'Problem', lines: () => [line(problem)] },
    actions: () => [],
  };
}

function fixAction(workspace: Workspace, finding: Finding, action: FixName): Action {
  const { id, subject } = finding;
  const run = (ui: Ui): Promise<unknown> => {
    if (action === 'archive') {
      const field = {
        name: 'learnings',
        label: 'Learnings',
        kind: 'text',
        hint: 'Empty: the dates and steps',
      } as const;
      return ui.form(`Archive ${subject}`, [field], (words) => ui.commit(fixFinding(id, { action, ...words })));
    }
    if (action === 'cancel') {
      const field = { name: 'reason', label: 'Reason' } as const;
      return ui.form(`Cancel ${subject}`, [field], (words) => ui.commit(fixFinding(id, { action, ...words })));
    }
    const fix = fixFinding(id, { action });
    return isDestructive(action) ? ui.commitIfConfirmed(`${LABELS[action]}: ${subject}?`, fix) : ui.commit(fix);
  };
  const preview = changePreview(workspace, fixFor(finding, { action }));
  return { label: LABELS[action], slot: isDestructive(action) ? 'remove' : undefined, preview, run };
}

async function applyAll(ui: Ui, findings: readonly Finding[]): Promise<void> {
  const doomed = findings.filter(({ actions }) => isDestructive(actions[0])).map(({ subject }) => subject);
  const question = `Apply ${plural(findings.length, 'fix', 'fixes')}, and remove ${listSome(doomed, 3)}?`;
  if (doomed.length > 0 && !(await ui.confirm(question))) return;
  const { description, failed } = await ui.commit(fixFindings(findings.map(({ id }) => id)));
  if (failed[0]) ui.say(`${description}; ${failed.length} failed. ${failed[0].error}`, 'error');
}
