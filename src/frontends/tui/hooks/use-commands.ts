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

const NAMED_KEYS = {
  upArrow: 'up',
  downArrow: 'down',
  leftArrow: 'left',
  rightArrow: 'right',
  pageUp: 'pageup',
  pageDown: 'pagedown',
  home: 'home',
  end: 'end',
  return: 'enter',
  tab: 'tab',
  backspace: 'backspace',
  delete: 'delete',
} satisfies Partial<Record<keyof Key, string>>;

/** The key as the key table writes it, such as `j`, `enter` or `ctrl-a`. Several characters at once have no name. */
export function keyName(input: string, key: Key): string {
  if (key.escape) return 'esc';
  if (input === '\n') return 'ctrl-j';
  const modifier = key.ctrl ? 'ctrl-' : key.meta ? 'alt-' : key.shift && key.tab ? 'shift-' : '';
  const named = Object.entries(NAMED_KEYS).find(([flag]) => key[flag as keyof Key])?.[1];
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
