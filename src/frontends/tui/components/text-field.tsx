import type { ReactNode } from 'react';
import { graphemesOf, widthOf } from '../../text-width.ts';
import { useCommands } from '../hooks/use-commands.ts';
import { useScreen } from '../hooks/use-screen.ts';
import { applyMotion, type Input, insertText } from '../text/line-editor.ts';
import { displayable, wrapRows } from '../text/wrap.ts';
import { Text } from './Text.tsx';

/** One row of a field. Only the row with the cursor has `cursor`, the character under it. */
export type FieldRow = { readonly before: string; readonly cursor?: string; readonly after?: string };

/** Applies typing, pasting and the editing keys to a field. */
export function useTextField(input: Input, onChange: (input: Input) => void, isMultiline = false): void {
  useCommands(useScreen().scopes, {
    text: (text) => onChange(insertText(input, text, isMultiline)),
    newLine: () => onChange(insertText(input, '\n', isMultiline)),
    editText: ({ motion }) => motion && onChange(applyMotion(input, motion)),
  });
}

export function fieldRows({ before, after }: Input, columns: number): FieldRow[] {
  const [above, below] = [before.split('\n').map(displayable), after.split('\n').map(displayable)];
  const [left = '', right = ''] = [above.pop(), below.shift()];
  const under = graphemesOf(right.slice(0, 64))[0] ?? '';
  // On a blank, the cursor is a no-break space, which wrapping does not drop.
  const cursor = under.trim() && widthOf(under) > 0 ? under : '\u00a0';
  const rowsOf = (source: string, cursorAt = -1): FieldRow[] =>
    [...wrapRows(source, columns)].map(({ indent, text, start }) => {
      const at = cursorAt - start;
      if (at < 0 || at >= text.length) return { before: indent + text };
      return { before: indent + text.slice(0, at), cursor, after: text.slice(at + cursor.length) };
    });
  return [
    ...above.flatMap((text) => rowsOf(text)),
    ...rowsOf(left + cursor + right.slice(under.length), left.length),
    ...below.flatMap((text) => rowsOf(text)),
  ];
}

export function FieldText({ before, cursor, after }: FieldRow): ReactNode {
  return (
    <Text>
      {before}
      <Text inverse>{cursor}</Text>
      {after}
    </Text>
  );
}
