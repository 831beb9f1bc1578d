// What was said in a transcript, for search. That is about a hundredth of its bytes, so most lines are never parsed.
import { LineReader } from '../../files/line-reader.ts';
import { asObject, asString, type JsonObject, parseObject } from '../../json.ts';
import { blocksOf, promptIn, replyIn, summaryIn, textOf } from './messages.ts';

export type Speaker = 'user' | 'assistant' | 'summary' | 'subagent';

/** One message, and the bytes of its line. `readMessage` has the last word on who said it, and whether anyone did. */
export type Passage = {
  readonly text: string;
  readonly path: string;
  readonly start: number;
  readonly end: number;
  /** The tool whose result it is. */
  readonly tool?: string;
};

export type Message = { readonly role: Speaker; readonly text: string; readonly at?: number; readonly id?: string };

/** The kind of a record shows within this many bytes. A line in which it does not is parsed. */
const HEAD_BYTES = 768;
const KIND =
  /"type":"(?:(text)","text":"|(tool_use)","id":"([^"]*)","name":"(\w*)|(tool_result)"|(thinking)"|progress"|api-request|file-history|call-started"|hook_)|"role":"user","content":(")/;
const TOOLS_THAT_REPORT = new Set(['Task', 'Agent', 'AskUserQuestion']);
const REFUSAL = "The user doesn't want to proceed";
/** The rest of a JSON string, where that is all of a message's content. */
const LAST_STRING = /[^"\\]*(?:\\.[^"\\]*)*"(?=\}\]|\}[,}]|,"citations")/y;
const NOT_TYPED = /"is(?:Meta|Sidechain)":true/;
/** The pattern for a string needs stack space for each escape, so longer lines are left to the parser. */
const MAX_QUICK_BYTES = 64 * 1024;

export function readPassages(path: string): Passage[] {
  const passages: Passage[] = [];
  /** The calls whose results are somebody's words, by id. */
  const awaited = new Map<string, string>();

  const visit = (head: string, bytes: Buffer, start: number, end: number, offset: number): void => {
    const kind = KIND.exec(head);
    let text: string | undefined;
    let tool: string | undefined;
    if (kind?.[5]) {
      if (awaited.size > 0) tool = takeAwaited(awaited, head);
      if (!tool && !head.includes(REFUSAL)) return;
    } else if (kind?.[2]) {
      const name = kind[4] ?? '';
      if (TOOLS_THAT_REPORT.has(name)) awaited.set(kind[3] ?? '', name);
      if (name !== 'ExitPlanMode') return;
    } else if (kind?.[1] || kind?.[7]) {
      text = plainText(bytes, start, end, head, kind.index + kind[0].length);
    } else if (kind && !(kind[6] && bytes.subarray(start, end).includes('"type":"text"'))) return;
    text ??= messageIn(recordOf(bytes.subarray(start, end)), tool)?.text;
    if (text) passages.push({ text, path, start: offset + start, end: offset + end, tool });
  };
  LineReader.use(path, (reader) => reader.scan(HEAD_BYTES, visit));
  return passages;
}

function takeAwaited(awaited: Map<string, string>, head: string): string | undefined {
  const id = /"tool_use_id":"([^"]*)/.exec(head)?.[1] ?? '';
  const tool = awaited.get(id);
  awaited.delete(id);
  return tool;
}

/** The text that starts at `from`, without parsing the rest. `undefined` where some of it may have been injected. */
function plainText(bytes: Buffer, start: number, end: number, head: string, from: number): string | undefined {
  if (end - start > MAX_QUICK_BYTES) return undefined;
  const line = end - start > head.length ? bytes.toString('latin1', start, end) : head;
  LAST_STRING.lastIndex = from;
  if (!LAST_STRING.test(line) || NOT_TYPED.test(line)) return undefined;
  const literal = bytes.toString('utf8', start + from, start + LAST_STRING.lastIndex - 1);
  if (literal.includes('<') && !head.includes('"role":"assistant"')) return undefined;
  return literal.includes('\\') ? asString(parseObject(`{"text":"${literal}"}`)?.text) : literal;
}

const recordOf = (bytes: Buffer): JsonObject => parseObject(bytes.toString('utf8').replace(/^\ufeff/, '')) ?? {};

export function readMessage({ path, start, end, tool }: Passage): Message | undefined {
  const record = LineReader.use(path, (reader) => recordOf(reader.bytesAt(start, end)));
  const message = messageIn(record, tool);
  const at = Date.parse(asString(record.timestamp) ?? '') || undefined;
  return message && { ...message, at, id: asString(record.uuid) };
}

function messageIn(record: JsonObject, tool: string | undefined): Message | undefined {
  const said = (role: Speaker, text: string | undefined): Message | undefined => (text ? { role, text } : undefined);
  if (record.isSidechain) return said('subagent', replyIn({ ...record, isSidechain: false }));
  const { content } = asObject(record.message);
  const blocks = blocksOf(content);
  const plan = blocks.find(({ name }) => name === 'ExitPlanMode');
  const result = textOf(blocks.find(({ type }) => type === 'tool_result')?.content);
  const hasReport = tool && tool !== 'AskUserQuestion' && !asObject(record.toolUseResult).isAsync;
  const isNotice = record.type === 'user' && textOf(content).startsWith('<task-notification>');
  const title = record.type === 'custom-title' ? record.customTitle : record.type === 'ai-title' && record.aiTitle;
  return (
    said('assistant', replyIn(record) || asString(asObject(plan?.input).plan)) ??
    said('subagent', isNotice ? /<result>([\s\S]*)<\/result>/.exec(textOf(content))?.[1] : undefined) ??
    said('user', promptIn(record)?.text || answersIn(record) || reasonIn(result) || queuedIn(record)) ??
    said('subagent', hasReport ? result.split('\nagentId: ')[0] : undefined) ??
    said('summary', summaryIn(record) || asString(title))
  );
}

function answersIn({ toolUseResult }: JsonObject): string {
  const answers = Object.entries(asObject(asObject(toolUseResult).answers));
  return answers.map(([question, answer]) => `${question} ${asString(answer) ?? ''}`).join('\n');
}

/** What the person gave as their reason for refusing a tool call or a plan. */
function reasonIn(result: string): string | undefined {
  return result.startsWith(REFUSAL) ? /the user said:\s*([\s\S]*)/i.exec(result)?.[1] : undefined;
}

/** Older clients keep a message that was typed during a turn nowhere else. The same records carry notices. */
function queuedIn({ type, operation, content }: JsonObject): string | undefined {
  const text = type === 'queue-operation' && operation === 'enqueue' ? textOf(content) : '';
  return /^[<{]/.test(text) ? undefined : text;
}
