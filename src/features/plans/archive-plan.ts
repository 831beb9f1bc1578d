import { type DraftWorkspace, displayPath, type Edit } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { inertLine, inertLines } from '../../platform/markdown/escape.ts';
import { insertBlock, joinLines, replaceLines, splitLines, trimRange } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { findSection } from '../../platform/markdown/sections.ts';
import { formatDay } from '../../platform/text/dates.ts';
import { listSome, plural } from '../../platform/text/phrases.ts';
import { findOwnPlan } from './find-plan.ts';
import { movePlan } from './move-plan.ts';
import type { Plan } from './read-plans.ts';
import { writeStatusLine } from './status-line.ts';

export function completePlan(
  name: string,
  options: { readonly learnings?: string; readonly force?: boolean } = {},
): Edit {
  return (workspace) => {
    const plan = findOwnPlan(workspace, name);
    const open = plan
      .boxes()
      .filter(({ isDone }) => !isDone)
      .map(({ text }) => text);
    if (open.length > 0 && !options.force) {
      const message = `${plan.file} has ${plural(open.length, 'open box', 'open boxes')}: ${listSome(open, 5, '; ')}`;
      throw new WsError('refused', message, 'Check them, or pass --force.');
    }
    writeStatusLine(workspace, plan, 'Complete');
    addLearnings(workspace, plan, options.learnings?.trim());
    const { path, notes } = movePlan(workspace, plan, 'completed');
    const items = plan
      .boxes()
      .filter(({ isDone, role }) => isDone && role === 'step')
      .map(({ text }) => text);
    workspace.extensions.onPlanCompleted?.(workspace, { title: plan.title, plan: displayPath(workspace, path), items });
    if (plan.doubt) notes.push(`Every box was checked, but ${plan.doubt}`);
    return { description: `Archived ${plan.file} to ${displayPath(workspace, path)}`, notes };
  };
}

export function cancelPlan(name: string, reason: string | undefined): Edit {
  return (workspace) => {
    const plan = findOwnPlan(workspace, name);
    const [main = plan.path] = plan.documents;
    writeStatusLine(workspace, plan, 'Canceled');
    const lines = splitLines(workspace.files.read(main)?.text ?? '');
    if (reason?.trim() || !lines[0]?.startsWith('Canceled:')) {
      workspace.files.write(
        main,
        joinLines(insertBlock(lines, 0, [`Canceled: ${inertLine(reason ?? '') || 'no reason given'}`])),
      );
    }
    const { path, notes } = movePlan(workspace, plan, 'canceled');
    return { description: `Canceled ${plan.file} and moved it to ${displayPath(workspace, path)}`, notes };
  };
}

function addLearnings({ files, now }: DraftWorkspace, plan: Plan, words: string | undefined): void {
  const [main = plan.path] = plan.documents;
  const document = readDocument(files, main);
  if (!document) return;
  const { lines, unclosedFrom } = document;
  const text = words ? inertLines(words) : plainFacts(plan, now);
  const section = findSection(document, /^learnings$/);
  if (!section) {
    files.write(main, joinLines(insertBlock(lines, unclosedFrom ?? lines.length, ['## Learnings', ...text])));
    return;
  }
  const { start, end } = trimRange(lines, section.body);
  if (start === end)
    files.write(main, joinLines(replaceLines(lines, { start: section.body.start, end: section.body.start }, text)));
  else if (words) files.write(main, joinLines(insertBlock(lines, end, text)));
}

function plainFacts({ file, done, total }: Plan, now: Date): string[] {
  const started = /^\d{4}-\d\d-\d\d/.exec(file)?.[0];
  return [
    `- ${started ? `Started ${started}, completed` : 'Completed'} ${formatDay(now)}.`,
    ...(total > 0 ? [`- ${done} of ${plural(total, 'step')} done.`] : []),
  ];
}
