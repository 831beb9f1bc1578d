import type { Parser } from '../../files/files.ts';
import { parseMarkdown } from '../../markdown/document.ts';
import { frontmatterLength } from '../../markdown/frontmatter.ts';
import { findCommentedRules } from '../commented-rules.ts';
import { type Extent, measureMemory } from '../memory-load.ts';
import { findImports, type Import } from './imports.ts';

export type InstructionText = Extent & {
  readonly imports: readonly Import[];
  /** The patterns of a rule that waits for a matching file; empty if it does not wait. */
  readonly paths: readonly string[];
  /** The lines, from 0, of rules that stand in a comment. */
  readonly commentedRules?: readonly number[];
};

/** Frontmatter and block comments are dropped from an instruction file as they are from MEMORY.md. */
export const instructionParser: Parser<InstructionText> = {
  name: 'instructions',
  parse({ text, raw }) {
    const { lines, size } = measureMemory(raw);
    const imports = text.includes('@') ? findImports(parseMarkdown(text)) : [];
    const commentedRules = text.includes('<!--') ? findCommentedRules(parseMarkdown(text)) : undefined;
    return { lines, size, imports, commentedRules, paths: text.startsWith('---') ? conditionOf(text.split('\n')) : [] };
  },
};

function conditionOf(lines: readonly string[]): string[] {
  const frontmatter = lines.slice(1, Math.max(1, frontmatterLength(lines) - 1)).join('\n');
  const value = /^paths:(.*(?:\n(?:[\s#-].*|\].*|$))*)/m.exec(frontmatter)?.[1] ?? '';
  // A list item with a bare `*` is not YAML, and the client then drops all of the frontmatter.
  if (/\n\s*- +\*/.test(value)) return [];
  const patterns = value
    .replace(/(^|\s)#.*/g, '')
    .trim()
    .replace(/^\[([\s\S]*)\]$/, '$1')
    .split(/\n|,(?![^{}]*\})/)
    .map((item) => item.replace(/^\s*(?:- )?\s*["']?|["']?\s*$/g, ''))
    .filter((pattern) => !['', 'null', '~', '|', '>'].includes(pattern));
  return patterns.every((pattern) => /^\/?\*\*(\/\*\*)?$/.test(pattern)) ? [] : patterns;
}
