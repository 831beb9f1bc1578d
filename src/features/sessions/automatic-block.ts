import { shortHash } from '../../platform/text/hash.ts';

const OPENING = /^<!-- claude-ws:automatic v1 (\w+) (\S+) -->\n/;
const CLOSING = '<!-- claude-ws:end -->\n';
const SESSION_FIELD = /^- \*\*Session:\*\* `([\w-]+)`$/m;

export type HandoffParts = {
  /** The handoff that a hook put at the top of the file. */
  readonly automatic?: { readonly text: string; readonly at: number; readonly isEdited: boolean };
  /** All that a person or the agent wrote. An edited block is theirs too. */
  readonly written: string;
};

export function markAsAutomatic(text: string, at: number): string {
  return `<!-- claude-ws:automatic v1 ${shortHash(text)} ${new Date(at).toISOString()} -->\n${text}${CLOSING}`;
}

export function splitHandoffFile(content: string): HandoffParts {
  const [opening, hash, time = ''] = OPENING.exec(content) ?? [];
  const end = content.indexOf(`\n${CLOSING}`) + 1;
  if (!opening || end === 0) return { written: content };
  const text = content.slice(opening.length, end);
  const isEdited = shortHash(text) !== hash;
  const written = isEdited ? content : content.slice(end + CLOSING.length).replace(/^\n/, '');
  return { automatic: { text, at: Date.parse(time) || 0, isEdited }, written };
}

/** The session of an automatic handoff that nobody edited. Its text is our own, so it needs no Markdown parser. */
export function sessionOfBlock({ automatic }: HandoffParts): string | undefined {
  return automatic?.isEdited === false ? SESSION_FIELD.exec(automatic.text)?.[1] : undefined;
}

/** The file's automatic handoff, if it has one that nobody edited, above this text. */
export function withWrittenPart(content: string, written: string): string {
  const { automatic } = splitHandoffFile(content);
  if (!automatic || automatic.isEdited) return written;
  return markAsAutomatic(automatic.text, automatic.at) + (written.trim() ? `\n${written}` : '');
}
