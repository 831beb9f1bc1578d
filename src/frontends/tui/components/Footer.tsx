import { Box } from 'ink';
import { type ReactNode, useState } from 'react';
import { widthOf } from '../../text-width.ts';
import { type Screen, useScreen } from '../hooks/use-screen.ts';
import { type Binding, bindingsIn, type Command } from '../keys/key-table.ts';
import { inputOf, textOf } from '../text/line-editor.ts';
import { type Line, line } from '../text/lines.ts';
import { pageOf } from '../text/wrap.ts';
import type { Action, Size } from '../types.ts';
import { Text } from './Text.tsx';
import { FieldText, fieldRows, useTextField } from './text-field.tsx';

const TONES = { done: ['✓', 'green'], hint: ['·', 'magenta'], error: ['!', 'red'] } as const;
/** These come last in the footer, and stay when others must go. */
const GENERAL: readonly Command[] = ['help', 'quit'];

/** The question or the message that takes the footer's place, if there is one. */
export function noticeLines({ dialog, message }: Screen, { columns, rows }: Size): readonly Line[] {
  const maxRows = Math.max(2, Math.floor(rows / 4));
  if (dialog?.kind === 'confirm') {
    const { lines, hasMore } = pageOf([line(`${dialog.question} (y/n)`, { bold: true })], columns - 1, maxRows);
    return hasMore ? lines.with(-1, line('… (y/n)', { bold: true })) : lines;
  }
  if (!message) return [];
  const [symbol, color] = TONES[message.tone];
  const limit = message.tone === 'error' ? maxRows : Math.min(maxRows, columns > 60 ? 2 : 4);
  return pageOf([line(`${symbol} ${message.text}`, { color })], columns - 1, limit).lines;
}

/** A view's own words for commands. */
type Words = Partial<Record<Command, string>>;

type HintProps = { readonly columns: number; readonly actions?: readonly Action[]; readonly words?: Words };

/** The keys that work now, as many as fit. */
export function KeyHints({ columns, actions = [], words }: HintProps): ReactNode {
  const { scopes, dialog, isZoomed } = useScreen();
  const wordFor = ({ command, footer, shortcut }: Binding): string | undefined => {
    const action = actions.find((candidate) => candidate.shortcut === shortcut);
    if (shortcut) return action && (action.verb ?? footer);
    if (command === 'zoom' && isZoomed) return 'back';
    if (command === 'goToView') return dialog && footer;
    return command === 'copy' && !(dialog?.kind === 'reader' && dialog.textToCopy) ? undefined : footer;
  };
  const passedOn = bindingsIn('full').filter(({ command }) => command === 'goToView' || GENERAL.includes(command));
  const hints = [...bindingsIn(scopes[0]), ...(dialog?.kind === 'question' ? passedOn : [])]
    .map((binding) => ({
      ...binding,
      key: binding.label ?? binding.keys[0],
      word: words?.[binding.command] ?? wordFor(binding),
    }))
    .filter(({ word }) => word)
    .sort((left, right) => GENERAL.indexOf(left.command) - GENERAL.indexOf(right.command));

  while (hints.length > 0 && widthOf(hints.map(({ key, word }) => `${key} ${word}`).join('  ')) > columns) {
    const minor = hints.findLastIndex(({ isMinor }) => isMinor);
    hints.splice(minor >= 0 ? minor : Math.max(0, hints.length - 1 - GENERAL.length), 1);
  }
  return (
    <Box columnGap={2} height={1}>
      {hints.map(({ key, word }) => (
        <Text key={key}>
          <Text color="cyan">{key}</Text> {word}
        </Text>
      ))}
    </Box>
  );
}

type FilterProps = HintProps & { readonly filter: string; readonly onChange: (filter: string) => void };

export function FilterField({ filter, onChange, columns, words }: FilterProps): ReactNode {
  const [input, setInput] = useState(() => inputOf(filter));
  useTextField(input, (changed) => {
    setInput(changed);
    onChange(textOf(changed));
  });
  const row = fieldRows(input, columns - 1).find(({ cursor }) => cursor) ?? { before: '' };
  return (
    <Box columnGap={2}>
      <Text>
        <Text color="cyan">/</Text>
        <FieldText {...row} />
      </Text>
      <KeyHints words={words} columns={columns - 3 - widthOf(Object.values(row).join(''))} />
    </Box>
  );
}
