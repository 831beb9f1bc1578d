import { WsError } from '../../platform/errors.ts';
import { inertLine } from '../../platform/markdown/escape.ts';
import { insertBlock, joinLines, splitLines, trimLines } from '../../platform/markdown/lines.ts';

/** Adds the text unescaped, since a note is the user's own Markdown. A new note without a title gets one. */
export function noteText(existing: string | undefined, title: string, text: string): string {
  if (text.includes('\0')) throw new WsError('usage', 'The text is binary', 'Pass plain text or Markdown.');
  const lines = trimLines(splitLines(text.replaceAll('\r\n', '\n')));
  const hasTitle = /^(# |---\s*$)/.test(lines[0] ?? '');
  const start = splitLines(existing ?? (hasTitle ? '' : `# ${inertLine(title)}\n`));
  return joinLines(lines.length > 0 ? insertBlock(start, start.length, lines) : start);
}
