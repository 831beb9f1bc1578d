import type { Workspace } from '../../../core/workspace/workspace.ts';
import { clearCheckpoint } from '../../../features/checkpoints/clear-checkpoint.ts';
import { surveyWorkspace } from '../../../features/housekeeping/find-findings.ts';
import { listChoices, workNamed } from '../../../features/launch/choose-work.ts';
import { commandLineOf, shellCommand } from '../../../features/launch/command-line.ts';
import { prepareLaunch, type Work } from '../../../features/launch/launch.ts';
import { readCheckpoints } from '../../../features/memory/read-checkpoints.ts';
import { readLiveSessions } from '../../../features/sessions/live-sessions.ts';
import { readStatus } from '../../../features/status/read-status.ts';
import { refuseAgent } from '../../../platform/claude/agent.ts';
import { WsError } from '../../../platform/errors.ts';
import { goToSession } from '../../claude-panes.ts';
import { print, printMessage } from '../../output.ts';
import { findLauncher, launcherNotFound, runClaude } from '../../run-claude.ts';
import type { CommandSpec } from '../command.ts';

export const continueCommand: CommandSpec = {
  usage: 'continue [name]',
  summary: 'Start Claude Code on the last session, a checkpoint or a plan',
  example: 'continue export',
  options: [
    { flags: '--fresh', help: 'Start a new session from the handoff, instead of resuming the old one' },
    { flags: '--print', help: 'Print the command, and start nothing' },
  ],
  suggest: (workspace) => readCheckpoints(workspace).map(({ name }) => name),
  async run(invocation, [name], options: { fresh?: boolean; print?: boolean }) {
    const { workspace, host, flags } = invocation;
    const work = name ? workNamed(workspace, name) : await latestWork(workspace);
    const launch = await prepareLaunch(workspace, work.kind === 'session' ? { ...work, fresh: options.fresh } : work);
    const command = commandLineOf(workspace, launch);
    const { running, text, clears, note } = launch;
    if (note) printMessage(note);
    if (options.print || flags.dryRun || flags.json) {
      if (running) printMessage(`That session is already running (process ${running.pid}).`);
      const report = { version: 1, ...command, running: running !== undefined };
      return invocation.show(report, () => shellCommand(command, host.cwd));
    }
    refuseAgent(host, 'start Claude Code');
    if (running) return print(goToSession(host.env, running));
    const program = findLauncher(host, command.program);
    if (!program) {
      if (text) print(text);
      throw launcherNotFound(command.program);
    }
    // Without a terminal Claude Code would act on the prompt at once, with nobody watching.
    if (!process.stdin.isTTY) throw new WsError('usage', 'Claude Code needs a terminal', '--print prints the command.');
    if (clears) await invocation.commit(clearCheckpoint(clears));
    process.exitCode = runClaude(host, { ...command, program }).code;
  },
};

async function latestWork(workspace: Workspace): Promise<Work> {
  const [first] = listChoices(workspace, await readStatus(surveyWorkspace(workspace)), readLiveSessions(workspace));
  if (first) return first.work;
  throw new WsError('not-found', 'There is no session, checkpoint or plan to continue', 'Start new with: claude');
}
