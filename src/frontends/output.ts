import { isSandboxRefusal, toWsError } from '../platform/errors.ts';
import { Problems } from '../platform/files/files.ts';
import { toJson } from '../platform/json.ts';
import { writeAll } from '../platform/stdio.ts';
import { oneLine, printable } from '../platform/text/printable.ts';
import { sandboxHint } from './sandbox-hint.ts';

export function print(text: string): void {
  writeAll(1, `${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  writeAll(1, `${toJson(value)}\n`);
}

export function printMessage(text: string): void {
  writeAll(2, `${printable(text)}\n`);
}

export function reportFailure(error: unknown, asJson = false): void {
  const { code, message, cause, hint: ownHint } = toWsError(error);
  const hint = code === 'unwritable' && isSandboxRefusal(cause) ? sandboxHint(process.argv.slice(2)) : ownHint;
  if (asJson) new Problems().attempt(() => printJson({ error: { code, message, hint } }));
  printMessage(`claude-ws: ${oneLine(message).replace(/(?<![.?])$/, '.')}${hint ? `\n${oneLine(hint)}` : ''}`);
  process.exitCode = code === 'usage' ? 2 : 1;
}
