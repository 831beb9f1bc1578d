import { type Key, useInput } from 'ink';
import { type Binding, type Command, findBinding, type Scope } from '../keys/key-table.ts';

export type Press = Binding & {
  /** Which of the binding's keys was pressed. */
  readonly index: number;
  /** Keys are listed in pairs, so the first of a pair gives 1 and the second -1. */
  readonly step: 1 | -1;
};

/** `text` gets whatever is typed or pasted and is no command. */
type Handlers = Partial<Record<Command, (press: Press) => void>> & { readonly text?: (text: string) => void };

const ARROWS = ['upArrow', 'downArrow', 'leftArrow', 'rightArrow'] as const;
const NAMED_KEYS = [...ARROWS, 'pageUp', 'pageDown', 'home', 'end', 'tab', 'backspace', 'delete'] as const;

/** The key as the key table writes it, such as `j`, `enter` or `ctrl-a`. Several characters at once have no name. */
export function keyName(input: string, key: Key): string {
  if (key.escape) return 'esc';
  if (input === '\n') return 'ctrl-j';
  const modifier = key.ctrl ? 'ctrl-' : key.meta ? 'alt-' : key.shift && key.tab ? 'shift-' : '';
  const flag = NAMED_KEYS.find((name) => key[name]);
  const named = key.return ? 'enter' : flag?.replace('Arrow', '').toLowerCase();
  return modifier + (named ?? (input === ' ' ? 'space' : input.length === 1 ? input : ''));
}

/** Looks each key up in the key table, and calls the handler for its command if this component has one. */
export function useCommands(scopes: readonly Scope[], handlers: Handlers): void {
  useInput((input, key) => {
    const name = keyName(input, key);
    const binding = findBinding(scopes, name);
    const index = binding?.keys.indexOf(name) ?? 0;
    if (binding) handlers[binding.command]?.({ ...binding, index, step: index % 2 === 0 ? 1 : -1 });
    else if (input && !key.ctrl && !key.meta) handlers.text?.(input);
  });
}
