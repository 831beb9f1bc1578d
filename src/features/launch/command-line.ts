import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { shellWord } from '../../platform/text/phrases.ts';
import type { Launch } from './launch.ts';

export type CommandLine = { readonly program: string; readonly args: readonly string[]; readonly folder: string };

const WORD = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;

export function commandLineOf(workspace: Workspace, { folder, resumeId, text }: Launch): CommandLine {
  const [program = 'claude', ...own] = launcherWords(workspace);
  if (resumeId) {
    const resume = resumeId.startsWith('-') ? [`--resume=${resumeId}`] : ['--resume', resumeId];
    return { program, args: [...own, ...resume], folder };
  }
  // A flag such as --add-dir takes every word after it, and would take the prompt too.
  const endOfFlags = own.some((word) => word.startsWith('-')) && !own.includes('--') ? ['--'] : [];
  return { program, args: text ? [...own, ...endOfFlags, text] : own, folder };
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
    return word.startsWith('~/') ? host.home + plain.slice(1) : plain;
  });
}

/** As it would be typed into a POSIX shell that is in `currentFolder`. */
export function shellCommand({ program, args, folder }: CommandLine, currentFolder: string): string {
  const command = [program, ...args].map(shellWord).join(' ');
  return folder === currentFolder ? command : `cd ${shellWord(folder)} && ${command}`;
}
