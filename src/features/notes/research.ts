import { dirname, join } from 'node:path';
import { listResearch } from '../../core/workspace/list-notes.ts';
import { pickByName } from '../../core/workspace/pick-by-name.ts';
import {
  type DraftWorkspace,
  displayPath,
  type Edit,
  type Outcome,
  requireFolders,
} from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { relativePosix, stem } from '../../platform/files/paths.ts';
import { markdownLink } from '../../platform/markdown/escape.ts';
import { findLinks, localTarget } from '../../platform/markdown/inline.ts';
import { insertBlock, joinLines, removeBlock } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { proseLines } from '../../platform/markdown/sections.ts';
import { formatDay } from '../../platform/text/dates.ts';
import { fitFileName, requireSlug } from '../../platform/text/slug.ts';
import { findStep } from '../plans/check-step.ts';
import { findPlan } from '../plans/find-plan.ts';
import { listPlanEntries } from '../plans/list-plans.ts';
import { type Plan, readActivePlans } from '../plans/read-plans.ts';
import { noteText } from './note-text.ts';

export type NewResearch = {
  readonly topic: string;
  readonly text: string;
  /** Part of a plan's name; `false` for none. The only active plan by default. */
  readonly plan?: string | false;
  /** A number or part of a step's text. The next step by default. */
  readonly step?: string;
};

const LABEL = 'research: ';

export function addResearch({
  topic,
  text,
  plan: planName,
  step,
}: NewResearch): Edit<Outcome & { readonly path: string }> {
  return (workspace) => {
    const { files, now } = workspace;
    const plan = planName === false ? undefined : planToServe(workspace, planName);
    if (step && !plan) throw new WsError('usage', '--step needs a plan', 'Name one with --plan.');
    const planStem = plan ? stem(plan.file) : '';
    const prefix = /^\d{4}-\d\d-\d\d-./.test(planStem)
      ? planStem
      : [formatDay(now), planStem && requireSlug(planStem)].filter(Boolean).join('-');
    const path = join(requireFolders(workspace).research, fitFileName(`${prefix}-${requireSlug(topic)}`, '.md'));
    const existing = files.read(path)?.text;
    files.write(path, noteText(existing, topic, text));
    const notes = plan && existing === undefined ? [linkFromPlan(workspace, plan, step, topic, path)] : [];
    return {
      description: `${existing === undefined ? 'Added' : 'Added to'} ${displayPath(workspace, path)}`,
      notes,
      path,
    };
  };
}

function planToServe(workspace: DraftWorkspace, name: string | undefined): Plan | undefined {
  if (name) return findPlan(workspace, name);
  const [only, ...others] = readActivePlans(workspace);
  if (others.length === 0) return only;
  throw new WsError('usage', 'There are several active plans', 'Name one with --plan NAME, or pass --no-plan.');
}

function linkFromPlan(
  { files }: DraftWorkspace,
  plan: Plan,
  stepName: string | undefined,
  topic: string,
  path: string,
): string {
  const step = stepName ? findStep(plan, stepName) : plan.next;
  const holder = step?.path ?? plan.documents[0] ?? plan.path;
  const lines = [...(readDocument(files, holder)?.lines ?? [])];
  const link = markdownLink(`${LABEL}${topic}`, relativePosix(dirname(holder), path));
  if (step) lines[step.end - 1] = `${lines[step.end - 1]?.trimEnd()} ${link}`;
  files.write(holder, joinLines(step ? lines : insertBlock(lines, lines.length, [link])));
  return step ? `Linked from "${step.text}" in ${plan.file}.` : `Linked from ${plan.file}.`;
}

/** Deletes a research note, and the links to it that `addResearch` put into active plans. `name` may be its path. */
export function removeResearch(name: string): Edit {
  return (workspace) => {
    const notes = listResearch(workspace);
    const note =
      notes.find(({ path }) => path === name) ?? pickByName(notes, ({ file }) => file, name, 'research note');
    workspace.files.remove(note.path);
    for (const path of listPlanEntries(workspace, 'active').flatMap(({ documents }) => documents)) {
      workspace.problems.attempt(() => unlink(workspace, path, note.path));
    }
    return { description: `Deleted research note ${note.file}` };
  };
}

function unlink({ files }: DraftWorkspace, planPath: string, notePath: string): void {
  const document = readDocument(files, planPath);
  if (!document) return;
  let lines = [...document.lines];
  for (const { line, from, to, label, target } of findLinks(document, proseLines(document)).toReversed()) {
    if (!label.startsWith(LABEL) || join(dirname(planPath), localTarget(target) ?? '') !== notePath) continue;
    const text = lines[line] ?? '';
    lines[line] = text.slice(0, from).trimEnd() + text.slice(to);
    if (lines[line] === '') lines = removeBlock(lines, { start: line, end: line + 1 });
  }
  files.write(planPath, joinLines(lines));
}
