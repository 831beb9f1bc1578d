import { isAbsolute, join, resolve } from 'node:path';
import { commitEdit } from '../../core/history/commit.ts';
import { requireInProject } from '../../core/workspace/project.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { asGlob, relativePosix, spelledFrom } from '../../platform/files/paths.ts';
import { Snapshot } from '../../platform/files/snapshot.ts';
import { listSome, plural, shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { ENFORCER_FILE } from '../gate/policy.ts';
import { assertMayRun, type Checked, describeExit, evidenceCheck, runInProject } from '../knowledge/evidence.ts';
import { addRecord } from '../knowledge/remember.ts';
import { editLog } from '../knowledge/writer.ts';
import { watchChanges } from './changes.ts';
import { assertWithinLimits, objectionTo, type RepairJob } from './repair-job.ts';
import { questionIn, relatedRecords, reportOf } from './report.ts';
import { taskLimitsOf } from './task-limits.ts';

export type RepairResult = {
  readonly status: 'success' | 'failed' | 'aborted';
  readonly iterations: number;
  readonly evidence: readonly Checked[];
  readonly final_diff: string;
  /** The ids of the records that the repair command was shown. */
  readonly memory_used: readonly string[];
  readonly log: readonly string[];
  /** The output of the command's last run. */
  readonly output: string;
};

const ALWAYS_FORBIDDEN = ['.claude/gate.json', `./${ENFORCER_FILE}`];
const MAX_ITERATIONS = 50;

/** Each round runs the command and the evidence. Between rounds the repair command gets a report on its stdin. */
export async function runRepairLoop(
  workspace: Workspace,
  job: RepairJob,
  onLog?: (line: string) => void,
): Promise<RepairResult> {
  const { command, maxIterations = 5, pause = {}, repair = workspace.settings['commands.repair'] } = job;
  if (!command.trim())
    throw new WsError('usage', 'There is no command to verify with', 'Give one, such as "npm test".');
  if (maxIterations > MAX_ITERATIONS) throw new WsError('usage', `The loop makes at most ${MAX_ITERATIONS} rounds`);
  assertWithinLimits(job);
  for (const given of [command, job.repair]) if (given) assertMayRun(workspace, given);
  const checkEvidence = evidenceCheck(workspace, job.evidence ?? []);
  const forbidden = (job.forbidden ?? []).map((given) => {
    const pattern = asGlob(given);
    requireInProject(workspace, pattern.replace(/^\.git(?=\/|$)/, '.'));
    return isAbsolute(pattern)
      ? `./${relativePosix(workspace.root, spelledFrom(workspace.root, resolve(pattern)))}`
      : pattern;
  });
  const readDiff = await watchChanges(workspace);
  const log: string[] = [];
  const shown = new Set<string>();
  const say = (line: string): void => {
    log.push(line);
    onLog?.(line);
  };

  for (let iterations = 1; ; iterations++) {
    const run = await runInProject(workspace, command);
    const evidence = await checkEvidence();
    const faults = evidence
      .filter(({ holds }) => !holds)
      .map((piece) => `${piece.evidence} does not hold (${piece.detail})`);
    say(`Round ${iterations}: ${[describeExit(run), ...faults].join('; ')}`);
    const finish = async (status: RepairResult['status']): Promise<RepairResult> => {
      const result = {
        status,
        iterations,
        evidence,
        final_diff: await readDiff(),
        memory_used: [...shown],
        log,
        output: maskSecrets(run.output),
      };
      if (workspace.folders) await commitEdit(workspace, recordResult(job, result), { kind: 'automatic' });
      return result;
    };
    const abort = (reason: string): Promise<RepairResult> => {
      say(reason);
      return finish('aborted');
    };
    if (run.exitCode === 0 && faults.length === 0) return finish('success');
    if (!repair) say('There is no repair command. Set one with: claude-ws config set commands.repair COMMAND');
    if (!repair || iterations >= maxIterations) return finish('failed');
    if (iterations === pause.afterRounds)
      return abort(
        `Stopped after ${plural(iterations, 'round')}, as human_gate.after_iterations asks. Ask the user how to go on.`,
      );
    const tasks = taskLimitsOf(workspace);
    const objection = objectionTo(job, repair) ?? tasks.objection;
    if (objection) return abort(`The repair command was not run, because ${objection}.`);

    const related = relatedRecords(workspace, job, run);
    for (const { id } of related) shown.add(id);
    const snapshot = new Snapshot(workspace.root, [...ALWAYS_FORBIDDEN, ...tasks.forbidden, ...forbidden]);
    const attempt = await runInProject(workspace, repair, reportOf(job, run, faults, related));
    say(
      `Repair ${iterations}: ${describeExit(attempt)}${attempt.exitCode === 0 ? '' : `. ${shorten(oneLine(maskSecrets(attempt.output)), 300)}`}`,
    );
    const aside = join(workspace.stateFolder, 'overstepped', String(Date.now()));
    const touched = snapshot.restore(aside);
    if (touched.length > 0)
      return abort(
        `The repair touched forbidden paths, which are restored: ${listSome(touched, 10)}. Its versions are in ${displayPath(workspace, aside)}`,
      );
    const question = pause.onQuestion && questionIn(attempt.output);
    if (question) return abort(`The repair command asks the user: ${question}`);
    // Outside a repository there is no diff to tell whether the repair changed anything.
    if (pause.forReview && (!workspace.checkout || (await readDiff())))
      return abort('Stopped for review, as safety.require_diff_review asks. Show the user what the repair changed.');
  }
}

function recordResult(
  { task, command }: RepairJob,
  { status, iterations, log, output }: RepairResult,
): ReturnType<typeof editLog> {
  const worked = status === 'success';
  const content = maskSecrets(worked ? `${task}: \`${command}\` passes` : `${task}: \`${command}\` does not pass`);
  const outcome = `${status} after ${plural(iterations, 'round')}`;
  const cause = worked
    ? undefined
    : maskSecrets(
        shorten(
          oneLine(
            status === 'aborted'
              ? (log.at(-1)?.split('. Its versions')[0] ?? '')
              : output.slice(-300) || (log[0] ?? ''),
          ),
          300,
        ),
      );
  return editLog((writer) => {
    addRecord(
      writer,
      { kind: worked ? 'learning' : 'failure', content, outcome, worked, cause, tags: ['repair-loop'] },
      [],
    );
    return { description: `Recorded the repair loop: ${outcome}` };
  });
}
