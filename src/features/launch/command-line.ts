import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { shellWord } from '../../platform/text/phrases.ts';
import type { Launch } from './launch.ts';

export type CommandLine = {
  readonly program: string;
  readonly args: readonly string[];
  readonly folder: string;
  /** What `claude.command` sets in front of the program, as in `NAME=value claude`. */
  readonly variables: Readonly<Record<string, string>>;
};

const WORD = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
const HOME = /^(\w+=)?(?:~|"?\$HOME)(?=\/)/;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;

export function commandLineOf(workspace: Workspace, { folder, resumeId, text }: Launch): CommandLine {
  const words = launcherWords(workspace);
  const variables: Record<string, string> = {};
  for (const [, name, value = ''] of words.map((word) => ASSIGNMENT.exec(word) ?? [])) {
    if (!name) break;
    variables[name] = value;
    words.shift();
  }
  const [program = 'claude', ...own] = words;
  if (resumeId) {
    const resume = resumeId.startsWith('-') ? [`--resume=${resumeId}`] : ['--resume', resumeId];
    return { program, args: [...own, ...resume], folder, variables };
  }
  // A flag such as --add-dir takes every word after it, and would take the prompt too.
  const endOfFlags = own.some((word) => word.startsWith('-')) && !own.includes('--') ? ['--'] : [];
  return { program, args: text ? [...own, ...endOfFlags, text] : own, folder, variables };
}

/** The setting is split at spaces, with quotes respected. No shell reads it. */
function launcherWords({ settings, host }: Workspace): string[] {
  const command = settings['claude.command'];
  if (command.replace(WORD, '').trim() !== '') {
    const hint = 'Correct it with: claude-ws config set claude.command COMMAND';
    throw new WsError('usage', 'claude.command has a quote that is not closed', hint);
  }
  return (command.match(WORD) ?? []).map((word) => {
    const plain = word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2');
    return HOME.test(word) ? plain.replace(HOME, (_, name = '') => name + host.home) : plain;
  });
}

/** As it would be typed into a POSIX shell that is in `currentFolder`. */
export function shellCommand({ program, args, folder, variables }: CommandLine, currentFolder: string): string {
  const assignments = Object.entries(variables).map(([name, value]) => `${name}=${shellWord(value)}`);
  const command = [...assignments, ...[program, ...args].map(shellWord)].join(' ');
  return folder === currentFolder ? command : `cd ${shellWord(folder)} && ${command}`;
}
