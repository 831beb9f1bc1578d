import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { type LineRange, trimRange } from '../../platform/markdown/lines.ts';
import { blocksIn, findSection } from '../../platform/markdown/sections.ts';

export type CheckpointBullet = LineRange & { readonly name: string };

/** The `## Active Checkpoints` block of MEMORY.md. */
export type CheckpointIndex = LineRange & {
  readonly headingEnd: number;
  readonly bullets: readonly CheckpointBullet[];
  readonly resumeLine?: number;
};

const BULLET = /^ {0,3}[-*+]\s+\*\*(.+?)\*\*(\s*\(.*\))?/;
const RESUME = /^\s*[*_]*Resume\s+any\b/i;

/**
 * The index goes right below the title, so the user's own opening text can follow it with no heading between.
 * The block therefore ends at its "Resume any" line or, without one, at its last bullet.
 */
export function findCheckpointIndex(document: MarkdownDocument): CheckpointIndex | undefined {
  const section = findSection(document, /^active checkpoints$/);
  if (!section) return undefined;
  const { lines, headings } = document;
  const body = {
    start: section.body.start,
    end: headings.find(({ start }) => start > section.start)?.start ?? section.end,
  };
  const found = lines.slice(body.start, body.end).findIndex((line) => RESUME.test(line));
  const resumeLine = found < 0 ? undefined : body.start + found;

  const bullets: CheckpointBullet[] = [];
  for (const block of blocksIn(document, { start: body.start, end: resumeLine ?? body.end })) {
    const [, name, details] = (block.kind === 'item' && BULLET.exec(lines[block.start] ?? '')) || [];
    // Markdown joins an unindented line to the bullet above it, but here it is the user's own text.
    const lazyLine = lines.slice(block.start + 1, block.end).findIndex((line) => /^\S/.test(line));
    const end = lazyLine < 0 ? block.end : block.start + 1 + lazyLine;
    if (name && details) bullets.push({ ...trimRange(lines, { start: block.start, end }), name });
    else if (block.kind === 'item' && resumeLine === undefined) break;
  }
  const end = resumeLine === undefined ? (bullets.at(-1)?.end ?? body.start) : resumeLine + 1;
  return { start: section.start, end, headingEnd: body.start, bullets, resumeLine };
}
