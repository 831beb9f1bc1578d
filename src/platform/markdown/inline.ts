import type { MarkdownDocument } from './document.ts';
import { inlineParser } from './lezer.ts';

export type Link = {
  readonly line: number;
  /** Columns of the whole link. */
  readonly from: number;
  readonly to: number;
  readonly label: string;
  readonly target: string;
};

type InlineNode = {
  readonly type: number;
  readonly from: number;
  readonly to: number;
  readonly children?: readonly InlineNode[];
};

// Inline parsing is quadratic on some inputs, so it gets a bounded piece of each line.
const MAX_INLINE_LENGTH = 4000;

function parseInline(source: string): readonly InlineNode[] {
  return inlineParser().parseInline(source.slice(0, MAX_INLINE_LENGTH), 0);
}

function nameOf(node: InlineNode): string {
  return inlineParser().nodeSet.types[node.type]?.name ?? '';
}

export function findLinks(
  document: MarkdownDocument,
  lines: ReadonlyArray<{ readonly index: number; readonly line: string }>,
): Link[] {
  const links: Link[] = [];
  const visit = (nodes: readonly InlineNode[], source: string, line: number): void => {
    for (const node of nodes) {
      const children = node.children ?? [];
      const url = nameOf(node) === 'Link' ? children.find((child) => nameOf(child) === 'URL') : undefined;
      if (url) {
        const label = source.slice(node.from + 1, source.lastIndexOf('](', url.from));
        links.push({ line, from: node.from, to: node.to, label, target: unwrap(source.slice(url.from, url.to)) });
      }
      visit(children, source, line);
    }
  };
  for (const { index, line } of lines) if (line.includes('](')) visit(parseInline(line), line, index);
  return [...links, ...findDefinitions(document)];
}

export function findDefinitions(document: MarkdownDocument): Link[] {
  return document.blocks.flatMap((block) => {
    const source = document.lines[block.start] ?? '';
    const match = block.kind === 'definition' ? /\[([^^].*?)\]:\s*(<.*?>|\S+)/.exec(source) : null;
    if (!match?.[1] || !match[2]) return [];
    return [{ line: block.start, from: 0, to: source.length, label: match[1], target: unwrap(match[2]) }];
  });
}

function unwrap(url: string): string {
  return url.replace(/^<(.*)>$/, '$1').replace(/\\([!-/:-@[-`{-~])/g, '$1');
}

/** The file that a link's target names; `undefined` for a URL or an anchor. */
export function localTarget(target: string): string | undefined {
  const path = target.replace(/[#?].*/, '').replace(/:\d+(-\d+)?$/, '');
  if (path === '' || /^([a-z][a-z0-9+.-]+:|\/\/|www\.)/i.test(path)) return undefined;
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

const SYNTAX = new Set(['EmphasisMark', 'CodeMark', 'Comment']);

/** What a reader would see, on one line. */
export function plainText(markdown: string): string {
  const source = markdown.slice(0, MAX_INLINE_LENGTH);
  const render = (nodes: readonly InlineNode[], from: number, to: number): string => {
    let text = '';
    let position = from;
    for (const node of nodes.filter((child) => child.from >= from && child.to <= to)) {
      text += source.slice(position, node.from) + renderNode(node);
      position = node.to;
    }
    return text + source.slice(position, to);
  };
  const renderNode = (node: InlineNode): string => {
    const name = nameOf(node);
    const children = node.children ?? [];
    if (SYNTAX.has(name)) return '';
    if (name === 'Escape') return source.slice(node.from + 1, node.to);
    const [open, close, target] = children.filter((child) => nameOf(child) === 'LinkMark');
    return open && close && target ? render(children, open.to, close.from) : render(children, node.from, node.to);
  };
  const text = /[*_`[\\<]/.test(source) ? render(parseInline(source), 0, source.length) : source;
  return text.replace(/\s+/g, ' ').trim();
}
