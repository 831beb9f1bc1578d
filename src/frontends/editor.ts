import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { recordOutsideEdit } from '../core/history/outside-edit.ts';
import { displayPath, type Outcome, type Workspace } from '../core/workspace/workspace.ts';
import { causeOf, WsError } from '../platform/errors.ts';
import type { Environment } from '../platform/host.ts';
import { commandWord, toolCall } from '../platform/shell.ts';
import { FILE_RULES } from './file-rules.ts';

const TAKES_LINE = /^(n?vim?|nano|emacs(client)?|micro|kak|joe|mg)(\.exe)?$/;
const NOT_FOUND = 127;

export type LendTerminal = <Result>(work: () => Result) => Result;

/** Opens the real file, so that the editor's own recovery and links work, and journals the result. */
export async function editInPlace(
  workspace: Workspace,
  path: string,
  line?: number,
  lendTerminal: LendTerminal = (work) => work(),
): Promise<Outcome & { readonly id?: number }> {
  const before = workspace.disk.readBytes(path) ?? null;
  const failure = lendTerminal(() => runEditor(workspace.host.env, path, line));
  const name = displayPath(workspace, path);
  const id = await recordOutsideEdit(workspace, FILE_RULES, path, before, `Edited ${name}`);
  if (failure && id === undefined) throw failure;
  return { description: id === undefined ? `${name} is unchanged` : `Edited ${name}`, id };
}

function runEditor(env: Environment, path: string, line: number | undefined): WsError | undefined {
  const editor = env.VISUAL?.trim() || env.EDITOR?.trim() || (process.platform === 'win32' ? 'notepad' : 'vi');
  const jump = line !== undefined && TAKES_LINE.test(basename(editor.split(' ')[0] ?? '')) ? [`+${line + 1}`] : [];
  // The variable is a shell command; the path is only ever an argument.
  const { command, ...options } = toolCall([editor, ...jump, commandWord(path)].join(' '), env);
  const { status, error } = spawnSync(command, { ...options, stdio: 'inherit' });
  if (status === 0) return undefined;
  const cause = error ? causeOf(error) : status === NOT_FOUND ? 'it was not found' : `it exited with ${status}`;
  return new WsError('refused', `The editor "${editor}" failed: ${cause}`, 'Set $VISUAL or $EDITOR to one that works.');
}
