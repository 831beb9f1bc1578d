import { Box } from 'ink';
import { type ReactNode, useState } from 'react';
import { useCommands } from '../hooks/use-commands.ts';
import { useScreen } from '../hooks/use-screen.ts';
import { type Input, inputOf, insertText, textOf } from '../text/line-editor.ts';
import type { Form, Size } from '../types.ts';
import { innerSize, Panel } from './Panel.tsx';
import { Text } from './Text.tsx';
import { type FieldRow, FieldText, fieldRows, useTextField } from './text-field.tsx';

/** How many lines are shown of a field that does not have the cursor. */
const COLLAPSED_ROWS = 3;

type FormRow = FieldRow & { readonly label?: string; readonly isActive?: boolean; readonly hint?: string };

export function FormPanel({ form: { title, fields, texts, answer }, size }: { form: Form; size: Size }): ReactNode {
  const [inputs, setInputs] = useState(() => texts.map(inputOf));
  const [active, setActive] = useState(0);
  const input = inputs[active] ?? inputOf('');
  const kind = fields[active]?.kind;
  const change = (changed: Input): void => setInputs(inputs.with(active, changed));
  const save = (): void => answer(inputs.map(textOf));

  useTextField(input, change, kind !== undefined);
  useCommands(useScreen().scopes, {
    save,
    cancel: () => answer(undefined),
    nextField: ({ step }) => setActive((active + step + fields.length) % fields.length),
    nextEntry() {
      if (kind === 'list' && /[^\n]$/.test(input.before)) change(insertText(input, '\n', true));
      else if (active < fields.length - 1) setActive(active + 1);
      else save();
    },
  });

  const { columns, rows: height } = innerSize(size);
  const rows = fields.flatMap(({ label, hint }, index): FormRow[] => {
    const text = textOf(inputs[index] ?? input);
    const typed = index === active ? fieldRows(input, columns - 2) : collapsedRows(text);
    return [{ before: '', label, isActive: index === active }, ...typed.map((row) => (text ? row : { ...row, hint }))];
  });
  const cursorRow = rows.findIndex(({ cursor }) => cursor);
  const top = Math.max(0, Math.min(cursorRow, cursorRow + 2 - height, rows.length - height));
  return (
    <Panel size={size} title={title} note={`${active + 1} of ${fields.length}`} isActive>
      {rows.slice(top, top + height).map(({ label, isActive, hint, ...typed }, row) => (
        <Box key={row} height={1}>
          <Text color={isActive ? 'cyan' : undefined}>
            <Text bold>{`${isActive ? '❯' : ' '} ${label ?? ''}`}</Text>
            <FieldText {...typed} />
            <Text dimColor>{hint}</Text>
          </Text>
        </Box>
      ))}
    </Panel>
  );
}

function collapsedRows(text: string): FormRow[] {
  const lines = text.trimEnd().split('\n');
  const rows = lines.slice(0, COLLAPSED_ROWS).map((before) => ({ before }));
  const hidden = lines.length - rows.length;
  return hidden > 0 ? [...rows, { before: '', hint: `… and ${hidden} more` }] : rows;
}
