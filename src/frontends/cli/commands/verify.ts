import { WsError } from '../../../platform/errors.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { runRepairLoop } from '../../../protocols/repair/repair-loop.ts';
import { printMessage } from '../../output.ts';
import { type CommandSpec, countOf } from '../command.ts';

type VerifyOptions = {
  task?: string;
  command?: string;
  evidence?: string[];
  maxIterations?: string;
  forbid?: string[];
  repair?: string;
};

export const verifyCommand: CommandSpec = {
  usage: 'verify [command...]',
  summary: 'Run a check such as your tests, and after each failure your repair command, until the check passes',
  example: 'verify "npm test" --task "Fix the cart total" --forbid test/ --repair "claude -p"',
  takesCommand: true,
  options: [
    { flags: '--command <command>', help: 'The command, in place of the argument' },
    { flags: '--task <text>', help: 'What the repair is for' },
    { flags: '--evidence <evidence>', help: 'What must hold too, such as file_exists::PATH', repeats: true },
    { flags: '--max-iterations <count>', help: 'How often to run it; 5 by default' },
    { flags: '--forbid <path>', help: 'A path or glob that the repair may not touch', repeats: true },
    { flags: '--repair <command>', help: 'In place of the setting commands.repair' },
  ],
  async run(
    invocation,
    [words = ''],
    { command = words, task = 'Verify', evidence, maxIterations, forbid, repair }: VerifyOptions,
  ) {
    const { workspace, flags } = invocation;
    if (flags.dryRun)
      throw new WsError('usage', 'The repair loop has no dry run', 'With --max-iterations 1 it repairs nothing.');
    const job = { task, command, evidence, maxIterations: countOf(maxIterations, 5), forbidden: forbid, repair };
    const result = await runRepairLoop(workspace, job, flags.json ? undefined : printMessage);
    const parts = [
      result.status === 'failed' && result.output.trimEnd(),
      result.final_diff.trimEnd(),
      `${result.status} after ${plural(result.iterations, 'round')}`,
    ];
    invocation.show({ version: 1, ...result }, () => parts.filter(Boolean).join('\n\n'));
    if (result.status !== 'success') process.exitCode = 1;
  },
};
