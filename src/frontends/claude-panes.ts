// Finds Claude Code among the panes of tmux, to go there or to hand it a text.

import type { Workspace } from '../core/workspace/workspace.ts';
import { isWaiting, readLiveSessions } from '../features/sessions/live-sessions.ts';
import { type RunningSession, runningSessions } from '../platform/claude/running-sessions.ts';
import { WsError } from '../platform/errors.ts';
import { Problems } from '../platform/files/files.ts';
import type { Environment } from '../platform/host.ts';
import { programOutput } from '../platform/programs.ts';
import { shellWord } from '../platform/text/phrases.ts';
import { oneLine } from '../platform/text/printable.ts';
import { tmux } from './tmux.ts';

type Pane = Readonly<Record<'id' | 'window' | 'tty' | 'command', string>>;

const SHELL = /^-?(ba|da|z|k|t?c|fi)?sh$|^(nu|pwsh)$/;

/** The pane that was active last comes first. */
function listPanes(env: Environment): Pane[] {
  if (!env.TMUX) return [];
  const format = '#{pane_last} #{pane_id} #{window_id} #{pane_tty} #{pane_current_command}';
  const rows = tmux(env, ['list-panes', '-a', '-F', format]).split('\n');
  return rows
    .sort((left, right) => Number(right[0]) - Number(left[0]))
    .map((row) => {
      const [, id = '', window = '', tty = '', command = ''] = row.split(' ');
      return { id, window, tty, command };
    });
}

/** The client's record does not name its tmux server, and every server has a `%0`. So its terminal counts first. */
function paneOf(env: Environment, panes: readonly Pane[], client: RunningSession): Pane | undefined {
  const tty = programOutput('ps', ['-o', 'tty=', '-p', String(client.pid)], env)?.trim();
  if (tty && !tty.startsWith('?')) return panes.find((pane) => pane.tty === `/dev/${tty}`);
  return panes.find(({ id, window }) => client.tmux?.endsWith(`:${window}.${id}`));
}

function focus(env: Environment, { id }: Pane): void {
  tmux(env, ['select-window', '-t', id]);
  tmux(env, ['select-pane', '-t', id]);
  // This fails where no client is attached, and then there is nobody to move.
  new Problems().attempt(() => tmux(env, ['switch-client', '-t', id]));
}

/** Returns what to tell the user. */
export function goToSession(env: Environment, client: RunningSession): string {
  const running = `The session "${oneLine(client.name ?? client.sessionId)}" is already running`;
  const pane = paneOf(env, listPanes(env), client);
  if (!pane) {
    const place = client.tmux ? `tmux pane ${oneLine(client.tmux)}` : 'another terminal';
    const hint = `Go there, or begin anew from its handoff with: claude-ws continue ${shellWord(oneLine(client.sessionId))} --fresh`;
    throw new WsError('refused', `${running}, in ${place} (process ${client.pid})`, hint);
  }
  focus(env, pane);
  return `${running}. Went to its pane.`;
}

/** Puts the text into the input of the Claude Code in this window, and does not send it. */
export function pasteBeside(workspace: Workspace, text: string): void {
  const { env } = workspace.host;
  const pane = paneBeside(workspace);
  const buffer = `claude-ws-${process.pid}`;
  // As one line, because tmux cannot tell us whether the program would take a pasted line break for Enter.
  tmux(env, ['load-buffer', '-b', buffer, '-'], oneLine(text));
  tmux(env, ['paste-buffer', '-p', '-d', '-b', buffer, '-t', pane.id]);
  focus(env, pane);
}

function paneBeside(workspace: Workspace): Pane {
  const { env } = workspace.host;
  const all = listPanes(env);
  const window = all.find(({ id }) => id === env.TMUX_PANE)?.window;
  const beside = all.filter((pane) => pane.window === window && pane.id !== env.TMUX_PANE);
  const clients = runningSessions(workspace.claude.configFolder);
  const clientIn = new Map(clients.map((client) => [paneOf(env, beside, client), client]));
  const ours = readLiveSessions(workspace).filter(({ isScript }) => !isScript);
  const sessionIn = (pane: Pane) => ours.find(({ pid }) => pid === clientIn.get(pane)?.pid);
  // A shell in the foreground means that Claude Code is suspended.
  const pane =
    beside.find((candidate) => sessionIn(candidate) && !SHELL.test(candidate.command)) ??
    beside.find((candidate) => candidate.command === 'claude' && !clientIn.has(candidate));
  if (!pane)
    throw new WsError('not-found', 'No Claude Code of this project runs beside this pane', 'c copies the text.');
  const session = sessionIn(pane);
  if (session && isWaiting(session)) {
    throw new WsError('refused', 'Claude Code is asking you something', 'Answer it first, or c copies the text.');
  }
  return pane;
}
