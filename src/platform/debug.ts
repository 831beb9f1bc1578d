import { isDebugging } from './host.ts';

const printed = new Set<string>();

/** With CLAUDE_WS_DEBUG=1, prints the error's stack and those of its causes. The launcher turns source maps on. */
export function printStack(error: unknown): void {
  if (!isDebugging()) return;
  const text = `${process.getBuiltinModule('node:util').inspect(error)}\n`;
  if (printed.has(text)) return;
  printed.add(text);
  // The terminal UI would draw over it, so on a terminal it waits until the program ends.
  if (process.stderr.isTTY && process.stdin.isRaw) process.on('exit', () => process.stderr.write(text));
  else process.stderr.write(text);
}
