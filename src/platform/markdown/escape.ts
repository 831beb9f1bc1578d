import { oneLine, printable } from '../text/printable.ts';
import { matchCheckbox } from './checkboxes.ts';

const BLOCK_SYNTAX =
  /^([ \t]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+|>[ \t]*)*)(#|```|~~~|<|\[[^\]]*\]:|\[.\]|[-=_*][-=_* \t]*$)/;

/** A person's text as lines that cannot open a heading, fence, comment, rule or checkbox. Plain lists stay lists. */
export function inertLines(text: string): string[] {
  const lines = printable(text.replace(/\r\n?/g, '\n')).trim().split('\n');
  return lines.map((line) => withoutCheckbox(line.trimEnd().replace(BLOCK_SYNTAX, '$1\\$2')));
}

/** A person's text on one line, safe as a paragraph, a list item or a heading. */
export function inertLine(text: string): string {
  const line = oneLine(text)
    .replace(/^(\d{1,9})([.)] )/, '$1\\$2')
    .replace(/^([#<>]|[-*+] |```|~~~|\[[^\]]*\]:|\[.\](?!\()|[-=_*][-=_* ]*$)/, '\\$1');
  return withoutCheckbox(line, '- ');
}

/** Plans count mistyped boxes too, which are no Markdown syntax. `bullet` is what the line may be put after. */
function withoutCheckbox(line: string, bullet = ''): string {
  const box = matchCheckbox(bullet + line);
  const at = box ? box.opening - bullet.length : -1;
  return at < 0 ? line : `${line.slice(0, at)}\\${line.slice(at)}`;
}

/** Takes back the escapes of `inertLines`, for showing the text to a person. */
export function unescapeLines(text: string): string {
  return text.replace(/^([ \t]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+|>[ \t]*)*)\\([#`~<>[=_*+-])/gm, '$1$2');
}

export function codeSpan(text: string): string {
  const content = oneLine(text);
  const longestRun = Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return longestRun === 0 ? `\`${content}\`` : `${fence} ${content} ${fence}`;
}

export function markdownLink(label: string, target: string): string {
  const encoded = target.replace(
    /[\s()<>%#?]/g,
    (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return `[${oneLine(label).replace(/[[\]\\]/g, '\\$&')}](${encoded})`;
}
