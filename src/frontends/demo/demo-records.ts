import { commitEdit } from '../../core/history/commit.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { editLog } from '../../protocols/knowledge/writer.ts';

export async function addDemoRecords(workspace: Workspace): Promise<void> {
  const files = ['src/export.ts'];
  const edit = editLog((writer) => {
    const first = writer.add({
      kind: 'decision',
      content: 'Build each export in memory',
      outcome: 'Crashed at a million orders',
      worked: false,
      files,
    });
    const warning = writer.add({ kind: 'warning', content: 'Date filters must use UTC', files });
    const second = writer.add({
      kind: 'decision',
      content: 'Stream the rows of an export',
      rationale: 'Memory stays flat',
      files,
    });
    writer.link(second, 'supersedes', first, '');
    writer.link(second, 'led_to', warning, '');
    return { description: 'Remembered 3 records' };
  });
  await commitEdit(workspace, edit);
}
