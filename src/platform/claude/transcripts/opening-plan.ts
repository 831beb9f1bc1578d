import { LineReader } from '../../files/line-reader.ts';
import { asObject, asString } from '../../json.ts';
import { recordIn } from './read-digest.ts';

const MAX_BYTES = 2_000_000;

/**
 * The plan that a session opens with. "Yes, clear context" is recorded as a rejection in the session that made the plan,
 * so this is the only sign that it was approved.
 */
export function openingPlan(transcript: string): { text: string; path?: string } | undefined {
  return LineReader.use(transcript, (reader) => {
    let text: string | undefined;
    for (const line of reader.forward()) {
      if (line.end > MAX_BYTES || line.bytes.includes('"type":"assistant"')) break;
      const record =
        line.bytes.includes('"planContent"') || line.bytes.includes('"planFilePath"') ? recordIn(line) : undefined;
      text ??= asString(record?.planContent);
      const path = asString(asObject(record?.attachment).planFilePath);
      if (text && path) return { text, path };
    }
    return text ? { text } : undefined;
  });
}
