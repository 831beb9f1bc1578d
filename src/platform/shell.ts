// Command lines for the system's shell: /bin/sh, or cmd.exe on Windows.
import type { Environment, System } from './host.ts';
import { findProgram, type ProgramSearch, programFolders, variableName, windowsProgram } from './programs.ts';
import { shellWord } from './text/phrases.ts';

export type ShellCall = { readonly command: string; readonly shell: string; readonly env: Environment };

/** These are part of cmd.exe, though Git for Windows has programs of the same names. */
const CMD_BUILT_INS = /^(date|dir|echo|mkdir|rmdir|start|time|type)$/i;

/** One word of a command that we will run. */
export function commandWord(text: string, system: System = process.platform): string {
  if (system !== 'win32') return shellWord(text);
  if (/^[\w@+=:,./\\-]+$/.test(text)) return text;
  // A program reads backslashes before a quote as escapes, so those are doubled.
  const quoted = (part: string): string => `"${part.replace(/(\\+)(?="|$)/g, '$1$1').replaceAll('"', '""')}"`;
  // cmd.exe fills in %NAME% even inside quotes, and only outside them can a % be escaped.
  const parts = text.split('%').map((part) => part && quoted(part));
  return parts.join('^%') || '""';
}

/** For a command that is not about the project, such as the editor. No program of the project can answer to a name. */
export function toolCall(command: string, env: Environment, search: ProgramSearch = {}): ShellCall {
  const { system = process.platform } = search;
  return callWith(programFolders(env, system).join(system === 'win32' ? ';' : ':'), command, env, search);
}

/** For a command such as the project's tests. On Windows it finds the project's `gradlew`, but the PATH's `npm`. */
export function projectCall(command: string, env: Environment, search: ProgramSearch = {}): ShellCall {
  const { system = process.platform } = search;
  if (system !== 'win32') return { command, shell: '/bin/sh', env };
  return callWith(`${env[variableName(env, 'PATH', system)] ?? ''};.`, command, env, search);
}

function callWith(path: string, command: string, given: Environment, search: ProgramSearch): ShellCall {
  const { system = process.platform } = search;
  const env = { ...given, [variableName(given, 'PATH', system)]: path };
  if (system !== 'win32') return { command, shell: '/bin/sh', env };
  return {
    command: command.replace(/^[\w.+-]+(?= |$)/, (name) => {
      const program = !CMD_BUILT_INS.test(name) && findProgram(name, given, { ...search, isForShell: true });
      return program ? commandWord(program, system) : name;
    }),
    shell: windowsProgram('cmd', given),
    // For the later programs of the line: this stops cmd.exe from looking in the working folder first.
    env: { ...env, NoDefaultCurrentDirectoryInExePath: '1' },
  };
}
