// What a running session is doing now, from the end of its transcript.
import { LineReader } from '../../files/line-reader.ts';
import { asObject, asString, type JsonObject, parseObject } from '../../json.ts';
import { blocksOf } from './messages.ts';

export type ToolCall = { readonly tool: string; readonly path?: string; readonly subject?: string };

export type Tail = {
  /** What the last request held. Unknown before the first reply, and after a compaction until the next. */
  readonly contextTokens?: number;
  readonly model?: string;
  readonly lastCall?: ToolCall;
};

const WINDOW_BYTES = 4 * 1024 * 1024;
const INPUT_COUNTS = ['input_tokens', 'cache_creation_input_tokens', 'cache_read_input_tokens'];
const SUBJECT_KEYS = ['command', 'pattern', 'url', 'query', 'description', 'skill', 'subject'];

export function readTail(path: string): Tail {
  return LineReader.use(path, (reader) => {
    let context: Omit<Tail, 'lastCall'> | undefined;
    let lastCall: ToolCall | undefined;
    for (const { bytes } of reader.backward(reader.size - WINDOW_BYTES)) {
      const mayTell = bytes.includes('"assistant"') || bytes.includes('"compact_boundary"');
      const record = mayTell ? parseObject(bytes.toString('utf8').trim()) : undefined;
      if (!record || record.isSidechain) continue;
      if (record.subtype === 'compact_boundary') context ??= {};
      if (record.type !== 'assistant') continue;
      const message = asObject(record.message);
      context ??= contextOf(message);
      lastCall ??= lastCallIn(message);
      if (context && lastCall) break;
    }
    return { ...context, lastCall };
  });
}

/** The client's own notices, such as an API error, are replies that count no tokens. */
function contextOf({ usage, model }: JsonObject): Omit<Tail, 'lastCall'> | undefined {
  const contextTokens = INPUT_COUNTS.reduce((sum, key) => sum + (Number(asObject(usage)[key]) || 0), 0);
  return contextTokens > 0 ? { contextTokens, model: asString(model) } : undefined;
}

function lastCallIn({ content }: JsonObject): ToolCall | undefined {
  const call = blocksOf(content).findLast(({ type }) => type === 'tool_use');
  const [tool, input] = [asString(call?.name), asObject(call?.input)];
  if (!tool) return undefined;
  const subject = SUBJECT_KEYS.map((key) => asString(input[key])).find(Boolean);
  return { tool, path: asString(input.file_path) ?? asString(input.notebook_path), subject };
}
