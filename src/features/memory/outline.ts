import type { Workspace } from '../../core/workspace/workspace.ts';
import type { Extent } from '../../platform/claude/memory-load.ts';
import { contains, isBlank, type LineRange, linesOf } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { pointersOf, segmentMemory } from './compression/segments.ts';
import { findFooter } from './footer.ts';
import { type ContextTarget, readPointerSentence } from './pointers.ts';
import { measureFile } from './read-memory.ts';

export type MemorySection = LineRange &
  Extent & {
    readonly title: string;
    readonly loaded: 'all' | 'part' | 'none';
    /** Where compression moved its text. */
    readonly movedTo: readonly ContextTarget[];
  };

export type MemoryOutline = {
  readonly lines: readonly string[];
  readonly firstLineNotLoaded?: number;
  /** In the order of the file. */
  readonly sections: readonly MemorySection[];
};

export function readOutline({ files, memoryPath }: Workspace): MemoryOutline | undefined {
  const [file, document] = [files.read(memoryPath), readDocument(files, memoryPath)];
  if (!file || !document) return undefined;
  const { firstLineNotLoaded } = measureFile(file, document);
  const cut = firstLineNotLoaded ?? Infinity;
  const footerLine = findFooter(document)?.line ?? -1;
  const sections = segmentMemory(document, file.form.lineEnd.length)
    .filter((segment) => !(segment.rank === 'pinned' && contains(segment, footerLine)))
    .filter((segment) => !linesOf(document.lines, segment).every(isBlank))
    .map((segment): MemorySection => {
      const { start, end, weight } = segment;
      const heading = document.headings.find((candidate) => candidate.start === start);
      return {
        title: heading?.title ?? (start < document.bodyStart ? '(frontmatter)' : '(no heading)'),
        start,
        end,
        ...weight,
        loaded: end <= cut ? 'all' : start >= cut ? 'none' : 'part',
        movedTo: pointersOf(segment).flatMap((pointer) => readPointerSentence(pointer) ?? []),
      };
    });
  return { lines: document.lines, firstLineNotLoaded, sections };
}
