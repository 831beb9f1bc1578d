import { join } from 'node:path';
import { projectTemplate } from '../../core/workspace/templates.ts';
import { displayPath, type Edit, type Outcome, requireFolders } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { inertLine, inertLines } from '../../platform/markdown/escape.ts';
import { formatDay } from '../../platform/text/dates.ts';
import { requireSlug } from '../../platform/text/slug.ts';

export type NewPlan = {
  readonly title: string;
  readonly goal?: string;
  readonly steps?: readonly string[];
  readonly files?: readonly string[];
  readonly criteria?: readonly string[];
};

export function newPlan({ title, goal, steps, files, criteria }: NewPlan): Edit<Outcome & { readonly path: string }> {
  const list = (items: readonly string[] | undefined, marker: string): string | undefined =>
    (items ?? [])
      .map(inertLine)
      .filter(Boolean)
      .map((item) => `${marker} ${item}`)
      .join('\n') || undefined;
  return (workspace) => {
    const date = formatDay(workspace.now);
    const path = join(requireFolders(workspace).active, `${date}-${requireSlug(title)}.md`);
    if (workspace.files.info(path)) {
      throw new WsError('exists', `${displayPath(workspace, path)} exists already`, 'Choose another title.');
    }
    const text = projectTemplate(workspace, 'plan.md', {
      title: inertLine(title),
      date,
      goal: inertLines(goal ?? '').join('\n') || undefined,
      steps: list(steps, '- [ ]'),
      files: list(files, '-'),
      criteria: list(criteria, '- [ ]'),
    });
    workspace.files.write(path, text);
    return { description: `Created ${displayPath(workspace, path)}`, path };
  };
}
