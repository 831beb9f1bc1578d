import type { Parser } from '../../platform/files/files.ts';
import { type Checkbox, findCheckboxes } from '../../platform/markdown/checkboxes.ts';
import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { readFrontmatter } from '../../platform/markdown/frontmatter.ts';
import { plainText } from '../../platform/markdown/inline.ts';
import { anyContains, type LineRange } from '../../platform/markdown/lines.ts';
import { parseWithNestedFences } from '../../platform/markdown/nested-fences.ts';
import { findSections } from '../../platform/markdown/sections.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { type DeclaredStatus, findDeclaredStatus } from './declared-status.ts';
import { earlierVersions } from './earlier-versions.ts';

/**
 * `other` boxes, such as open questions outside `## Steps`, are not counted but keep a plan from being finished.
 * So do those of an `earlier` version of the plan, which are never the next step.
 */
export type Box = Checkbox & { readonly role: 'step' | 'criterion' | 'other' | 'earlier' };

export type PlanFacts = { readonly title?: string; readonly status?: DeclaredStatus; readonly boxes: readonly Box[] };

const CRITERIA = /^((completion|acceptance|success|exit|done) criteria|criteria|definition of done)\b/;
const MAX_TEXT = 300;

/** A session's start needs the counts of every plan and the boxes of one, so the boxes stay packed in the cache. */
export type PlanOutline = Omit<PlanFacts, 'boxes'> & {
  readonly counts: Readonly<Record<'boxes' | 'boxesDone' | 'steps' | 'stepsDone', number>>;
  readonly openStep?: Box;
  readonly openBox?: Box;
  readonly packedBoxes: string;
};

export const planParser: Parser<PlanOutline> = {
  name: 'plan',
  parse({ text }) {
    const { title, status, boxes } = parsePlan(parseWithNestedFences(text));
    const steps = boxes.filter(({ role }) => role === 'step');
    const [boxesDone = 0, stepsDone = 0] = [boxes, steps].map((all) => all.filter(({ isDone }) => isDone).length);
    const [openBox, openStep] = [boxes, steps].map((all) => all.find(isToDo));
    const counts = { boxes: boxes.length, boxesDone, steps: steps.length, stepsDone };
    return { title, status, counts, openStep, openBox, packedBoxes: JSON.stringify(boxes.map(pack)) };
  },
};

export const isToDo = ({ isDone, role }: Box): boolean => !isDone && role !== 'earlier';

type Packed = [start: number, end: number, column: number, width: number, depth: number, boolean, Box['role'], string];

function pack({ start, end, column, width, depth, isDone, role, text }: Box): Packed {
  return [start, end, column, width, depth, isDone, role, text];
}

function unpack([start, end, column, width, depth, isDone, role, text]: Packed): Box {
  return { start, end, column, width, depth, isDone, role, text };
}

export function unpackBoxes({ packedBoxes }: PlanOutline): Box[] {
  return JSON.parse(packedBoxes).map(unpack);
}

function parsePlan(document: MarkdownDocument): PlanFacts {
  const checkboxes = findCheckboxes(document);
  const earlier = outermost(earlierVersions(document, checkboxes));
  const isCurrent = ({ start }: LineRange): boolean => !anyContains(earlier, start);
  const steps = outermost(findSections(document, /^steps$/).filter(isCurrent));
  const criteria = outermost(findSections(document, CRITERIA));
  const roleOf = (box: Checkbox): Box['role'] => {
    if (!isCurrent(box)) return 'earlier';
    if (anyContains(criteria, box.start)) return 'criterion';
    return steps.length === 0 || anyContains(steps, box.start) ? 'step' : 'other';
  };
  const heading = document.headings.find((found) => found.level === 1 && isCurrent(found));
  const title = heading?.title ?? readFrontmatter(document.lines).title;
  const boxes = checkboxes.map(
    (box): Box => ({
      ...box,
      text: shorten(maskSecrets(wording(box)), MAX_TEXT) || '(a step with no text)',
      role: roleOf(box),
    }),
  );
  // Several tools put boxes only under "Success Criteria" or "Acceptance Criteria".
  const hasSteps = boxes.some(({ role }) => role === 'step');
  return {
    title: title && shorten(maskSecrets(plainText(title)), 100),
    status: findDeclaredStatus(document),
    boxes: hasSteps ? boxes : boxes.map((box) => (box.role === 'earlier' ? box : { ...box, role: 'step' })),
  };
}

function outermost(sections: readonly LineRange[]): LineRange[] {
  const kept: LineRange[] = [];
  for (const section of sections) if (section.start >= (kept.at(-1)?.end ?? 0)) kept.push(section);
  return kept;
}

/** Keeps the step's Markdown as it is, because parsing inline syntax would take longer than the rest of the plan. */
function wording({ text }: Checkbox): string {
  return text
    .replace(/ ?\[research: [^\]]*\]\([^)]*\)/g, '')
    .replaceAll('**', '')
    .replace(/^\\(?=\W)/, '');
}
