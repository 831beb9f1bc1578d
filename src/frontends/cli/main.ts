import { Command, CommanderError, Option } from 'commander';
import { printStack } from '../../platform/debug.ts';
import { explainedByState } from '../../platform/files/state-folder.ts';
import { currentHost, type Host } from '../../platform/host.ts';
import { commandWord } from '../../platform/shell.ts';
import { writeAll } from '../../platform/stdio.ts';
import { printable } from '../../platform/text/printable.ts';
import { reportFailure } from '../output.ts';
import { COMMON_OPTIONS, type CommandGroup, type CommandSpec, nameOf, type OptionSpec } from './command.ts';
import { admitCommand } from './command-gate.ts';
import { COMMAND_SECTIONS, COMMANDS } from './commands/all-commands.ts';
import { openTui } from './commands/screens.ts';
import { type CommonFlags, Invocation } from './invocation.ts';

export async function main(args: readonly string[], packageRoot: string): Promise<void> {
  const host = currentHost(packageRoot);
  try {
    // Commander's own help command looks only one word deep.
    const words = args[0] === 'help' ? [...args.slice(1), '--help'] : args;
    await buildProgram(host, words[0]).parseAsync(words, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError))
      return reportFailure(explainedByState(host, error) ?? error, args.includes('--json'));
    if (error.exitCode === 0) return;
    printStack(error);
    process.exitCode = 2;
  }
}

/** Setting up every command takes ten milliseconds, so one that the first word names is set up alone. */
function buildProgram(host: Host, firstWord?: string): Command {
  const program = new Command('claude-ws')
    .description('Keeps a Claude Code workspace true and tidy. With no command, it opens the terminal UI.')
    .version(VERSION)
    .addHelpText('after', exampleText('demo'))
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help to see the usage.')
    .configureHelp({
      subcommandTerm: (command) => [command.name(), command.usage().replace(/\[options\] ?/, '')].join(' '),
    })
    .configureOutput({
      writeOut: (text) => writeAll(1, text),
      writeErr: (text) => writeAll(2, printable(text).replace(/^error:/, 'claude-ws:')),
    });
  addOptions(program, COMMON_OPTIONS);
  const named = COMMANDS.find((entry) => nameOf(entry) === firstWord);
  for (const [heading, entries] of Object.entries(named ? { Commands: [named] } : COMMAND_SECTIONS)) {
    program.commandsGroup(`${heading}:`);
    for (const entry of entries) {
      if ('commands' in entry) addGroup(host, program, entry);
      else addCommand(host, program, entry);
    }
  }
  program.commandsGroup('Setting up:');
  runsWhenBare(host, program, { usage: '', run: openTui });
  return program;
}

const exampleText = (words: string): string => `\nExample:\n  claude-ws ${words}`;

function addGroup(host: Host, program: Command, { name, summary, commands }: CommandGroup): void {
  const group = program
    .command(name)
    .description(summary)
    .addHelpText('after', exampleText(commands[0]?.example ?? name));
  addOptions(group, COMMON_OPTIONS);
  for (const spec of commands) addCommand(host, group, spec);
  const fallback = commands.find(({ isDefault }) => isDefault);
  if (fallback) runsWhenBare(host, group, fallback);
}

type Runnable = Pick<CommandSpec, 'usage' | 'run' | 'takesCommand'>;

function runsWhenBare(host: Host, parent: Command, spec: Runnable): void {
  parent
    .helpCommand(true)
    .allowExcessArguments()
    .action(async () => {
      // Let commander report the error, because it suggests similar commands.
      if (parent.args.length > 0) (parent as Command & { unknownCommand(): never }).unknownCommand();
      await invoke(host, parent, spec);
    });
}

function addCommand(host: Host, parent: Command, spec: CommandSpec): void {
  const command = parent.command(parent.parent ? spec.usage.slice(parent.name().length + 1) : spec.usage);
  command.description(spec.summary).addHelpText('after', exampleText(spec.example));
  addOptions(command, spec.options ?? []);
  command.optionsGroup('Common options:');
  addOptions(command, COMMON_OPTIONS);
  command.action(() => invoke(host, command, spec));
}

function addOptions(command: Command, specs: readonly OptionSpec[]): void {
  for (const { flags, help, repeats, choices } of specs) {
    const option = new Option(flags, help);
    if (repeats) option.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
    command.addOption(choices ? option.choices(choices) : option);
  }
}

async function invoke(host: Host, command: Command, { usage, run, takesCommand }: Runnable): Promise<void> {
  const args = command.processedArgs.map((arg: string | string[] | undefined) =>
    Array.isArray(arg)
      ? (takesCommand && arg.length > 1 ? arg.map((word) => commandWord(word)) : arg).join(' ') || undefined
      : arg,
  );
  const line = { name: usage.replace(/ [<[].*/, ''), args, flags: command.optsWithGlobals<CommonFlags>() };
  admitCommand(host, line);
  const invocation = new Invocation(host, line.flags, line);
  try {
    await run(invocation, args, command.opts() as never);
  } finally {
    invocation.finish();
  }
}
