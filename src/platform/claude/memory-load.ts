import { type MarkdownDocument, parseMarkdown } from '../markdown/document.ts';
import { frontmatterLength } from '../markdown/frontmatter.ts';
import { isBlank } from '../markdown/lines.ts';

export const LOAD_LIMIT = { lines: 200, size: 25_000 } as const;

/** A size in lines and in UTF-16 code units, as Claude Code measures it. */
export type Extent = { readonly lines: number; readonly size: number };

export type MemoryLoad = Extent & {
  readonly linesNotLoaded: number;
  /** The index in the file of the first line that Claude does not get whole. */
  readonly firstLineNotLoaded?: number;
};

export type CountedLine = { readonly index: number; readonly text: string };

/** Measures MEMORY.md as Claude Code does. `raw` has the file's own line ends and no BOM. */
export function measureMemory(raw: string, document?: MarkdownDocument): MemoryLoad {
  const lines = countedLines(raw, document);
  let size = -1;
  let loaded = 0;
  for (const [position, { text }] of lines.entries()) {
    size += text.length + 1;
    if (position < LOAD_LIMIT.lines && size <= LOAD_LIMIT.size) loaded++;
  }
  return {
    lines: lines.length,
    size: Math.max(0, size),
    // A first line that is too long by itself is loaded in part.
    linesNotLoaded: lines.length - Math.max(loaded, Math.min(1, lines.length)),
    firstLineNotLoaded: lines[loaded]?.index,
  };
}

/** How much of MEMORY.md is left after the cut. */
export function loadedPart(raw: string): Extent {
  const { lines, linesNotLoaded } = measureMemory(raw);
  const kept = countedLines(raw).slice(0, lines - linesNotLoaded);
  return { lines: kept.length, size: Math.min(LOAD_LIMIT.size, kept.map(({ text }) => text).join('\n').length) };
}

/** The lines that count: not frontmatter, block comments, the blank lines after those, or blank lines at the ends. */
export function countedLines(raw: string, document?: MarkdownDocument): CountedLine[] {
  const all = raw.split('\n');
  const bodyStart = frontmatterLength(all);
  const edits = raw.includes('<!--')
    ? commentEdits(document ?? parseMarkdown(raw.replaceAll('\r\n', '\n')))
    : undefined;
  const lines = all.flatMap((text, index): CountedLine[] => {
    const edited = edits?.get(index);
    if (index < bodyStart || edited === null) return [];
    return [{ index, text: edited ?? (edits?.size ? text.replace(/\r$/, '') : text) }];
  });
  const first = lines.findIndex(({ text }) => !isBlank(text));
  const trimmed = first < 0 ? [] : lines.slice(first, lines.findLastIndex(({ text }) => !isBlank(text)) + 1);
  return trimmed.map(({ index, text }, position) => {
    const started = position === 0 ? text.trimStart() : text;
    return { index, text: position === trimmed.length - 1 ? started.trimEnd() : started };
  });
}

/** By line index: `null` for a dropped line, or the text that is left beside a comment. */
function commentEdits({ blocks, lines }: MarkdownDocument): Map<number, string | null> {
  const edits = new Map<number, string | null>();
  for (const { start, end } of blocks.filter(({ kind }) => kind === 'html')) {
    const source = lines.slice(start, end).join('\n');
    if (!source.trimStart().startsWith('<!--') || !source.includes('-->')) continue;
    const rest = source.replace(/<!--[\s\S]*?-->/g, '');
    for (let index = start; index < end; index++) edits.set(index, null);
    if (!isBlank(rest)) edits.set(end - 1, rest);
    else for (let index = end; index < lines.length && isBlank(lines[index]); index++) edits.set(index, null);
  }
  return edits;
}
