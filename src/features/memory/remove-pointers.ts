import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { contains, isBlank, type LineRange, removeBlock } from '../../platform/markdown/lines.ts';
import { blocksIn, sectionOf } from '../../platform/markdown/sections.ts';
import { contentEnd } from './add-entry.ts';
import { findCheckpointIndex } from './checkpoint-index.ts';
import { findPointers, type Pointer } from './pointers.ts';

/**
 * MEMORY.md without the pointers that `isDoomed` picks. A line that is there only to point goes whole, and so does a
 * heading that it leaves empty; from any other line only the pointer is cut.
 */
export function removePointers(document: MarkdownDocument, shouldRemove: (pointer: Pointer) => boolean): string[] {
  const pointers = findPointers(document, findCheckpointIndex(document));
  let lines = [...document.lines];
  const toRemove = pointers
    .filter(shouldRemove)
    .sort((left, right) => right.line - left.line || right.from - left.from);
  for (const pointer of toRemove) {
    const { line, from, to, label } = pointer;
    const text = lines[line] ?? '';
    const isAlone = pointers.filter((other) => other.line === line).length === 1;
    if (isAlone && existsToPoint(document, pointer)) lines = removeBlock(lines, withEmptiedHeading(document, line));
    else lines[line] = (text.slice(0, from) + (label ?? '') + text.slice(to).replace(/^ /, label ? ' ' : '')).trimEnd();
  }
  return lines;
}

function existsToPoint({ lines, blocks }: MarkdownDocument, { line, from, to, label }: Pointer): boolean {
  const text = lines[line] ?? '';
  const block = blocks.find((candidate) => contains(candidate, line));
  if (block?.kind === 'definition') return true;
  if (block?.kind !== 'item' && block?.kind !== 'paragraph') return false;
  const hasChildren = block.kind === 'item' && block.start === line && /^\s+\S/.test(lines[line + 1] ?? '');
  const leads = /^\s*(?:[-*+]|\d+[.)])?\s*[*_]*$/.test(text.slice(0, from));
  const isSentence = label === undefined && text.startsWith('See ', from) && isBlank(text.slice(to));
  return !hasChildren && (isSentence || (leads && /^[*_]*\s*($|[—–:-])/.test(text.slice(to))));
}

function withEmptiedHeading(document: MarkdownDocument, line: number): LineRange {
  const heading = document.headings.findLast(({ start }) => start < line);
  const own = { start: line, end: line + 1 };
  if (!heading || heading.level === 1) return own;
  const { body } = sectionOf(document, heading);
  const [only, ...others] = blocksIn(document, { start: body.start, end: Math.min(body.end, contentEnd(document)) });
  return others.length === 0 && only?.start === line && only.end === own.end ? { ...own, start: heading.start } : own;
}
