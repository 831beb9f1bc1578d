import type { Motion } from '../text/line-editor.ts';
import type { Action, Dialog, Mode } from '../types.ts';

/** What has the keyboard: a dialog, or else the full screen or the pane. */
export type Scope = Dialog['kind'] | Mode;

export type Binding<Name extends string = Command> = {
  /** Components handle commands by this name, and never look at keys. */
  readonly command: Name;
  readonly keys: readonly string[];
  /** How the keys are written, where listing them all would be too long. */
  readonly label?: string;
  readonly help: string;
  /** Its word in the footer. */
  readonly footer?: string;
  /** It is the first to leave a footer that is too long. */
  readonly isMinor?: boolean;
  /** For `runAction`: which of the view's actions it runs, and what to say where there is none. */
  readonly shortcut?: Action['shortcut'];
  readonly ifMissing?: string;
  readonly motion?: Motion;
};

type Group<Name extends string> = {
  readonly title: string;
  readonly scopes: readonly Scope[];
  readonly bindings: ReadonlyArray<Binding<Name>>;
};

const DOWN_UP = { keys: ['down', 'up', 'j', 'k'], label: '↓ ↑ j k' };

function actionKey(key: string, shortcut: Action['shortcut'], help: string, ifMissing: string): Binding<'runAction'> {
  return { command: 'runAction', keys: [key], help, footer: shortcut, shortcut, ifMissing };
}

function editKey(keys: readonly string[], help: string, ...motion: Motion): Binding<'editText'> {
  return { command: 'editText', keys, help, motion };
}

const TABLE = [
  {
    title: 'Actions',
    scopes: ['full'],
    bindings: [
      actionKey('space', 'select', 'Select a finding; tick a step', 'Only findings and plan steps can be ticked.'),
      { command: 'listActions', keys: ['enter'], help: 'List all that can be done here', footer: 'actions' },
      actionKey(
        'a',
        'apply',
        'Apply the selected findings; accept a suggestion',
        'Findings are applied in Housekeeping: press 1.',
      ),
      actionKey('n', 'new', 'Make a new one', 'Nothing is made in this view. Try Plans, Memory or Notes.'),
      { ...actionKey('e', 'edit', 'Edit in $VISUAL or $EDITOR', 'There is no file to edit here.'), isMinor: true },
      actionKey('d', 'remove', 'Remove it, after a question; dismiss a suggestion', 'There is nothing to remove here.'),
      actionKey('c', 'compress', 'Compress MEMORY.md', 'MEMORY.md is compressed in Memory: press 3.'),
      actionKey(
        'r',
        'restore',
        'Restore a version of a memory file',
        'Versions are restored in Memory changes: press M.',
      ),
      { command: 'setUp', keys: ['i'], help: 'Set up the project, as init does; shows the change first' },
      { command: 'installHooks', keys: ['H'], help: 'Install the hooks; shows the change first' },
      { command: 'undo', keys: ['z'], help: 'Undo the last change', footer: 'undo' },
    ],
  },
  {
    title: 'Moving around',
    scopes: ['full'],
    bindings: [
      { command: 'move', ...DOWN_UP, help: 'Move in the list' },
      { command: 'moveToEnd', keys: ['end', 'home', 'G', 'g'], help: 'Go to the end or the top' },
      { command: 'moveTen', keys: ['.', ','], help: 'Move ten rows' },
      { command: 'goToView', keys: [...'123456789'], label: '1-9', help: 'Go to a view', footer: 'views' },
      { command: 'goToNamedView', keys: ['L', 'M', 'S'], help: 'Go to Loaded, Memory changes or Suggestions' },
      {
        command: 'nextView',
        keys: ['tab', 'shift-tab', 'right', 'left', 'l', 'h', ']', '['],
        label: 'tab shift-tab → ←',
        help: 'Go to the next or previous view',
      },
      {
        command: 'filter',
        keys: ['/'],
        help: 'Filter the list; in Sessions, search all that was said',
        footer: 'filter',
      },
      { command: 'zoom', keys: ['v'], help: 'Give the preview the whole screen', footer: 'zoom', isMinor: true },
      { command: 'back', keys: ['esc'], help: 'Leave the zoom, or clear the filter' },
    ],
  },
  {
    title: 'The preview',
    scopes: ['full', 'menu', 'question', 'reader', 'confirm'],
    bindings: [
      { command: 'scrollLines', keys: ['J', 'K'], help: 'Scroll by lines' },
      { command: 'scrollPage', keys: ['pagedown', 'pageup', 'ctrl-d', 'ctrl-u'], help: 'Scroll by pages' },
    ],
  },
  {
    title: 'General',
    scopes: ['full', 'pane'],
    bindings: [
      { command: 'startClaude', keys: ['o'], help: 'Open Claude Code: continue, or start new' },
      { command: 'saveCheckpoint', keys: ['s'], help: 'Save a checkpoint of the running session' },
      { command: 'refresh', keys: ['R'], help: 'Refresh now' },
      { command: 'help', keys: ['?'], help: 'Show the keys', footer: 'help' },
      { command: 'quit', keys: ['q'], help: 'Quit', footer: 'quit' },
    ],
  },
  {
    title: 'At any time',
    scopes: ['full', 'pane', 'menu', 'question', 'reader', 'confirm', 'form', 'filter'],
    bindings: [
      { command: 'exit', keys: ['ctrl-c'], help: 'Quit' },
      { command: 'suspend', keys: ['ctrl-z'], help: 'Suspend' },
      { command: 'repaint', keys: ['ctrl-l'], help: 'Repaint the screen' },
    ],
  },
  {
    title: 'In a menu',
    scopes: ['menu', 'question'],
    bindings: [
      // ink-select-input handles these keys itself.
      { command: 'moveInMenu', ...DOWN_UP, help: 'Move' },
      { command: 'choose', keys: ['enter'], help: 'Choose', footer: 'choose' },
      { command: 'close', keys: ['esc'], help: 'Close the menu', footer: 'close' },
    ],
  },
  {
    title: 'In a text that is shown',
    scopes: ['reader'],
    bindings: [
      { command: 'scroll', ...DOWN_UP, help: 'Scroll', footer: 'scroll' },
      { command: 'copy', keys: ['c'], help: 'Copy the text to give Claude', footer: 'copy' },
      { command: 'close', keys: ['esc', 'enter', '?'], help: 'Close it', footer: 'close' },
    ],
  },
  {
    title: 'In the pane',
    scopes: ['pane'],
    bindings: [{ command: 'openFull', keys: ['enter'], help: 'Open the full UI; q comes back', footer: 'open' }],
  },
  {
    title: 'In a question',
    scopes: ['confirm'],
    bindings: [
      { command: 'yes', keys: ['y', 'Y'], label: 'y', help: 'Yes' },
      { command: 'no', keys: ['n', 'N', 'esc', 'q'], label: 'n esc', help: 'No' },
    ],
  },
  {
    title: 'In a form',
    scopes: ['form'],
    bindings: [
      { command: 'nextEntry', keys: ['enter'], help: 'Next entry or field; save on the last', footer: 'next' },
      { command: 'save', keys: ['ctrl-s'], help: 'Save', footer: 'save' },
      {
        command: 'nextField',
        keys: ['tab', 'shift-tab', 'down', 'up'],
        label: 'tab shift-tab ↓ ↑',
        help: 'Next or previous field',
      },
      { command: 'newLine', keys: ['ctrl-j', 'alt-enter'], help: 'New line' },
      { command: 'cancel', keys: ['esc'], help: 'Cancel', footer: 'cancel' },
    ],
  },
  {
    title: 'In the filter',
    scopes: ['filter'],
    bindings: [
      {
        command: 'chooseMatch',
        keys: ['enter'],
        help: 'Keep the filter; in Sessions, resume the match',
        footer: 'keep',
      },
      { command: 'keepFilter', keys: ['tab'], help: 'Keep the filter', isMinor: true },
      { command: 'move', keys: ['down', 'up'], label: '↓ ↑', help: 'Move in the list' },
      { command: 'back', keys: ['esc'], help: 'Clear it', footer: 'clear' },
    ],
  },
  {
    title: 'While typing',
    scopes: ['form', 'filter'],
    bindings: [
      editKey(['left', 'ctrl-b'], 'Back a character', 'move', 'back', 'character'),
      editKey(['right', 'ctrl-f'], 'Forward a character', 'move', 'forward', 'character'),
      editKey(['alt-b', 'ctrl-left', 'alt-left'], 'Back a word', 'move', 'back', 'word'),
      editKey(['alt-f', 'ctrl-right', 'alt-right'], 'Forward a word', 'move', 'forward', 'word'),
      editKey(['home', 'ctrl-a'], 'To the start of the line', 'move', 'back', 'line'),
      editKey(['end', 'ctrl-e'], 'To the end of the line', 'move', 'forward', 'line'),
      editKey(['backspace'], 'Delete the character before', 'delete', 'back', 'character'),
      editKey(['delete', 'ctrl-d'], 'Delete the character after', 'delete', 'forward', 'character'),
      editKey(['ctrl-w', 'alt-backspace'], 'Delete the word before', 'delete', 'back', 'word'),
      editKey(['alt-d'], 'Delete the word after', 'delete', 'forward', 'word'),
      editKey(['ctrl-u'], 'Delete to the start of the line', 'delete', 'back', 'line'),
      editKey(['ctrl-k'], 'Delete to the end of the line', 'delete', 'forward', 'line'),
    ],
  },
] as const satisfies ReadonlyArray<Group<string>>;

export type Command = (typeof TABLE)[number]['bindings'][number]['command'];

/** Dispatch, the footer, the help screen and docs/keys.md are all made from this. */
export const KEY_TABLE: ReadonlyArray<Group<Command>> = TABLE;

export function bindingsIn(scope: Scope): Binding[] {
  return KEY_TABLE.filter(({ scopes }) => scopes.includes(scope)).flatMap(({ bindings }) => bindings);
}

/** Where a key is looked up, in order. A menu or a text passes the keys that it does not use to the screen below. */
export function activeScopes(dialog: Dialog | undefined, mode: Mode): [Scope, ...Scope[]] {
  if (!dialog) return [mode];
  return ['menu', 'question', 'reader'].includes(dialog.kind) ? [dialog.kind, mode] : [dialog.kind];
}

export function findBinding(scopes: readonly Scope[], keyName: string): Binding | undefined {
  return scopes.flatMap(bindingsIn).find(({ keys }) => keys.includes(keyName));
}

export function keysLabel({ label, keys }: Binding): string {
  return label ?? keys.join(' ');
}
