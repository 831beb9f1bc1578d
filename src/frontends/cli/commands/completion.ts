import { builtInTemplate } from '../../../core/workspace/templates.ts';
import { oneOf } from '../../../platform/one-of.ts';
import { print } from '../../output.ts';
import { workspaceAt } from '../../place-flags.ts';
import type { CommandSpec } from '../command.ts';
import { completionsFor, type Entry } from '../complete.ts';

const SHELLS = ['bash', 'zsh', 'fish'] as const;

export function completionCommand(all: () => readonly Entry[]): CommandSpec {
  return {
    usage: 'completion <shell>',
    summary: 'Print the completion script for bash, zsh or fish. Its first line says how to load it',
    example: 'completion fish > ~/.config/fish/completions/claude-ws.fish',
    options: [{ flags: '--line <text>', help: 'What the script calls: print the words that could end this line' }],
    suggest: () => SHELLS,
    run({ host, flags }, [name = ''], { line }: { line?: string }) {
      const shell = oneOf(SHELLS, name, 'supported shell');
      if (line === undefined) return print(builtInTemplate({ host }, `completion/claude-ws.${shell}`).trimEnd());
      for (const word of completionsFor(all(), line, () => workspaceAt(host, flags))) print(word);
    },
  };
}
