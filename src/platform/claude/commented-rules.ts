import type { MarkdownDocument } from '../markdown/document.ts';

const RULE =
  /^\W*((never|always|do not|don['’]t|you (must|should|may not))\s+\S+\s+\S|(important|critical|rule|note to claude|claude)\b\W*[:,]\W*\w)/i;
const STRESSED = /\b(NEVER|ALWAYS|MUST|DO NOT) \w/;
/** What tools and templates say to the person who edits the file. */
const FOR_THE_EDITOR =
  /\b(generated|managed|auto-?(updated|synced)|overwritten|e\.g\.|example|this (file|section|block|line|comment|index)|(these|the) markers?|(below|above) this|by hand|manually|claude-ws)\b|\b(not|n['’]t) (edit|modify|remove|delete|change)\W*$/i;

/** The lines, from 0, of rules that stand in a block comment. Claude Code drops those before the model sees the file. */
export function findCommentedRules({ blocks, lines }: MarkdownDocument): number[] {
  return blocks.flatMap(({ kind, start, end }) => {
    const source = kind === 'html' ? lines.slice(start, end).join('\n') : '';
    const [, comment] = /^\s*<!--([\s\S]*?)-->/.exec(source) ?? [];
    if (!comment || FOR_THE_EDITOR.test(comment)) return [];
    const found = comment.split('\n').findIndex((line) => RULE.test(line) || STRESSED.test(line));
    return found < 0 ? [] : [start + found];
  });
}
