import { stripVTControlCharacters } from 'node:util';
import { writeAll } from '../../../platform/stdio.ts';
import { widthOf } from '../../text-width.ts';

export type Size = { readonly columns: number; readonly rows: number };

// The alternate screen, no cursor, no wrapping, bracketed paste and focus reports.
const ENTER = '\u001b[?1049h\u001b[?25l\u001b[?7l\u001b[?2004h\u001b[?1004h';
const LEAVE = '\u001b[?1004l\u001b[?2004l\u001b[?7h\u001b[0m\u001b[?25h\u001b[?1049l';

/** Owns the screen: enters and restores it, and repaints only the rows that changed. */
export class Terminal {
  private isEntered = false;
  private painted: readonly string[] = [];
  private frame: readonly string[] = [];

  get size(): Size {
    return { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24 };
  }

  enter(): void {
    // After a stop that we did not see, the shell has reset the mode behind Node's back.
    this.setRawMode(false);
    this.setRawMode(true);
    writeAll(1, ENTER);
    this.isEntered = true;
    this.forget();
    this.paint(this.frame.join('\n'));
  }

  leave(): void {
    if (!this.isEntered) return;
    this.isEntered = false;
    writeAll(1, LEAVE);
    this.setRawMode(false);
  }

  /** Hands the terminal to another program for the time of `work`. */
  lend<Result>(work: () => Result): Result {
    this.leave();
    try {
      return work();
    } finally {
      this.enter();
    }
  }

  /** The next frame is painted whole. */
  forget(): void {
    this.painted = [];
  }

  paint(frame: string): void {
    const { columns, rows } = this.size;
    const given = frame.split('\n');
    this.frame = Array.from({ length: rows }, (_, row) => given[row] ?? '');
    if (!this.isEntered) return;
    const updates = this.frame.map((text, row) => {
      if (text === this.painted[row]) return '';
      // On a full row, erasing would take its last character.
      return `\u001b[${row + 1};1H${text}${widthOf(stripVTControlCharacters(text)) < columns ? '\u001b[K' : ''}`;
    });
    this.painted = this.frame;
    if (updates.some(Boolean)) writeAll(1, `\u001b[?2026h${updates.join('')}\u001b[?2026l`);
  }

  /** Through the terminal, so that it works over SSH and in tmux. */
  copy(text: string): void {
    writeAll(1, `\u001b]52;c;${Buffer.from(text).toString('base64')}\u0007`);
  }

  private setRawMode(isRaw: boolean): void {
    try {
      process.stdin.setRawMode(isRaw);
    } catch {
      // The terminal is gone, and a hang-up follows.
    }
  }
}
