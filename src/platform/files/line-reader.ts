import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { cannotRead } from '../errors.ts';

/** `bytes` is valid only until the next line is asked for. `end` is past the line break, if there is one. */
export type Line = { readonly bytes: Buffer; readonly start: number; readonly end: number; readonly isWhole: boolean };

type Visitor = (head: string, bytes: Buffer, start: number, end: number, offset: number) => void;

const CHUNK_BYTES = 256 * 1024;
const MAX_LINE_BYTES = 32 * 1024 * 1024;
const HEADS_IN_VIEW = 5;
const NEWLINE = 0x0a;

/** Reads the lines of a file of any size, in either direction, holding one chunk and one line at a time. */
export class LineReader {
  readonly size: number;
  private readonly descriptor: number;
  private chunk: Buffer | undefined;

  private constructor(path: string) {
    this.descriptor = openSync(path, 'r');
    this.size = fstatSync(this.descriptor).size;
  }

  static use<Result>(path: string, read: (reader: LineReader) => Result): Result {
    let reader: LineReader | undefined;
    try {
      reader = new LineReader(path);
      return read(reader);
    } catch (error) {
      throw cannotRead(path, error);
    } finally {
      if (reader) closeSync(reader.descriptor);
    }
  }

  /** From `from`, which is the start of a line. A line that does not end by `to` is left out, as is one over 32 MB. */
  *forward(from = 0, to = this.size): Generator<Line> {
    let start = from;
    for (let offset = from; offset < Math.min(to, this.size); offset += CHUNK_BYTES) {
      const chunk = this.readChunk(offset, Math.min(CHUNK_BYTES, to - offset, this.size - offset));
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) {
        yield* this.line(start, offset + at, chunk, offset);
        start = offset + at + 1;
      }
    }
    if (to >= this.size) yield* this.line(start, this.size, Buffer.alloc(0), this.size);
  }

  /**
   * Visits every line as a range of `bytes`, which lies at `offset` in the file, with its first `headBytes` as Latin-1.
   * It makes no object for a line and decodes neighbouring short lines together, so it is the quick way through a file.
   */
  scan(headBytes: number, visit: Visitor): void {
    for (let offset = 0; offset < this.size; ) {
      const chunk = this.readChunk(offset, Math.min(CHUNK_BYTES, this.size - offset));
      let start = visitWholeLines(chunk, offset, headBytes, visit);
      if (start === 0) {
        const end = this.endOfLine(offset + chunk.length);
        const head = chunk.toString('latin1', 0, headBytes);
        if (end - offset <= MAX_LINE_BYTES) visit(head, this.bytesAt(offset, end), 0, end - offset, offset);
        start = end + 1 - offset;
      }
      offset += start;
    }
  }

  bytesAt(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(end - start);
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, start));
  }

  private endOfLine(from: number): number {
    for (let offset = from; offset < this.size; offset += CHUNK_BYTES) {
      const at = this.readChunk(offset, Math.min(CHUNK_BYTES, this.size - offset)).indexOf(NEWLINE);
      if (at >= 0) return offset + at;
    }
    return this.size;
  }

  /** Yields lines from the end of the file, back to the first one that starts at or after `floor`. */
  *backward(floor = 0): Generator<Line> {
    let end = this.size;
    const lowest = Math.max(0, floor - 1);
    for (let top = this.size; top > lowest; top -= CHUNK_BYTES) {
      const offset = Math.max(lowest, top - CHUNK_BYTES);
      const chunk = this.readChunk(offset, top - offset);
      for (let at = chunk.lastIndexOf(NEWLINE); at >= 0; at = at > 0 ? chunk.lastIndexOf(NEWLINE, at - 1) : -1) {
        yield* this.line(offset + at + 1, end, chunk, offset);
        end = offset + at;
      }
      if (offset === 0 && floor <= 0) yield* this.line(0, end, chunk, offset);
    }
  }

  private *line(start: number, end: number, chunk: Buffer, offset: number): Generator<Line> {
    if (end <= start || end - start > MAX_LINE_BYTES) return;
    const isInChunk = start >= offset && end <= offset + chunk.length;
    const bytes = isInChunk ? chunk.subarray(start - offset, end - offset) : Buffer.allocUnsafe(end - start);
    if (!isInChunk) readSync(this.descriptor, bytes, 0, bytes.length, start);
    yield { bytes, start, end: Math.min(end + 1, this.size), isWhole: end < this.size };
  }

  private readChunk(offset: number, length: number): Buffer {
    this.chunk ??= Buffer.allocUnsafe(CHUNK_BYTES);
    return this.chunk.subarray(0, readSync(this.descriptor, this.chunk, 0, length, offset));
  }
}

/** Returns where the first line starts that does not end in the chunk. */
function visitWholeLines(chunk: Buffer, offset: number, headBytes: number, visit: Visitor): number {
  let view = '';
  let viewStart = 0;
  for (let start = 0; ; ) {
    let at = view.indexOf('\n', start - viewStart);
    if (at < 0 && viewStart + view.length < start + headBytes) {
      viewStart = start;
      view = chunk.toString('latin1', start, start + HEADS_IN_VIEW * headBytes);
      at = view.indexOf('\n');
    }
    const end = at < 0 ? chunk.indexOf(NEWLINE, viewStart + view.length) : viewStart + at;
    if (end < 0) return start;
    const head = view.slice(start - viewStart, Math.min(end, start + headBytes) - viewStart);
    if (end > start) visit(head, chunk, start, end, offset);
    start = end + 1;
  }
}
