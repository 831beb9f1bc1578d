import { undoChange } from '../../file-rules.ts';
import { typingOf } from '../line-editor.ts';
import type { Action, Slot } from '../model.ts';
import type { Store } from '../store.ts';
import { suspend } from '../terminal/signals.ts';
import { type Line, line, span } from '../text/line.ts';
import { type Binding, type KeyContext, type KeyGroup, keysLabel, type Scope } from './binding.ts';
import { enterField, motion, moveField, typeText } from './typing-keys.ts';

function slot(key: string, name: Slot, verb: string, help: string, whyNot: string): Binding {
  const actionIn = ({ list }: Store): Action | undefined => list.actions.find((action) => action.slot === name);
  return {
    keys: [key],
    slot: name,
    isMinor: name === 'edit',
    help,
    footer: (store) => actionIn(store) && (actionIn(store)?.verb ?? verb),
    run: ({ store, ui }) => ui.run(actionIn(store) ?? { disabled: whyNot, run: () => {} }),
  };
}

function showView(store: Store, index: number): void {
  store.update({ viewIndex: (index + store.lists.length) % store.lists.length, isZoomed: false });
}

function moveCursor({ store }: KeyContext, by: number): void {
  if (store.isZoomed) store.preview.scroll(by);
  else store.list.move(by);
}

function closeDialog({ store }: KeyContext): void {
  store.update({ dialog: undefined });
}

function answer({ store: { dialog } }: KeyContext, isYes: boolean): void {
  if (dialog?.kind === 'confirm') dialog.close(isYes);
  else if (dialog?.kind === 'form') dialog.close(isYes ? dialog.values : undefined);
}

const direction = ({ position }: KeyContext): 1 | -1 => (position % 2 === 0 ? 1 : -1);

/** Dispatch, the footer, the help screen and the docs are all made from this. The first binding that fits wins. */
const KEY_TABLE: readonly KeyGroup[] = [
  {
    title: 'In a menu',
    scopes: ['menu', 'question'],
    bindings: [
      {
        keys: ['down', 'up', 'j', 'k'],
        label: '↓ ↑ j k',
        help: 'Move',
        run: (context) => context.pressInMenu(direction(context) > 0 ? 'down' : 'up'),
      },
      { keys: ['enter'], help: 'Choose', footer: 'choose', run: ({ pressInMenu }) => pressInMenu('enter') },
      { keys: ['esc'], help: 'Close the menu', footer: 'close', run: closeDialog },
    ],
  },
  {
    title: 'In a text that is shown',
    scopes: ['reader'],
    bindings: [
      {
        keys: ['down', 'up', 'j', 'k'],
        label: '↓ ↑ j k',
        help: 'Scroll',
        footer: 'scroll',
        run: (context) => context.store.preview.scroll(direction(context)),
      },
      {
        keys: ['c'],
        help: 'Copy the text to give Claude',
        footer: ({ dialog }) => (dialog?.kind === 'reader' && dialog.textToCopy ? 'copy' : undefined),
        run({ store: { dialog }, ui }) {
          const text = dialog?.kind === 'reader' ? dialog.textToCopy : undefined;
          if (!text) return ui.say('There is nothing to copy here.', 'hint');
          ui.terminal.copy(text);
          ui.say('Sent to the clipboard, if your terminal allows that.');
        },
      },
      { keys: ['esc', 'enter', '?'], help: 'Close it', footer: 'close', run: closeDialog },
    ],
  },
  {
    title: 'Actions',
    scopes: ['view'],
    bindings: [
      slot('space', 'select', 'select', 'Select a finding; tick a step', 'Only findings and plan steps can be ticked.'),
      {
        keys: ['enter'],
        help: 'List all that can be done here',
        footer: 'actions',
        run({ store: { list }, ui }) {
          if (list.actions.length > 0) ui.menu('Actions', list.actions);
          else ui.say('There is nothing to act on here.', 'hint');
        },
      },
      slot('a', 'apply', 'apply', 'Apply the selected findings', 'Findings are applied in Housekeeping: press 1.'),
      slot('n', 'new', 'new', 'Make a new one', 'Nothing is made in this view. Try Plans, Memory or Notes.'),
      slot('e', 'edit', 'edit', 'Edit in $VISUAL or $EDITOR', 'There is no file to edit here.'),
      slot('d', 'remove', 'remove', 'Remove it, after a question', 'There is nothing to remove here.'),
      slot('c', 'compress', 'compress', 'Compress MEMORY.md', 'MEMORY.md is compressed in Memory: press 3.'),
      {
        keys: ['z'],
        help: 'Undo the last change',
        footer: 'undo',
        run: ({ ui }) => ui.run({ run: () => ui.commit(undoChange()) }),
      },
    ],
  },
  {
    title: 'Moving around',
    scopes: ['view'],
    bindings: [
      {
        keys: ['down', 'up', 'j', 'k'],
        label: '↓ ↑ j k',
        help: 'Move in the list',
        run: (context) => moveCursor(context, direction(context)),
      },
      {
        keys: ['end', 'home', 'G', 'g'],
        help: 'Go to the end or the top',
        run: (context) => moveCursor(context, direction(context) * 1e6),
      },
      { keys: ['.', ','], help: 'Move ten rows', run: (context) => moveCursor(context, direction(context) * 10) },
      {
        keys: [...'123456789'],
        label: '1-9',
        help: 'Go to a view',
        footer: ({ dialog }) => (dialog ? 'views' : undefined),
        run: ({ store, position }) => showView(store, position < store.lists.length ? position : store.viewIndex),
      },
      {
        keys: ['tab', 'shift-tab', 'right', 'left', 'l', 'h', ']', '['],
        label: 'tab shift-tab → ←',
        help: 'Go to the next or previous view',
        run: (context) => showView(context.store, context.store.viewIndex + direction(context)),
      },
      {
        keys: ['/'],
        help: 'Filter the list',
        footer: 'filter',
        run: ({ store }) =>
          store.update({ dialog: { kind: 'filter', value: typingOf(store.list.filter) }, isZoomed: false }),
      },
      {
        keys: ['v'],
        help: 'Give the preview the whole screen',
        isMinor: true,
        footer: ({ isZoomed }) => (isZoomed ? 'back' : 'zoom'),
        run: ({ store }) => store.update({ isZoomed: !store.isZoomed }),
      },
      {
        keys: ['esc'],
        help: 'Leave the zoom, or clear the filter',
        run({ store }) {
          if (!store.isZoomed) store.list.filter = '';
          store.update({ isZoomed: false });
        },
      },
    ],
  },
  {
    title: 'The preview',
    scopes: ['view', 'menu', 'question', 'reader', 'confirm'],
    bindings: [
      {
        keys: ['J', 'K'],
        help: 'Scroll by lines',
        run: (context) => context.store.preview.scroll(direction(context) * 2),
      },
      {
        keys: ['pagedown', 'pageup', 'ctrl-d', 'ctrl-u'],
        help: 'Scroll by pages',
        run: (context) => context.store.preview.turnPage(direction(context)),
      },
    ],
  },
  {
    title: 'In the pane',
    scopes: ['pane'],
    bindings: [
      {
        keys: ['enter'],
        help: 'Open the full UI; q comes back',
        footer: 'open',
        run: ({ store }) => store.update({ mode: 'full' }),
      },
    ],
  },
  {
    title: 'In a question',
    scopes: ['confirm'],
    bindings: [
      { keys: ['y', 'Y'], label: 'y', help: 'Yes', run: (context) => answer(context, true) },
      { keys: ['n', 'N', 'esc', 'q'], label: 'n esc', help: 'No', run: (context) => answer(context, false) },
    ],
  },
  {
    title: 'In a form',
    scopes: ['form'],
    bindings: [
      { keys: ['enter'], help: 'Next entry or field; save on the last', footer: 'next', run: enterField },
      { keys: ['ctrl-s'], help: 'Save', footer: 'save', run: (context) => answer(context, true) },
      {
        keys: ['tab', 'shift-tab', 'down', 'up'],
        label: 'tab shift-tab ↓ ↑',
        help: 'Next or previous field',
        run: (context) => moveField(context.store, direction(context)),
      },
      { keys: ['ctrl-j', 'alt-enter'], help: 'New line', run: ({ store }) => typeText(store, '\n') },
      { keys: ['esc'], help: 'Cancel', footer: 'cancel', run: (context) => answer(context, false) },
    ],
  },
  {
    title: 'In the filter',
    scopes: ['filter'],
    bindings: [
      { keys: ['enter'], help: 'Keep the filter', footer: 'keep', run: closeDialog },
      {
        keys: ['down', 'up'],
        label: '↓ ↑',
        help: 'Move in the list',
        run: (context) => moveCursor(context, direction(context)),
      },
      {
        keys: ['esc'],
        help: 'Clear it',
        footer: 'clear',
        run(context) {
          context.store.list.filter = '';
          closeDialog(context);
        },
      },
    ],
  },
  {
    title: 'While typing',
    scopes: ['form', 'filter'],
    bindings: [
      motion(['left', 'ctrl-b'], 'Back a character', 'move', 'back', 'character'),
      motion(['right', 'ctrl-f'], 'Forward a character', 'move', 'forward', 'character'),
      motion(['alt-b', 'ctrl-left', 'alt-left'], 'Back a word', 'move', 'back', 'word'),
      motion(['alt-f', 'ctrl-right', 'alt-right'], 'Forward a word', 'move', 'forward', 'word'),
      motion(['home', 'ctrl-a'], 'To the start of the line', 'move', 'back', 'line'),
      motion(['end', 'ctrl-e'], 'To the end of the line', 'move', 'forward', 'line'),
      motion(['backspace'], 'Delete the character before', 'delete', 'back', 'character'),
      motion(['delete', 'ctrl-d'], 'Delete the character after', 'delete', 'forward', 'character'),
      motion(['ctrl-w', 'alt-backspace'], 'Delete the word before', 'delete', 'back', 'word'),
      motion(['alt-d'], 'Delete the word after', 'delete', 'forward', 'word'),
      motion(['ctrl-u'], 'Delete to the start of the line', 'delete', 'back', 'line'),
      motion(['ctrl-k'], 'Delete to the end of the line', 'delete', 'forward', 'line'),
    ],
  },
  {
    title: 'General',
    scopes: ['view', 'pane'],
    bindings: [
      {
        keys: ['R'],
        help: 'Refresh now',
        run: ({ ui }) => ui.run({ run: () => ui.refresh().then(() => ui.say('Up to date.')) }),
      },
      {
        keys: ['?'],
        help: 'Show the keys',
        footer: 'help',
        run: ({ ui }) => ui.read({ title: 'Keys', lines: helpLines }),
      },
      {
        keys: ['q'],
        help: 'Quit',
        footer: 'quit',
        run: ({ store }) =>
          store.mode === store.startMode ? process.exit(0) : store.update({ mode: store.startMode }),
      },
    ],
  },
  {
    title: 'At any time',
    scopes: ['view', 'pane', 'menu', 'question', 'reader', 'confirm', 'form', 'filter'],
    bindings: [
      { keys: ['ctrl-c'], help: 'Quit', run: () => process.exit(0) },
      { keys: ['ctrl-z'], help: 'Suspend', run: ({ ui }) => suspend(ui.terminal) },
      { keys: ['ctrl-l'], help: 'Repaint the screen', run: ({ ui }) => ui.terminal.forget() },
    ],
  },
];

export function bindingsIn(scope: Scope): Binding[] {
  return KEY_TABLE.filter(({ scopes }) => scopes.includes(scope)).flatMap(({ bindings }) => bindings);
}

export function keyOfSlot(name: Slot | undefined): string {
  return (name && bindingsIn('view').find((binding) => binding.slot === name)?.keys[0]) ?? '';
}

/** The view's own keys come first, since they are what one looks for. */
export function groupsForHelp(): KeyGroup[] {
  return KEY_TABLE.toSorted(
    (left, right) => Number(right.scopes.includes('view')) - Number(left.scopes.includes('view')),
  );
}

function helpLines(): Line[] {
  const group = ({ title, bindings }: KeyGroup): Line[] => {
    const width = Math.max(...bindings.map((binding) => keysLabel(binding).length));
    const rows = bindings.map((binding) => [span(keysLabel(binding).padEnd(width + 2), 'cyan'), span(binding.help)]);
    return [[], line(title, 'bold'), ...rows];
  };
  return groupsForHelp().flatMap(group).slice(1);
}
