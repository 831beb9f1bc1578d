import type { MarkdownDocument } from './document.ts';
import { anyContains, isBlank, type LineRange } from './lines.ts';

/** A checkbox at the start of a line, with the lines that its text runs over. */
export type Checkbox = LineRange & {
  /** Where the mark between the brackets starts, and how long it is. */
  readonly column: number;
  readonly width: number;
  readonly depth: number;
  readonly isDone: boolean;
  readonly text: string;
};

type Match = Pick<Checkbox, 'column' | 'width' | 'isDone' | 'text'> & {
  /** Where the opening bracket is. */
  readonly opening: number;
};

// Markdown wants `- [ ] `. People leave out spaces, double the bullet, and paste dashes and dots from other programs.
// Text that was copied from a terminal can start with a colour code.
const LEAD =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the escape that starts a colour code
  /^(?:[\s>\u200b]|\u001b\[[\d;]*m)*(#{1,6}\s+)?((?:(?:\\?[-*+]|[\u2010-\u2015−•·◦▪‣●○・－]|\d{1,9}(?:\.\d+)*[.)])\s*){0,3})(?:\*\*|__)?/;
const BRACKETS = /^(?:(\\\[)([^[\]\\]{0,4})\\\]|([[［【])([^[\]］】]{0,4})[\]］】])/;
const BALLOT_BOX = /^([☐□☑☒])\ufe0f?/;
const DONE_MARK = /^[xXｘＸхХ✓✔✅☑☒√]$/;
/** `[~]`, `[?]`, `[🔄]` and the like are ways of saying "not done". `[A]` and `[1]` are labels. */
const OPEN_MARK = /^(?:[^\w\u00c0-\u00d6\u00d8-\u1fff\u3040-\ud7af]{1,2}|[_ov]|xx)$/;
const STARTS_A_BLOCK = /^[\s>]*(?:[-*+]\s|\d{1,9}[.)]\s|#{1,6}\s|[|<]|[-=_*]{3,}\s*$)/;

export function matchCheckbox(line: string): Match | undefined {
  const [lead = '', heading, bullet] = LEAD.exec(line) ?? [];
  const rest = line.slice(lead.length);
  const ballot = BALLOT_BOX.exec(rest);
  const brackets = ballot ? null : BRACKETS.exec(rest);
  const [box] = ballot ?? brackets ?? [];
  if (!box) return undefined;
  const inside = ballot?.[1] ?? brackets?.[2] ?? brackets?.[4] ?? '';
  const mark = inside.replace(/\s|\u200b|\ufe0f/g, '');
  const after = rest.slice(box.length);
  const isDone = DONE_MARK.test(mark);
  if (mark && !isDone && !(ballot || ((bullet || heading || /^[~/-]$/.test(mark)) && OPEN_MARK.test(mark))))
    return undefined;
  // `[x](url)` and `[x]: url` are links, and `[]byte` is code.
  const isLink = inside === mark && (/^\(\S*\)/.test(after) || (!bullet && /^[:[]/.test(after)));
  if (isLink || (!bullet && inside === '' && /^\S/.test(after))) return undefined;
  const column = lead.length + (brackets?.[1] ?? brackets?.[3] ?? '').length;
  // Kiro puts a star after the box of an optional task.
  const text = after.replace(/^\\?\*\s|^:/, '').trim();
  return { opening: lead.length, column, width: inside.length, isDone, text };
}

/** The line with its box checked or opened. Nothing else in it changes. */
export function withMark(line: string, { column, width }: Checkbox, isDone: boolean): string {
  const isBallotBox = width === 1 && !/[[［【]/.test(line.charAt(column - 1));
  const mark = isBallotBox ? (isDone ? '☑' : '☐') : isDone ? 'x' : ' ';
  return line.slice(0, column) + mark + line.slice(column + width);
}

/** Boxes in code, comments and tables do not count. */
export function findCheckboxes(document: MarkdownDocument): Checkbox[] {
  const { lines, literals, bodyStart } = document;
  const boxes: Checkbox[] = [];
  let parents: number[] = [];
  let isInComment = false;
  let followsAStep = false;
  const isCode = (index: number): boolean => anyContains(literals, index);
  for (let start = bodyStart; start < lines.length; start++) {
    const line = lines[start] ?? '';
    if (isBlank(line)) continue;
    // Markdown takes a list that is indented too far for code, but not its author, who wrote it as the next steps.
    const isLiteral: boolean = isCode(start) && !(followsAStep && /^(\t| {4})/.test(line));
    const match: Match | undefined = isLiteral || isInComment ? undefined : matchCheckbox(line);
    const isHeading: boolean = !isLiteral && line.startsWith('#');
    followsAStep = isHeading || match !== undefined;
    if (!isLiteral) isInComment = endsInComment(lines, start, isInComment);
    const indent = isHeading ? -1 : (/^[\s>]*/.exec(line)?.[0].replaceAll('\t', '    ').length ?? 0);
    if (match || (!isLiteral && STARTS_A_BLOCK.test(line))) parents = parents.filter((parent) => parent < indent);
    if (!match) continue;

    let end = start + 1;
    while (!isHeading && !isInComment && !isCode(end) && continuesText(lines[end])) end++;
    const more = lines.slice(start + 1, end).map((next) => next.replace(/^[\s>]*/, ''));
    const { column, width, isDone } = match;
    const text = [match.text, ...more].join(' ').trim();
    boxes.push({ start, end, column, width, depth: parents.length, isDone, text });
    parents.push(indent);
  }
  return boxes;
}

function continuesText(line = ''): boolean {
  return /[^\s>]/.test(line) && !STARTS_A_BLOCK.test(line) && !matchCheckbox(line);
}

/** For a comment that starts in the middle of a line or inside HTML. It ends with its paragraph at the latest. */
function endsInComment(lines: readonly string[], index: number, startsInComment: boolean): boolean {
  const line = lines[index] ?? '';
  if (startsInComment) return !line.includes('-->');
  const opening = line.lastIndexOf('<!--');
  if (opening < 0 || line.includes('-->', opening) || line[opening - 1] === '`') return false;
  for (let next = index + 1; !isBlank(lines[next]) && !lines[next]?.includes('<!--'); next++) {
    if (lines[next]?.includes('-->')) return true;
  }
  return false;
}
