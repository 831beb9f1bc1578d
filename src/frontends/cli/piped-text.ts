import { WsError } from '../../platform/errors.ts';
import { decodeText } from '../../platform/files/decode.ts';
import { hasPipedInput, readInput } from '../../platform/stdio.ts';
import type { Invocation } from './invocation.ts';

/** The text of `--text`, else what is piped in. */
export async function textOrInput(
  { workspace }: Invocation,
  text: string | undefined,
  otherwise = 'with --text',
): Promise<string> {
  const piped =
    text === undefined && hasPipedInput()
      ? decodeText(await readInput(), 'stdin', workspace.settings['files.legacyEncoding'])
      : undefined;
  if (piped?.encodingWarning)
    throw new WsError(
      'encoding',
      `The text on stdin was not saved, because ${piped.encodingWarning}`,
      'Convert it to UTF-8.',
    );
  const result = text ?? piped?.text;
  if (!result?.trim()) throw new WsError('usage', 'There is no text to save', `Pipe it in, or pass it ${otherwise}.`);
  return result;
}
