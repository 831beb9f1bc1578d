import { type MarkdownDocument, parseMarkdown } from './document.ts';

const FENCE_LINE = /^([ \t]*)(`{3,}(?=[^`\n]*$)|~{3,})(.*)$/gm;

/**
 * People and models put a code sample inside another without making the outer fence longer. Markdown then ends the
 * outer one early, and takes the text after it for code. This reads such samples as their author meant them.
 * Line numbers stay the same, but the inner fence lines are changed, so the result is not for writing back.
 */
export function parseWithNestedFences(text: string): MarkdownDocument {
  const inner = innerFences(text);
  if (inner.size === 0) return parseMarkdown(text);
  return parseMarkdown(
    text.replace(FENCE_LINE, (line, indent: string, _marks, _info, at: number) =>
      inner.has(at) ? `${indent}…` : line,
    ),
  );
}

/** Where the inner fence lines start. If a sample stays open, the author more likely forgot a fence, so there are none. */
function innerFences(text: string): Set<number> {
  const inner = new Set<number>();
  let outer = { indent: 0, marks: '' };
  let depth = 0;
  for (const { 1: indent = '', 2: marks = '', 3: info = '', index } of text.matchAll(FENCE_LINE)) {
    if (depth === 0) {
      outer = { indent: indent.length, marks };
      depth = 1;
    } else if (marks.startsWith(outer.marks) && indent.length < outer.indent + 4) {
      depth += info.trim() ? 1 : -1;
      if (depth > 0) inner.add(index);
    }
  }
  return depth === 0 ? inner : new Set();
}
