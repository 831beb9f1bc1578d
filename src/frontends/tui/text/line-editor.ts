import { printable } from '../../../platform/text/printable.ts';
import { graphemesOf } from '../../text-width.ts';

/** The text of a field, split at the cursor. */
export type Input = { readonly before: string; readonly after: string };

export const inputOf = (text: string): Input => ({ before: text, after: '' });
export const textOf = ({ before, after }: Input): string => before + after;

/** How far a character, word or line reaches on each side of the cursor, as a string length. */
type Unit = { readonly back: (before: string) => number; readonly forward: (after: string) => number };

const UNITS = {
  character: {
    back: (before) => graphemesOf(before.slice(-64)).at(-1)?.length ?? 0,
    forward: (after) => graphemesOf(after.slice(0, 64))[0]?.length ?? 0,
  },
  word: {
    back: (before) => /\S*\s*$/.exec(before.slice(-500))?.[0].length ?? 0,
    forward: (after) => /^\s*\S*/.exec(after)?.[0].length ?? 0,
  },
  line: {
    back: (before) => before.length - before.lastIndexOf('\n') - 1,
    forward: (after) => `${after}\n`.indexOf('\n'),
  },
} satisfies Record<string, Unit>;

export type Motion = readonly ['move' | 'delete', keyof Unit, keyof typeof UNITS];

export function applyMotion({ before, after }: Input, [effect, side, unit]: Motion): Input {
  if (side === 'back') {
    const at = before.length - UNITS[unit].back(before);
    return { before: before.slice(0, at), after: (effect === 'move' ? before.slice(at) : '') + after };
  }
  const at = UNITS[unit].forward(after);
  return { before: before + (effect === 'move' ? after.slice(0, at) : ''), after: after.slice(at) };
}

export function insertText({ before, after }: Input, text: string, keepsLines: boolean): Input {
  const clean = printable(text);
  return { before: before + (keepsLines ? clean : clean.replace(/\n+$/, '').replace(/\s*\n\s*/g, ' ')), after };
}
