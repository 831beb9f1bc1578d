import { fstatSync, writeSync } from 'node:fs';
import { cannotWrite, systemCode, WsError } from './errors.ts';
import type { Host, System } from './host.ts';

const MAX_INPUT_BYTES = 32 * 1024 * 1024;

/** Writes without `process.stdout`, whose set-up is slow. A reader that has gone away is no error. */
export function writeAll(descriptor: 1 | 2, text: string, system: System = process.platform): void {
  // A Windows console reads bytes in its old code page. Node's streams hand it characters instead.
  if (system === 'win32' && process.getBuiltinModule('node:tty').isatty(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const code = systemCode(error) ?? '';
      if (code === 'EAGAIN') pause(2);
      else if (descriptor === 1 && ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) throw cannotWrite('the output', error);
      else return;
    }
  }
}

/** False for a terminal and for `/dev/null`. */
export function hasPipedInput(): boolean {
  try {
    return !fstatSync(0).isCharacterDevice();
  } catch {
    return false;
  }
}

export function hasTerminal(): boolean {
  return process.getBuiltinModule('node:tty').isatty(0);
}

/** Whether a full-screen program can run here. */
export function hasScreen({ env }: Host): boolean {
  return process.stdout.isTTY && process.stdin.isTTY && env.TERM !== 'dumb';
}

export type InputOptions = {
  /** Gives up, with what has come so far, if stdin has not ended by then. */
  readonly waitMs?: number;
  /** Stops early once the input is whole, for writers that leave stdin open. */
  readonly isWhole?: (bytes: Buffer) => boolean;
};

export function readInput({ waitMs, isWhole }: InputOptions = {}): Promise<Buffer> {
  const { stdin } = process;
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve, reject) => {
    const finish = (): void => {
      clearTimeout(timer);
      stdin.destroy();
      if (size > MAX_INPUT_BYTES) reject(new WsError('limit', 'The input on stdin is over the limit of 32 MB'));
      else resolve(Buffer.concat(chunks));
    };
    // On a busy machine the timer can fire with input still unread, so the event loop gets one more turn.
    const timer = waitMs === undefined ? undefined : setTimeout(() => setImmediate(finish), waitMs);
    stdin.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_INPUT_BYTES || (chunks.length === 1 && isWhole?.(chunk))) finish();
    });
    stdin.on('end', finish).on('error', finish);
  });
}

function pause(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
