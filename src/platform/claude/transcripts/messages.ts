import { asArray, asObject, asString, type JsonObject } from '../../json.ts';
import { continuedTask } from './continue-prompt.ts';

export type Prompt = {
  readonly text: string;
  /** A custom slash command with its arguments. */
  readonly isCommand?: boolean;
  /** Nothing but pasted text. */
  readonly isPasted?: boolean;
  /** `claude-ws continue` wrote the prompt, and this is the task that it named. */
  readonly isContinuation?: boolean;
};

const INJECTED_BLOCK =
  /<(system[-_](?:reminder|instruction)|ide_\w+|[\w-]+-hook|ci-monitor-event|create-pr-command|local-command-\w+|bash-(?:input|stdout|stderr)|task-notification|teammate-message)\b[^>]*>[\s\S]*?(?:<\/\1>|$)/g;
const INJECTED_START =
  /^(<command-name>|\[Request interrupted by user|Caveat: The messages below|This session is being continued|\w+ hook (feedback|blocking error|success|additional context)|Warmup$|Unknown (skill|slash command): )/;
const REASON =
  /^The user doesn't want[\s\S]{0,300}?(?:the user said|reason for the rejection):\s*(?!The user wants to clarify)(\S[\s\S]*?)(?:\n+Note: The user's next message[\s\S]*)?$/;
const MAX_NOTE = 600;
const PASTE = /<pasted_content\b[^>]*>([\s\S]*?)(?:<\/pasted_content[^>]*>|$)/g;

export function blocksOf(content: unknown): JsonObject[] {
  return typeof content === 'string' ? [{ type: 'text', text: content }] : asArray(content).map(asObject);
}

export function textOf(content: unknown): string {
  const texts = blocksOf(content).flatMap((block) => (block.type === 'text' ? (asString(block.text) ?? []) : []));
  return texts.join('\n').trim();
}

/** What the person typed, if the record holds any of that. Older clients do not mark it, so its shape decides too. */
export function promptIn(record: JsonObject): Prompt | undefined {
  if (record.isMeta || record.isCompactSummary || record.isSidechain) return undefined;
  const attachment = asObject(record.attachment);
  // A message typed mid-turn has no record of its own.
  const isQueued = attachment.type === 'queued_command' && (attachment.commandMode ?? 'prompt') === 'prompt';
  if (!isQueued && record.type !== 'user') return undefined;
  const origin = asObject((isQueued ? attachment : record).origin).kind ?? 'human';
  const content = isQueued ? attachment.prompt : asObject(record.message).content;
  const isResult = blocksOf(content).some(({ type }) => type === 'tool_result');
  if (origin !== 'human' || record.promptSource === 'system' || isResult) return undefined;
  return typedIn(textOf(content));
}

/** What the person added when allowing a tool call stands beside its result. So do skills and notices of the client's. */
export function approvalNoteIn(record: JsonObject): Prompt | undefined {
  const { content } = asObject(record.message);
  if (record.type !== 'user' || record.isMeta || record.isSidechain || asArray(content).length < 2) return undefined;
  const text = blocksOf(content).some(({ type }) => type === 'tool_result') ? textOf(content) : '';
  return text.length > MAX_NOTE || /^(?:[#<[]|Tool loaded|Base directory)/.test(text) ? undefined : typedIn(text);
}

/** What the person said when refusing a tool call or a plan, if this is such a result. */
export function refusalReasonIn(block: JsonObject): string | undefined {
  return block.is_error ? REASON.exec(textOf(block.content).slice(0, 5000))?.[1] : undefined;
}

/** A message that was typed during a turn. Some clients record it nowhere else. The queue also carries their notices. */
export function queuedIn(record: JsonObject): Prompt | undefined {
  const text = record.type === 'queue-operation' && record.operation === 'enqueue' ? textOf(record.content) : '';
  return /^(?:\{"|\/\S+$)/.test(text) ? undefined : typedIn(text);
}

function typedIn(content: string): Prompt | undefined {
  // A notice of a background task has a line of the client's after its closing tag.
  if (content.startsWith('<task-notification>')) return undefined;
  const text = content.replace(INJECTED_BLOCK, '').trim();
  // Two of the client's own commands take a task.
  if (/^<command-(?:message>|name>\/(?:goal|plan)<)/.test(text)) return commandIn(text);
  if (text === '' || INJECTED_START.test(text)) return undefined;
  // The words around a paste say more than its start does.
  const around = text.replace(PASTE, (_, pasted: string) => continuedTask(pasted) ?? '[pasted text]');
  const task = continuedTask(text.replace(PASTE, '$1'));
  if (task && (around === text || around === task)) return { text: task, isPasted: true, isContinuation: true };
  return around.replaceAll('[pasted text]', '').trim()
    ? { text: around }
    : { text: text.replace(PASTE, '$1').trim(), isPasted: true };
}

function commandIn(text: string): Prompt | undefined {
  const tag = (name: string): string => new RegExp(`<command-${name}>([\\s\\S]*?)</command-`).exec(text)?.[1] ?? '';
  return tag('args').trim() ? { text: `${tag('name')} ${tag('args')}`.trim(), isCommand: true } : undefined;
}

/** The name of a custom slash command, which is all that tells what was asked when it has no arguments. */
export function commandNameIn(record: JsonObject): string | undefined {
  const { content } = asObject(record.message);
  const isCommand = record.type === 'user' && !record.isSidechain && asString(content)?.startsWith('<command-message>');
  return isCommand ? /<command-name>([^<]+)</.exec(String(content))?.[1] : undefined;
}

export function replyIn(record: JsonObject): string {
  const message = asObject(record.message);
  const isOwn = record.type === 'assistant' && !record.isSidechain;
  return isOwn && !record.isApiErrorMessage && message.model !== '<synthetic>' ? textOf(message.content) : '';
}

export function summaryIn(record: JsonObject): string {
  if (!record.isCompactSummary || record.isSidechain) return '';
  const text = textOf(asObject(record.message).content).replace(INJECTED_BLOCK, '');
  return text.replace(/^This session is being continued[^\n]*\n+(?=\s*\S)(Summary:)?/, '').trim();
}

const FILLER_WORDS = new Set(
  `y n yes yeah yep yup no nope ok okay k sure fine good great nice cool perfect thanks thank thx you please pls
  continue proceed resume go ahead on carry keep going do it that this so now then and again try retry next done
  sounds looks lgtm agreed right correct alright all hi hello hey stop wait exit quit bye let's lets to me with for
  the a work previous where we left off from working start new option both
  oui non ja nein weiter si sí sim да нет продолжай 好 好的 继续 是 はい 続けて 네 계속`.split(/\s+/),
);
const ABOUT_THE_SESSION = /^(please )?((save|clear) (a |the )?(checkpoint|handoff)\b.{0,40}|continue \S+)$/;

/** "yes", "continue" and the like answer a question; they do not set a task. */
export function isFiller(text: string): boolean {
  if (text.length > 80) return false;
  const plain = text.toLowerCase().replaceAll('’', "'");
  const words = plain.split(/[\s,.!?:;()"。、！？]+/).filter((word) => /[a-z\u00c0-\u1fff\u3040-\ud7af]/.test(word));
  return words.every((word) => FILLER_WORDS.has(word)) || ABOUT_THE_SESSION.test(plain);
}
