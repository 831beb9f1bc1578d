import { frontmatterLength } from '../../../platform/markdown/frontmatter.ts';
import { CODE, renderInline } from './inline-markdown.ts';
import { joinPieces, type Line, type Style } from './line.ts';
import { isTableRule, tableLines } from './markdown-table.ts';
import { displayable } from './wrap.ts';

const DIM: Style = { dimColor: true };
const FENCE = /^(\s*)(`{3,}(?=[^`]*$)|~{3,})(.*)$/;

const drawnAs = (text: string, layOut: NonNullable<Line['layOut']>): Line => ({ text, layOut });

/**
 * Gives exactly one line for each line of the source, so that a caller can mark a place in it. It reads line by line
 * and not with the block parser, which would have to go through a whole file before its first page is shown.
 */
export function renderMarkdown(sources: readonly string[]): Line[] {
  const lines: Line[] = sources.slice(0, frontmatterLength(sources)).map((text) => ({ text, style: DIM }));
  while (lines.length < sources.length) lines.push(...blockAt(sources, lines.length));
  return lines;
}

function blockAt(sources: readonly string[], start: number): Line[] {
  const source = sources[start] ?? '';
  /** The first line from `from` that passes the test, or the end of the text. */
  const find = (from: number, test: (line: string) => boolean): number => {
    let at = from;
    while (at < sources.length && !test(sources[at] ?? '')) at++;
    return at;
  };
  const [, indent = '', fence] = FENCE.exec(source) ?? [];
  if (fence) {
    const end = find(start + 1, (line) => line.trim().startsWith(fence) && /^[`~]+$/.test(line.trim()));
    return sources.slice(start, end + 1).map((text, index) => {
      return drawnAs(text, () => (index === 0 || start + index === end ? [] : [codeLine(text, indent)]));
    });
  }
  if (source.startsWith('<!--')) {
    const end = find(start, (line) => line.includes('-->'));
    return sources.slice(start, end + 1).map((text) => ({ text, style: DIM }));
  }
  if (source.includes('|') && isTableRule(sources[start + 1])) {
    const end = find(start + 2, (line) => !line.includes('|'));
    return tableLines(sources.slice(start, end));
  }
  if (source.trim() && /^={3,}\s*$/.test(sources[start + 1] ?? ''))
    return [drawnAs(source, () => [heading(displayable(source), 1)]), drawnAs('', () => [])];
  return [drawnAs(source, (columns) => [proseLine(displayable(source), columns)])];
}

function codeLine(source: string, indent: string): Line {
  const code = displayable(source.startsWith(indent) ? source.slice(indent.length) : source);
  return joinPieces([
    { text: `${displayable(indent)}│ `, style: DIM },
    { text: code, style: CODE },
  ]);
}

function heading(title: string, level: number): Line {
  const style = { bold: true, underline: level === 1, color: level <= 2 ? 'cyan' : undefined };
  return { text: renderInline(title).text, style };
}

function proseLine(source: string, columns: number): Line {
  const [, hashes, title = ''] = /^(#{1,6}) (.*)/.exec(source) ?? [];
  if (hashes) return heading(title.replace(/ #+$/, '').trim(), hashes.length);
  if (/^([-*_])\1{2,} *$/.test(source)) return { text: '─'.repeat(columns), style: DIM };
  if (source.startsWith('⚠')) return { ...renderInline(source), style: { color: 'red' } };

  const [, indent = '', number = '', mark, step = ''] = /^( *)(?:[-*+] |(\d+[.)] ))\[([ xX])\] (.*)/.exec(source) ?? [];
  if (mark === ' ') return joinPieces([{ text: `${indent}${number}□ ` }, renderInline(step)]);
  if (mark) {
    const tick = { text: `${indent}${number}✓ `, style: { color: 'green' } };
    return joinPieces([tick, { text: renderInline(step).text, style: DIM }]);
  }
  const [, quoted] = /^> ?(.*)/.exec(source) ?? [];
  if (quoted !== undefined) return joinPieces([{ text: '│ ', style: DIM }, renderInline(quoted)]);
  return renderInline(source.replace(/^( *)[*+] /, '$1- '));
}
