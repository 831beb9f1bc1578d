import { inlineParser } from '../../../platform/markdown/lezer.ts';
import type { Line, Span, Style } from './line.ts';

type Node = { readonly type: number; readonly from: number; readonly to: number; readonly children?: readonly Node[] };

export const CODE: Style = { color: 'magenta' };

const STYLES: Readonly<Record<string, Style>> = {
  StrongEmphasis: { bold: true },
  Emphasis: { italic: true },
  InlineCode: CODE,
  Comment: { dimColor: true },
};
const MARKS = new Set(['EmphasisMark', 'CodeMark']);
/** Inline parsing is quadratic on some inputs, so a longer line is shown as it is written. */
const MAX_LENGTH = 2000;

/** The line without its marks for emphasis, code and links. A link's target follows it, dimmed. */
export function renderInline(source: string): Line {
  if (source.length > MAX_LENGTH || !/[*_`\\]|\]\(|<!--/.test(source)) return { text: source };
  const parser = inlineParser();
  const nameOf = (node: Node): string => parser.nodeSet.types[node.type]?.name ?? '';
  const spans: Span[] = [];
  let text = '';

  function add(piece: string, style: Style): void {
    if (piece && Object.keys(style).length > 0)
      spans.push({ from: text.length, to: text.length + piece.length, style });
    text += piece;
  }
  function addRange(nodes: readonly Node[], from: number, to: number, style: Style): void {
    let position = from;
    for (const node of nodes.filter((child) => child.from >= from && child.to <= to)) {
      add(source.slice(position, node.from), style);
      addNode(node, style);
      position = node.to;
    }
    add(source.slice(position, to), style);
  }
  function addNode(node: Node, style: Style): void {
    const { from, to, children = [] } = node;
    const name = nameOf(node);
    const [open, close] = children.filter((child) => nameOf(child) === 'LinkMark');
    const url = name === 'Link' && children.findLast((child) => nameOf(child) === 'URL');
    if (name === 'Escape') add(source.slice(from + 1, to), style);
    else if (url && open && close) {
      const target = source.slice(url.from, url.to);
      addRange(children, open.to, close.from, { ...style, underline: true });
      if (!text.endsWith(target)) add(` (${target})`, { dimColor: true });
    } else if (!MARKS.has(name)) addRange(children, from, to, { ...style, ...STYLES[name] });
  }

  addRange(parser.parseInline(source, 0), 0, source.length, {});
  return { text, spans };
}
