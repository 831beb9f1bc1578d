import { clearCheckpoint } from '../../features/checkpoints/clear-checkpoint.ts';
import { commandLineOf } from '../../features/launch/command-line.ts';
import { type Launch, prepareLaunch, type Work } from '../../features/launch/launch.ts';
import { WsError } from '../../platform/errors.ts';
import { goToSession, pasteBeside } from '../claude-panes.ts';
import type { LendTerminal } from '../editor.ts';
import { findLauncher, launcherNotFound, runClaude } from '../run-claude.ts';
import { line } from './text/lines.ts';
import type { Ui } from './types.ts';

type Surroundings = { readonly isPane: boolean; readonly lend: LendTerminal; readonly refresh: () => Promise<void> };

/** Where Claude cannot be given the text, the text is shown, to be copied. */
export async function startClaude(ui: Ui, work: Work, surroundings: Surroundings): Promise<void> {
  const workspace = ui.workspace();
  const launch = await prepareLaunch(workspace, work);
  const { running, text } = launch;
  if (running) return ui.say(goToSession(workspace.host.env, running));
  try {
    await (surroundings.isPane ? handOver(ui, launch) : runHere(ui, launch, surroundings));
  } catch (error) {
    if (text) ui.read({ title: 'Give Claude this text', lines: () => text.split('\n').map((row) => line(row)) }, text);
    throw error;
  }
}

async function handOver(ui: Ui, { text, clears }: Launch): Promise<void> {
  if (!text) return ui.say('Type /clear in Claude Code to start new.', 'hint');
  pasteBeside(ui.workspace(), text);
  if (clears) await ui.commit(clearCheckpoint(clears));
  ui.say("The text is in Claude Code's input. Enter there sends it.");
}

async function runHere(ui: Ui, launch: Launch, { lend, refresh }: Surroundings): Promise<void> {
  const workspace = ui.workspace();
  const { host } = workspace;
  // The demo has a home of its own, of which Claude Code knows nothing.
  if (host.env.HOME && host.home !== host.env.HOME) {
    throw new WsError('refused', 'The demo starts no Claude Code', 'In a project of yours, it would start here.');
  }
  const command = commandLineOf(workspace, launch);
  const program = findLauncher(host, command.program);
  if (!program) throw launcherNotFound(command.program);
  if (launch.clears) await ui.commit(clearCheckpoint(launch.clears));
  const { code, signal } = lend(() => runClaude(host, { ...command, program }));
  await refresh();
  if (code === 0 || signal === 'SIGINT') ui.say('Claude Code has ended. o starts it again.');
  else if (signal) ui.say(`Claude Code was killed (${signal}). o starts it again.`, 'error');
  else ui.say(`Claude Code ended with code ${code}. Quit to see what it printed.`, 'error');
}
