import { findCheckboxes, matchCheckbox } from '../../platform/markdown/checkboxes.ts';
import type { Heading, MarkdownDocument } from '../../platform/markdown/document.ts';
import { anyContains, contains, isBlank, type LineRange, linesOf } from '../../platform/markdown/lines.ts';
import { headingAt, proseLines, sectionOf, titleKey } from '../../platform/markdown/sections.ts';
import { hasCross, hasOpenBox, saysDone, saysNothing, saysOpen } from './open-signs.ts';

const STEPS = /^((implementation|action|work|remaining) )?(steps|tasks|task list|checklist|phases|milestones|items)$/;
const ONE_STEP = /^(step|phase|task|stage|milestone|part|wave|sprint)( ?\d+| [a-z]\b| [ivx]+\b)/;
const STILL_OPEN =
  /^(to[ -]?dos?\b|remaining|still |left\b|what('s| is) (left|next)|what remains|outstanding|pending|unfinished|not (yet )?done|next( steps?| up)?$|up next|follow[ -]?ups?\b|open( (questions?|items?|issues?|points?|tasks?))?$|blocked|blockers?$|in progress|backlog|later$)/;
const NOTES =
  /^((\w+ )?(notes?|files?|decisions?|references?|links?)|files .*|learnings?|lessons.*|context|background|goals?|why|results?|outcome|summary|risks?|alternatives.*|options.*|out of scope|non-goals|rationale|see also|log)$/;
const ITEM =
  /^([\s>]*)(?:[-*+]\s+|-(?=[A-Z])|[\u2010-\u2015•·◦▪‣●○・]\s*|(?:\d+(?:\.\d+)*|[a-z])[.)]\s+)(?=[^\s*-]|\*\*\S)/;
const NOTE_ITEM = /^[*_]*(notes?|nb|why|results?|see|files?|create|modify|commit|decision)[*_]*:|^`[^`]+`$/i;
const LEFT_OUT = /^(out of scope|non-goals|not in scope)\b/;
const GOES_ON = /^(then|also|and|after|afterwards|finally|more|still|next|later|steps|tasks)\b/;
const FIELD = /^\*\*[^*]{1,30}(:\*\*|\*\*:)/;
const STATUS_COLUMN = /^(status|state|done\??|completed?\??|progress|[✓✔✅])$/;
const DONE_CELL =
  /^\W*(x|y|yes|ok|done|pass|complete|finish|fixed|merged|shipped|resolved|mitigated|100 ?%|\d{3}\b|n\/a)/i;
const FENCE = /^[\s>]*(`{3,}|~{3,})(.*)/;
const STATUS_LINE = /^\W*status\W+(in.progress|not.started|pending|wip|to ?do)\W*(\d+\s*\/\s*\d+ steps?\W*)?$/i;

/** In a plan whose boxes are all checked, the first line that might still be an open step. Notes are not. */
export function findDoubtfulLine(document: MarkdownDocument): number | undefined {
  const plan = new PlanLines(document);
  const found = [...plan.hidden(), ...plan.marked(), ...plan.unboxed(), ...plan.headings(), ...plan.tableRows()];
  return found.length > 0 ? found.reduce((first, line) => Math.min(first, line)) : undefined;
}

const indentOf = (line = ''): number => /^[\s>]*/.exec(line)?.[0].replaceAll('\t', '    ').length ?? 0;
const indexesOf = ({ start, end }: LineRange): number[] => Array.from({ length: end - start }, (_, at) => start + at);

class PlanLines {
  private readonly lines: readonly string[];
  private readonly boxes: readonly LineRange[];
  private readonly boxLines: ReadonlySet<number>;
  private readonly prose: ReturnType<typeof proseLines>;
  /** Each heading's title, then those of the headings that it lies under. */
  private readonly titles = new Map<Heading | undefined, string[]>();
  private readonly overBoxes: ReadonlySet<Heading | undefined>;

  constructor(private readonly document: MarkdownDocument) {
    this.lines = document.lines;
    this.boxes = findCheckboxes(document);
    this.boxLines = new Set(this.boxes.map(({ start }) => start));
    this.prose = proseLines(document);
    this.overBoxes = new Set(this.boxes.map(({ start }) => headingAt(document, start)));
    let above: Heading[] = [];
    for (const heading of document.headings) {
      above = [heading, ...above.filter(({ level }) => level < heading.level)];
      // The plan's own title may be anything, such as "Todo app".
      const named = above.filter((one) => one !== document.headings[0] || one.level > 1 || STEPS.test(key(one)));
      this.titles.set(heading, named.map(key));
    }
  }

  /** A closed fence holds a sample. Frontmatter, a comment, an indented line or a fence left open may hide a step. */
  hidden(): number[] {
    const { bodyStart, literals, unclosedFrom } = this.document;
    const isSample = (range: LineRange): boolean => isClosedFence(linesOf(this.lines, range));
    // After one fence that pairs wrongly, what looks like a sample may be the text between two.
    const wrongFrom =
      literals.find((range) => FENCE.test(this.text(range.start)) && !isSample(range))?.start ?? Infinity;
    const unsure = literals.filter((range) => range.start > wrongFrom || !isSample(range));
    const inFrontmatter = indexesOf({ start: 0, end: bodyStart }).filter((at) => !/^status:/i.test(this.text(at)));
    const signs = [...inFrontmatter, ...unsure.flatMap(indexesOf)].filter((at) => {
      const line = this.text(at).replace(/<!--|-->/g, '');
      return hasOpenBox(line) || saysOpen(line, false) || matchCheckbox(line)?.isDone === false;
    });
    return signs.length === 0 && unclosedFrom !== undefined ? [unclosedFrom] : signs;
  }

  marked(): number[] {
    const firstStep = this.boxes[0]?.start ?? Infinity;
    // The plan's status line is often left as it was when the last box was checked.
    const status = this.prose.find(({ index, line }) => index < firstStep && STATUS_LINE.test(line));
    return this.prose.flatMap(({ index, line }) => {
      if (hasOpenBox(line) || matchCheckbox(line)?.isDone === false) return [index];
      if (index === status?.index || headingAt(this.document, index)?.start === index) return [];
      if ([titleKey(line), ...this.titlesAt(index)].some((title) => LEFT_OUT.test(title))) return [];
      const isChecked = anyContains(this.boxes, index);
      if (saysOpen(line.replace(/<!--|-->/g, '|'), isChecked) && !this.labelsNothing(index)) return [index];
      const titles = this.titlesAt(index);
      if (isChecked || titles.some((title) => NOTES.test(title))) return [];
      const isListedAsOpen = titles.some((title) => STILL_OPEN.test(title)) && /[^\s*_=-]/.test(line);
      const isSettled = saysDone(line) || saysNothing(line) || line.startsWith('|') || this.isUnderABox(index);
      const isStepInProse = this.isAmongSteps(index) && ONE_STEP.test(titleKey(line)) && !this.leadsToABox(index);
      return hasCross(line) || ((isListedAsOpen || isStepInProse) && !isSettled) ? [index] : [];
    });
  }

  /** List items with no box. One below a checked step is a detail of it, and one above checked steps groups them. */
  unboxed(): number[] {
    return this.prose.flatMap(({ index, line }) => {
      const bullet = ITEM.exec(line)?.[0];
      if (!bullet || this.boxLines.has(index)) return [];
      const text = line.slice(bullet.length);
      if (saysDone(text) || saysNothing(text) || NOTE_ITEM.test(text) || this.groupsBoxes(index)) return [];
      if (this.hasBoxedSibling(index)) return [index];
      if (indentOf(line) > 1 && this.parentOf(index) !== undefined) return [];
      const isField = FIELD.test(text) && index < (this.boxes[0]?.start ?? 0);
      return this.isAmongSteps(index) && !isField && !this.isUnderNotesLabel(index) && !this.isExplanation(index)
        ? [index]
        : [];
    });
  }

  /** A phase that has no boxes yet, or whose heading says that it is open. */
  headings(): number[] {
    const hasBoxes = (heading: Heading): boolean => {
      const section = sectionOf(this.document, heading);
      return this.boxes.some(({ start }) => contains(section, start));
    };
    return this.document.headings.flatMap((heading) => {
      const [own, ...above] = this.titles.get(heading) ?? [];
      if (own === undefined || saysDone(heading.title) || above.some((title) => NOTES.test(title))) return [];
      if (!STILL_OPEN.test(own) && (saysOpen(heading.title, true) || hasCross(heading.title))) return [heading.start];
      const isStep = ONE_STEP.test(own) || (STEPS.test(above[0] ?? '') && !NOTES.test(own));
      const isDone = linesOf(this.lines, sectionOf(this.document, heading)).some(saysDone);
      return isStep && !isDone && !hasBoxes(heading) ? [heading.start] : [];
    });
  }

  tableRows(): number[] {
    const cellsOf = (at: number): string[] => this.text(at).trim().replace(/^\|/, '').split('|');
    return this.document.blocks.flatMap(({ kind, start, end }) => {
      if (kind !== 'table') return [];
      const header = cellsOf(start).map((cell) => cell.replaceAll('*', '').trim().toLowerCase());
      const column = header.findIndex((cell) => STATUS_COLUMN.test(cell));
      const listsSteps =
        (this.isAmongSteps(start) && header.some((cell) => /^(#|step|task|phase|action|item|what)s?$/.test(cell))) ||
        this.titlesAt(start).some((title) => STILL_OPEN.test(title));
      return indexesOf({ start: start + 2, end }).filter((at) => {
        if (column < 0) return listsSteps && !saysDone(this.text(at));
        const cell = cellsOf(at)[column] ?? '';
        return !saysDone(cell) && !DONE_CELL.test(cell);
      });
    });
  }

  private text(index: number): string {
    return this.lines[index] ?? '';
  }

  private titlesAt(index: number): string[] {
    return this.titles.get(headingAt(this.document, index)) ?? [];
  }

  private isAmongSteps(index: number): boolean {
    if (this.overBoxes.has(headingAt(this.document, index))) return true;
    const nearest = this.titlesAt(index).find((title) => NOTES.test(title) || STEPS.test(title));
    return nearest !== undefined && !NOTES.test(nearest);
  }

  /** The nearest line with text, above (-1) or below (1). */
  private neighbour(index: number, direction: 1 | -1): number {
    let at = index + direction;
    while (this.lines[at] !== undefined && isBlank(this.lines[at])) at += direction;
    return at;
  }

  private leadsToABox(index: number): boolean {
    return this.boxLines.has(this.neighbour(index, 1));
  }

  /** "Remaining:" above a checked step or the word "none". */
  private labelsNothing(index: number): boolean {
    const isLabel = /^\W*[\w ]+[*_]*:[*_]*$/.test(this.text(index).trim());
    return isLabel && (this.leadsToABox(index) || saysNothing(this.text(this.neighbour(index, 1))));
  }

  private groupsBoxes(index: number): boolean {
    return this.leadsToABox(index) && indentOf(this.lines[this.neighbour(index, 1)]) > indentOf(this.lines[index]);
  }

  private parentOf(index: number): number | undefined {
    const indent = indentOf(this.lines[index]);
    for (let at = this.neighbour(index, -1); at >= 0; at = this.neighbour(at, -1))
      if (indentOf(this.lines[at]) < indent) return ITEM.test(this.text(at)) || this.boxLines.has(at) ? at : undefined;
    return undefined;
  }

  private isUnderABox(index: number): boolean {
    return this.boxLines.has(this.parentOf(index) ?? -1);
  }

  /** The lines of the items at the same depth of the same list, and the line at which the list stops. */
  private siblings(index: number, direction: 1 | -1): { items: number[]; stop: number } {
    const indent = indentOf(this.lines[index]);
    const items: number[] = [];
    let at = this.neighbour(index, direction);
    for (; this.lines[at] !== undefined; at = this.neighbour(at, direction)) {
      const depth = indentOf(this.lines[at]) - indent;
      if (depth > 1) continue;
      if (depth < -1 || !(ITEM.test(this.text(at)) || this.boxLines.has(at))) break;
      items.push(at);
      if (this.boxLines.has(at)) break;
    }
    return { items, stop: at };
  }

  private hasBoxedSibling(index: number): boolean {
    const isNear = (direction: 1 | -1): boolean =>
      this.siblings(index, direction).items.some((at) => this.boxLines.has(at));
    // Fields at the top, or a list of files, can stand right above the first step.
    const isPreamble = FIELD.test(this.text(index).replace(ITEM, '')) || this.isUnderNotesLabel(index);
    return isNear(-1) || (isNear(1) && !isPreamble);
  }

  /** Away from a "Steps" heading, a list that a sentence introduces explains the steps around it. */
  private isExplanation(index: number): boolean {
    const { stop } = this.siblings(index, -1);
    const isSentence =
      stop >= 0 && headingAt(this.document, stop)?.start !== stop && /[:：][*_]*\s*$/.test(this.text(stop));
    return isSentence && !STEPS.test(this.titlesAt(index)[0] ?? '') && !GOES_ON.test(titleKey(this.text(stop)));
  }

  private isUnderNotesLabel(index: number): boolean {
    return NOTES.test(titleKey(this.text(this.siblings(index, -1).stop)));
  }
}

const key = ({ title }: Heading): string => titleKey(title);

/** A fence that was left open runs on to the end of the next sample, whose opening line then lies inside it. */
function isClosedFence(lines: readonly string[]): boolean {
  const [, opening] = FENCE.exec(lines[0] ?? '') ?? [];
  if (!opening) return false;
  const fences = lines.slice(1).filter((line) => FENCE.exec(line)?.[1]?.startsWith(opening));
  return fences.length === 1 && FENCE.test(lines.at(-1) ?? '');
}
