import type { SyntaxNode } from '@lezer/common';
import { frontmatterLength } from './frontmatter.ts';
import { blockParser, MAX_DEPTH, tooDeep } from './lezer.ts';
import { type LineRange, splitLines } from './lines.ts';

export type BlockKind = 'heading' | 'paragraph' | 'item' | 'code' | 'table' | 'quote' | 'html' | 'rule' | 'definition';

/** A top-level block. Each item of a top-level list is a block of its own. */
export type Block = LineRange & { readonly kind: BlockKind };

export type Heading = LineRange & { readonly level: number; readonly title: string };

export type MarkdownDocument = {
  readonly lines: readonly string[];
  /** The first line after the frontmatter. */
  readonly bodyStart: number;
  readonly blocks: readonly Block[];
  readonly headings: readonly Heading[];
  /** The lines of code blocks and comments, at any depth. Headings, links and boxes in them do not count. */
  readonly literals: readonly LineRange[];
  /** Where a fence or comment starts that never closes. Text added below it would be swallowed. */
  readonly unclosedFrom?: number;
};

const PLAIN_ITEM = /^[-*+] (?:[A-Za-z]|\*\*\w|`\w)/;

const BLOCK_KINDS: Readonly<Record<string, BlockKind>> = {
  Paragraph: 'paragraph',
  ListItem: 'item',
  FencedCode: 'code',
  CodeBlock: 'code',
  Table: 'table',
  Blockquote: 'quote',
  HorizontalRule: 'rule',
  LinkReference: 'definition',
};
const LITERALS = new Set(['FencedCode', 'CodeBlock', 'CommentBlock']);
const CONTAINERS = new Set(['BulletList', 'OrderedList', 'ListItem', 'Blockquote']);

/** Parses block structure. `text` has LF line ends; positions are line indexes from 0. */
export function parseMarkdown(text: string): MarkdownDocument {
  // One edit often asks for the same file several times.
  if (latest?.text !== text) latest = { text, document: parseAnew(text) };
  return latest.document;
}

let latest: { readonly text: string; readonly document: MarkdownDocument } | undefined;

function parseAnew(text: string): MarkdownDocument {
  const lines = splitLines(text);
  const bodyStart = frontmatterLength(lines);
  const builder = new DocumentBuilder(lines, bodyStart);
  for (let node = blockParser().parse(builder.body).topNode.firstChild; node; node = node.nextSibling)
    builder.add(node);
  const { blocks, headings, literals, unclosedFrom } = builder;
  return { lines, bodyStart, blocks, headings, literals, unclosedFrom };
}

class DocumentBuilder {
  readonly body: string;
  readonly blocks: Block[] = [];
  readonly headings: Heading[] = [];
  readonly literals: LineRange[] = [];
  unclosedFrom: number | undefined;
  private readonly lineOffsets: number[] = [];

  constructor(
    private readonly lines: readonly string[],
    private readonly bodyStart: number,
  ) {
    // Lezer misses a table whose lines end in a space.
    const bodyLines = lines.slice(bodyStart).map((line) => (line.includes('|') ? line.trimEnd() : line));
    let offset = 0;
    for (const line of bodyLines) {
      this.lineOffsets.push(offset);
      offset += line.length + 1;
    }
    this.body = bodyLines.join('\n');
  }

  add(node: SyntaxNode): void {
    const { name } = node;
    if (name.endsWith('List')) {
      for (let item = node.firstChild; item; item = item.nextSibling) this.add(item);
      return;
    }
    const range = this.rangeOf(node);
    const isHeading = name.includes('Heading');
    const heading = isHeading ? this.headingOf(node, range) : undefined;
    const kind = heading ? 'heading' : (BLOCK_KINDS[name] ?? (isHeading ? 'paragraph' : 'html'));
    this.blocks.push({ kind, start: range.start, end: range.end });
    // Most items are one line of plain words, with nothing inside to look for.
    if (name === 'ListItem' && range.end - range.start === 1 && PLAIN_ITEM.test(this.lines[range.start] ?? '')) return;
    if (heading) this.headings.push(heading);
    if (this.isUnclosed(node)) this.unclosedFrom = range.start;
    this.descend(node, 0);
  }

  private isUnclosed(node: SyntaxNode): boolean {
    if (node.name === 'FencedCode') return node.getChildren('CodeMark').length < 2;
    return node.name === 'CommentBlock' && !this.body.slice(node.from, node.to).includes('-->');
  }

  private headingOf(node: SyntaxNode, range: LineRange): Heading | undefined {
    const level = Number(node.name.at(-1));
    const line = (this.lines[range.start] ?? '').trim();
    if (node.name.startsWith('ATX')) return { ...range, level, title: line.slice(level).replace(/\s#+$/, '').trim() };
    // Markdown makes any paragraph above `---` a heading. With several lines, the author meant a horizontal rule.
    return range.end - range.start === 2 ? { ...range, level, title: line } : undefined;
  }

  private descend(node: SyntaxNode, nesting: number): void {
    if (LITERALS.has(node.name)) this.literals.push(this.rangeOf(node));
    if (!CONTAINERS.has(node.name)) return;
    const level = nesting + Number(!node.name.endsWith('List'));
    if (level > MAX_DEPTH) throw tooDeep();
    for (let child = node.firstChild; child; child = child.nextSibling) this.descend(child, level);
  }

  private rangeOf(node: SyntaxNode): LineRange {
    return { start: this.lineAt(node.from), end: this.lineAt(Math.max(node.from, node.to - 1)) + 1 };
  }

  private lineAt(offset: number): number {
    let [low, high] = [0, this.lineOffsets.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.lineOffsets[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low + this.bodyStart;
  }
}
