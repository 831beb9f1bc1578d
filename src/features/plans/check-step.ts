import type { DraftWorkspace, Edit } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { stem } from '../../platform/files/paths.ts';
import { withMark } from '../../platform/markdown/checkboxes.ts';
import { joinLines, splitLines } from '../../platform/markdown/lines.ts';
import { listSome, nameSome, shellWord } from '../../platform/text/phrases.ts';
import { findPlan } from './find-plan.ts';
import { OWN_LAYOUT } from './list-plans.ts';
import { isToDo } from './parse-plan.ts';
import { type Plan, type PlanBox, readPlan } from './read-plans.ts';
import { statusFromBoxes, writeStatusLine } from './status-line.ts';

/** The order in which boxes are numbered: the steps, then the rest. */
export function numberedBoxes(plan: Plan): PlanBox[] {
  const boxes = plan.boxes();
  return [...boxes.filter(({ role }) => role === 'step'), ...boxes.filter(({ role }) => role !== 'step')];
}

/** By number, or by any unambiguous part of its text. */
export function findStep(plan: Plan, name: string): PlanBox {
  const boxes = numberedBoxes(plan);
  const wanted = name.trim().toLowerCase();
  const exact = /^\d+$/.test(wanted)
    ? boxes.slice(Number(wanted) - 1, Number(wanted))
    : boxes.filter(({ text }) => text.toLowerCase() === wanted);
  const matches =
    exact.length > 0 || /^\d*$/.test(wanted) ? exact : boxes.filter(({ text }) => text.toLowerCase().includes(wanted));
  if (matches.length === 1 && matches[0]) return matches[0];
  const choices = nameSome(
    matches.length > 0 ? matches : boxes,
    8,
    (box) => `${boxes.indexOf(box) + 1} ${box.text}`,
    '; ',
  );
  const message =
    matches.length > 0 ? `"${name}" fits more than one step of ${plan.name}` : `${plan.name} has no step "${name}"`;
  throw new WsError(
    matches.length > 0 ? 'refused' : 'not-found',
    message,
    choices ? `Give its number: ${choices}.` : 'It has no checkboxes.',
  );
}

/** Without `stepName`, the next open step. */
export function checkStep(planName: string, stepName: string | undefined, isDone = true): Edit {
  return (workspace) => {
    const plan = findPlan(workspace, planName);
    const box = stepName === undefined ? (plan.next ?? plan.boxes().find(isToDo)) : findStep(plan, stepName);
    if (!box)
      throw new WsError(
        'refused',
        `${plan.name} has no open step`,
        plan.boxCount > 0 ? completeHint(plan) : 'It has no checkboxes.',
      );
    if (box.isDone === isDone) return { description: `"${box.text}" is ${isDone ? 'checked' : 'open'} already` };

    writeBox(workspace, box, isDone);
    const after = readPlan(workspace, plan);
    if (after.state !== 'canceled') writeStatusLine(workspace, after, statusFromBoxes(after));
    const description = `${isDone ? 'Checked' : 'Unchecked'} "${box.text}" in ${plan.name} (${after.done}/${after.total} steps)`;
    return { description, notes: whatIsLeft(after) };
  };
}

export function writeBox({ files }: DraftWorkspace, box: PlanBox, isDone: boolean): void {
  const lines = splitLines(files.read(box.path)?.text ?? '');
  lines[box.start] = withMark(lines[box.start] ?? '', box, isDone);
  files.write(box.path, joinLines(lines));
}

function completeHint(plan: Plan): string {
  if (plan.layout !== OWN_LAYOUT) return 'The status no longer lists it.';
  return `Archive it with: claude-ws plan complete ${shellWord(stem(plan.file))}`;
}

function whatIsLeft(plan: Plan): string[] {
  if (plan.doubt) return [`Every box is checked, but ${plan.doubt}`];
  if (plan.isFinished) return [`Every box is checked. ${completeHint(plan)}`];
  if (plan.done < plan.total) return plan.next ? [`Next: ${plan.next.text}`] : [];
  const open = plan
    .boxes()
    .filter(({ isDone }) => !isDone)
    .map(({ text }) => text);
  return [`All steps are done. Criteria still open: ${listSome(open, 10, '; ')}`];
}
