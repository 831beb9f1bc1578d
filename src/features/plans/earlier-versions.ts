import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { contains, type LineRange } from '../../platform/markdown/lines.ts';
import { sectionOf, titleKey } from '../../platform/markdown/sections.ts';

const RETIRED = 'superseded|obsolete|abandoned|outdated|replaced|discarded';
// Nothing but a label may follow, since "Old plan cleanup" is work to be done.
const STARTS_SO = new RegExp(
  `^(previous|old|earlier|former|prior|archived|${RETIRED})( implementation)? (plan|approach|steps|version)s?($| ?[:：(\\[—–]| - | v?\\d)`,
);
const ENDS_SO = new RegExp(`(^|[(\\[—–:] ?| - )(${RETIRED})( by [^)\\]]*)?[)\\]]?$`);
const STRUCK_OUT = /^~~.*~~$/;
/** A line in bold, or the summary of a folded block, can stand in for a heading. */
const LABEL = /^(?:\*\*([^*]+)\*\*:?|(?:<details>\s*)?<summary>([^<]+)<\/summary>)\s*$/;
const IN_LIST = /^(\s|$|[-*+] |\d+[.)] )/;

/** The sections that hold a plan which the rest of the file has replaced. With no box outside them, they are the plan. */
export function earlierVersions(document: MarkdownDocument, boxes: readonly LineRange[]): LineRange[] {
  const isEarlier = (title: string): boolean =>
    STRUCK_OUT.test(title) || [STARTS_SO, ENDS_SO].some((pattern) => pattern.test(titleKey(title)));
  const headings = boxes.length > 0 ? document.headings.filter(({ title }) => isEarlier(title)) : [];
  const lists = boxes.length > 0 ? labelledLists(document, isEarlier) : [];
  const sections = [...headings.map((heading) => sectionOf(document, heading)), ...lists].sort(
    (left, right) => left.start - right.start,
  );
  return boxes.some(({ start }) => !sections.some((section) => contains(section, start))) ? sections : [];
}

/** Nothing marks where a label's reach ends, so it covers only the list right below it. */
function labelledLists({ lines }: MarkdownDocument, isWanted: (title: string) => boolean): LineRange[] {
  return lines.flatMap((line, start) => {
    const [, bold, label = bold] = LABEL.exec(line) ?? [];
    if (!label || !isWanted(label)) return [];
    let end = start + 1;
    while (end < lines.length && IN_LIST.test(lines[end] ?? '')) end++;
    return [{ start, end }];
  });
}
