import type { Workspace } from '../../core/workspace/workspace.ts';
import { Problems } from '../../platform/files/files.ts';
import { COMMON_OPTIONS, type CommandGroup, type CommandSpec, nameOf, type OptionSpec } from './command.ts';

export type Entry = CommandSpec | CommandGroup;

/** A shell inserts a word as it is, so a name from a file is offered only if nothing in it needs quoting. */
const PLAIN_WORD = /^[\p{L}\p{N}_][\p{L}\p{N}_.@+-]*$/u;

const namesOf = ({ flags }: OptionSpec): string[] => flags.match(/(?<!\S)--?[\w-]+/g) ?? [];
const ownName = ({ usage }: CommandSpec): string => usage.split(' ')[1] ?? '';

/** The words that could end `line`, which is what has been typed up to the cursor. */
export function completionsFor(entries: readonly Entry[], line: string, open: () => Workspace): string[] {
  const [, ...words] = line.trimStart().split(/\s+/);
  const partial = words.pop() ?? '';
  let current: Entry | undefined;
  let awaited: OptionSpec | undefined;
  let argumentCount = 0;
  const options = (): OptionSpec[] => [
    ...((current && 'usage' in current && current.options) || []),
    ...COMMON_OPTIONS,
  ];

  for (const word of words) {
    if (awaited) awaited = undefined;
    else if (word.startsWith('-'))
      awaited = options().find((option) => namesOf(option).includes(word) && option.flags.includes('<'));
    else if (!current) current = entries.find((entry) => nameOf(entry) === word);
    else if ('commands' in current) current = current.commands.find((spec) => ownName(spec) === word) ?? current;
    else argumentCount++;
  }

  const candidates = (): readonly string[] => {
    if (awaited) return awaited.choices ?? [];
    if (partial.startsWith('-')) return [...options().flatMap(namesOf), '--help'];
    if (!current) return entries.map(nameOf);
    if ('commands' in current) return current.commands.map(ownName);
    const { suggest } = current;
    const names = argumentCount === 0 && suggest ? new Problems().attempt(() => suggest(open())) : [];
    return (names ?? []).filter((name) => PLAIN_WORD.test(name));
  };
  return candidates().filter((word) => word.startsWith(partial));
}
