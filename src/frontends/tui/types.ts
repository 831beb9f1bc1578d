import type { ReactNode } from 'react';
import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import type { Work } from '../../features/launch/launch.ts';
import type { Line } from './text/lines.ts';

export type Mode = 'full' | 'pane';
export type Size = { readonly columns: number; readonly rows: number };

export type Preview = {
  readonly title: string;
  readonly lines: () => readonly Line[];
  /** Slow content, such as a diff. It is added below `lines` once those are on screen. */
  readonly loadMore?: () => Promise<readonly Line[]>;
};

export type Action = {
  readonly label: string;
  /** Names the entry of the key table that runs this action without the menu. */
  readonly shortcut?: 'select' | 'apply' | 'edit' | 'new' | 'remove' | 'compress' | 'restore';
  /** Replaces the shortcut's usual word in the footer. */
  readonly verb?: string;
  /** Why it cannot be done now. */
  readonly disabled?: string | false;
  readonly preview?: Preview;
  readonly run: (ui: Ui) => unknown;
};

export type Item = {
  /** Stays the same from one refresh to the next, so that the cursor can follow the item. */
  readonly id: string;
  /** What the filter searches. */
  readonly text: string;
  readonly label: ReactNode;
  /** Shown at the right edge, if there is room. */
  readonly detail?: ReactNode;
  /** Present if the item has a check box. */
  readonly startsSelected?: boolean;
  readonly preview: Preview;
  readonly actions?: (toggleSelected: () => void) => readonly Action[];
};

export type Row = Item | { readonly divider: string; readonly isAlarm?: boolean };

export const isItem = (row: Row): row is Item => 'id' in row;

export type Field<Name extends string = string> = {
  readonly name: Name;
  readonly label: string;
  readonly initial?: string;
  readonly hint?: string;
  /** Without this the field holds one line. In a list, Enter starts the next entry. */
  readonly kind?: 'text' | 'list';
  readonly isRequired?: boolean;
};

/** A `question` is the opening menu. Its footer also names the keys that lead to the views. */
export type Menu = { readonly kind: 'menu' | 'question'; readonly title: string; readonly actions: readonly Action[] };

export type Form = {
  readonly kind: 'form';
  readonly title: string;
  readonly fields: readonly Field[];
  readonly texts: readonly string[];
  /** Counts the times that the form came back after an error. */
  readonly attempt: number;
  readonly answer: (texts: readonly string[] | undefined) => void;
};

export type Dialog =
  | Menu
  | Form
  | { readonly kind: 'confirm'; readonly question: string; readonly answer: (isYes: boolean) => void }
  | { readonly kind: 'reader'; readonly preview: Preview; readonly textToCopy?: string }
  | { readonly kind: 'filter' };

export type Message = { readonly text: string; readonly tone: 'done' | 'hint' | 'error' };

/** What an action can do: ask, change files, and report. */
export type Ui = {
  /** The workspace as it is now, which may be newer than the one that the action was made from. */
  workspace(): Workspace;
  /** Closes any dialog and runs the action. Keys wait until it ends or asks something. */
  run(action: Pick<Action, 'disabled' | 'run'>): void;
  say(text: string, tone?: Message['tone']): void;
  commit<Result extends Outcome>(edit: Edit<Result>): Promise<Result>;
  commitIfConfirmed(question: string, edit: Edit): Promise<void>;
  confirm(question: string): Promise<boolean>;
  /** If `submit` throws or returns false, the form comes back with all that was typed. */
  form<Name extends string>(
    title: string,
    fields: ReadonlyArray<Field<Name>>,
    submit: (values: Record<Name, string>) => Promise<unknown>,
  ): Promise<void>;
  menu(title: string, actions: readonly Action[]): void;
  read(preview: Preview, textToCopy?: string): void;
  goTo(view: string, itemId?: string): void;
  edit(path: string, line?: number): Promise<void>;
  /** Runs Claude Code in this terminal until it exits. From the pane, the Claude Code beside it gets the text. */
  startClaude(work: Work): Promise<void>;
};
