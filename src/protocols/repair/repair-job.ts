import { WsError } from '../../platform/errors.ts';
import { commandIn } from '../knowledge/evidence.ts';

export type RepairJob = {
  readonly task: string;
  readonly command: string;
  readonly evidence?: readonly string[];
  readonly maxIterations?: number;
  /** The paths that a repair may not touch. */
  readonly forbidden?: readonly string[];
  /** No command is run that holds one of these strings. */
  readonly forbiddenCommands?: readonly string[];
  /** When `false`, no command is run that chains, pipes, redirects or substitutes. */
  readonly allowsShell?: boolean;
  /** What to look up for the repair command, in place of the failures that resemble the output. */
  readonly recall?: { readonly terms?: readonly string[]; readonly limit?: number };
  /** When to stop early and leave the next step to the user. */
  readonly pause?: { readonly afterRounds?: number; readonly onQuestion?: boolean; readonly forReview?: boolean };
  /** A repair command to use in place of the one in the user's settings. */
  readonly repair?: string;
};

const SHELL_SYNTAX = /[|&;<>`\n]|\$\(/;

/** `git  "push"` and `\git push` run the same as `git push`, and so does `GIT push` where file names ignore case. */
const plain = (command: string): string =>
  command
    .toLowerCase()
    .replace(/\\\n|["'\\]/g, '')
    .replace(/\s+/g, ' ');

/** Why the job does not allow this command, if it does not. */
export function objectionTo({ forbiddenCommands = [], allowsShell }: RepairJob, command: string): string | undefined {
  const banned = forbiddenCommands.find((words) => plain(words).trim() && ` ${plain(command)} `.includes(plain(words)));
  if (banned) return `safety.forbid_commands lists "${banned}"`;
  return allowsShell === false && SHELL_SYNTAX.test(command)
    ? 'it needs a shell and safety.allow_shell is false'
    : undefined;
}

/** Checks the job's command and those of its evidence, before any of them runs. */
export function assertWithinLimits(job: RepairJob): void {
  for (const command of [job.command, ...(job.evidence ?? []).map(commandIn)]) {
    const objection = command && objectionTo(job, command);
    if (objection)
      throw new WsError('refused', `"${command}" was not run, because ${objection}`, 'Verify with another command.');
  }
}
