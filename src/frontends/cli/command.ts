import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import type { Invocation } from './invocation.ts';

export type OptionSpec = {
  /** As commander takes them: `--plan <file>`. */
  readonly flags: string;
  readonly help: string;
  /** Each use adds to a list. */
  readonly repeats?: boolean;
  readonly choices?: readonly string[];
};

export type Arguments = ReadonlyArray<string | undefined>;

/** A command as data. The parser, the help and the reference in the docs are all made from these. */
export type CommandSpec = {
  /** Its words and arguments: `checkpoint save [name]`. */
  readonly usage: string;
  readonly summary: string;
  readonly example: string;
  readonly options?: readonly OptionSpec[];
  /** What a shell offers for its first argument. */
  readonly suggest?: (workspace: Workspace) => readonly string[];
  /** Several words are a command and its arguments, and are quoted before they are joined. */
  readonly takesCommand?: boolean;
  /** What its group does when no subcommand is given. */
  readonly isDefault?: boolean;
  readonly run: (invocation: Invocation, args: Arguments, options: never) => void | Promise<void>;
};

export type CommandGroup = {
  readonly name: string;
  readonly summary: string;
  readonly commands: readonly CommandSpec[];
};

export function nameOf(entry: CommandSpec | CommandGroup): string {
  return 'commands' in entry ? entry.name : (entry.usage.split(' ')[0] ?? '');
}

export const COMMON_OPTIONS: readonly OptionSpec[] = [
  { flags: '-C, --cwd <dir>', help: 'Work as if started in this folder' },
  { flags: '--json', help: 'Print JSON' },
  { flags: '--dry-run', help: 'Print the diff and write nothing' },
  { flags: '-y, --yes', help: 'Go ahead without asking' },
  { flags: '--set <key=value>', help: 'Override a setting for this run', repeats: true },
  { flags: '--settings <file-or-json>', help: 'What you pass to Claude Code as --settings' },
];

export function limitOption(fallback: number): OptionSpec {
  return { flags: '--limit <count>', help: `At most this many; ${fallback} by default` };
}

/** An option's value as a whole number of at least `least`. */
export function countOf(text: string | undefined, fallback: number, least = 1): number {
  if (text === undefined) return fallback;
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new WsError('usage', `"${text}" is not a whole number of ${least} or more`);
}
