import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import { joinLines, splitLines } from '../../platform/markdown/lines.ts';
import { OWN_LAYOUT } from './list-plans.ts';
import type { Plan } from './read-plans.ts';

/** The status line that the plan's boxes call for. */
export function statusFromBoxes({ isFinished, checkedCount, done, total }: Plan): string {
  if (isFinished) return 'Complete';
  return checkedCount > 0 ? `In Progress (${done}/${total} steps)` : 'Not Started';
}

/** Saying "Complete" or "Canceled" over open boxes is not drift: only the author knows which is right. */
export function hasStatusDrift(plan: Plan): boolean {
  const { declared, boxCount, done, total } = plan;
  if (declared?.ownLine === undefined || boxCount === 0) return false;
  if (declared.state === 'not-started') return done > 0;
  return declared.state === 'in-progress' && declared.text.match(/\d+/g)?.map(Number).join() !== `${done},${total}`;
}

/** How the status block describes a plan. Someone else's status text is shown as it is. */
export function statusLabel(plan: Plan): string {
  const { declared, boxCount, done, total } = plan;
  if (boxCount === 0)
    return declared?.text ?? (plan.layout === OWN_LAYOUT ? 'no status and no steps' : 'no checkboxes');
  // Some tools never tick their plans, so the work may well have begun.
  if (plan.layout !== OWN_LAYOUT && !declared && plan.checkedCount === 0) return `Nothing ticked (0/${total} steps)`;
  const isOursToTell =
    !declared || (declared.ownLine !== undefined && declared.state !== 'complete' && declared.state !== 'canceled');
  const text = isOursToTell ? (plan.state === 'in-progress' ? 'In Progress' : statusFromBoxes(plan)) : declared.text;
  return `${text} (${done}/${total} steps)`;
}

/** Does nothing unless the plan is ours and has a status line in our form. */
export function writeStatusLine(
  { files }: DraftWorkspace,
  { declared, layout, documents: [path] }: Plan,
  status: string,
): void {
  if (declared?.ownLine === undefined || layout !== OWN_LAYOUT || !path) return;
  files.write(path, joinLines(splitLines(files.read(path)?.text ?? '').with(declared.ownLine, `Status: ${status}`)));
}
