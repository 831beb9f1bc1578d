import type { Workspace } from '../../core/workspace/workspace.ts';
import type { CommandResult } from '../../platform/run-command.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { describeExit } from '../knowledge/evidence.ts';
import { findRanked } from '../knowledge/recall.ts';
import { isCaution, type KnowledgeRecord } from '../knowledge/record.ts';
import { cautionLine } from '../knowledge/result.ts';
import { readStore } from '../knowledge/store.ts';
import type { RepairJob } from './repair-job.ts';

const MAY_ASK =
  'If only the user can choose between several fixes, change nothing and print a line that starts with "QUESTION:".';

const quoted = (text: string): string => shorten(oneLine(maskSecrets(text)), 300);

/** Whatever the job's own search terms find, or else the warnings and failures that resemble this run. */
export function relatedRecords(
  workspace: Workspace,
  { task, recall }: RepairJob,
  run: CommandResult,
): KnowledgeRecord[] {
  const terms = recall?.terms?.join(' ').trim();
  return findRanked(workspace, readStore(workspace), terms || `${task} ${run.output.slice(-500)}`)
    .map(({ record }) => record)
    .filter((record) => terms || isCaution(record))
    .slice(0, recall?.limit ?? 5);
}

/** What the repair command reads on its stdin. */
export function reportOf(
  { task, command, forbidden = [], forbiddenCommands = [], pause }: RepairJob,
  run: CommandResult,
  faults: readonly string[],
  related: readonly KnowledgeRecord[],
): string {
  const parts = [
    `Task: ${task}`,
    `Make this command pass: ${command}`,
    ...faults.map((fault) => `The evidence ${fault}`),
    forbidden.length > 0 && `Do not touch: ${forbidden.join(', ')}`,
    forbiddenCommands.length > 0 && `Do not run: ${forbiddenCommands.join(', ')}`,
    pause?.onQuestion && MAY_ASK,
    ...related.map((record) => (isCaution(record) ? cautionLine(record) : `On record: ${quoted(record.content)}`)),
    `Its last run (${describeExit(run)}) printed:\n${maskSecrets(run.output)}`,
  ];
  return `${parts.filter(Boolean).join('\n')}\n`;
}

export function questionIn(output: string): string | undefined {
  const question = /^QUESTION:(.+)/m.exec(output)?.[1];
  return question && quoted(question.trim());
}
