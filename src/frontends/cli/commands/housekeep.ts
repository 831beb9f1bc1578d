import { planEdit } from '../../../core/history/commit.ts';
import { findFindings, parseKinds, surveyWorkspace } from '../../../features/housekeeping/find-findings.ts';
import { type Finding, KIND_NAMES, type Kind } from '../../../features/housekeeping/finding.ts';
import type { FixChoice } from '../../../features/housekeeping/fixes.ts';
import { membersOf } from '../../../features/housekeeping/groups.ts';
import { fixFinding, fixSafeFindings } from '../../../features/housekeeping/housekeep.ts';
import { WsError } from '../../../platform/errors.ts';
import { listSome, plural, shellWord } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { print, printMessage } from '../../output.ts';
import type { CommandSpec } from '../command.ts';
import type { Invocation } from '../invocation.ts';

type Options = FixChoice & { readonly check?: boolean; readonly only?: string[]; readonly fix?: string };

const MAX_MEMBERS = 5;

export const housekeepCommand: CommandSpec = {
  usage: 'housekeep',
  summary: 'List what needs tidying; --yes applies the safe fixes',
  example: 'housekeep --fix plan-stale:2026-06-01-dark-mode.md --action cancel --reason "Out of scope"',
  options: [
    { flags: '--check', help: 'Change nothing, and exit with 1 if there are findings' },
    { flags: '--only <kind>', help: 'Only findings of this kind, with every member of a group', repeats: true },
    { flags: '--fix <id>', help: 'Fix this finding, safe or not: a whole group, or one member' },
    { flags: '--action <action>', help: "With --fix: one of the finding's actions; the first by default" },
    { flags: '--learnings <text>', help: 'With --fix: what an archived plan taught' },
    { flags: '--reason <text>', help: 'With --fix: why a plan is canceled' },
  ],
  async run(invocation, _, { check, only, fix, ...choice }: Options) {
    const { yes, dryRun } = invocation.flags;
    const kinds = only ? parseKinds(only) : KIND_NAMES;
    if (check && (yes || fix)) throw new WsError('usage', '--check changes nothing', 'Leave out --yes and --fix.');
    if (!fix && (choice.action ?? choice.learnings ?? choice.reason)) {
      throw new WsError('usage', '--action, --learnings and --reason are about one finding', 'Name it with --fix ID.');
    }
    if (fix) await invocation.apply(fixFinding(fix, choice));
    else if ((yes || dryRun) && !check) await fixSafeOnes(invocation, kinds);
    else await listFindings(invocation, kinds, check);
  },
};

async function listFindings(invocation: Invocation, kinds: readonly Kind[], check = false): Promise<void> {
  const { workspace } = invocation;
  const findings = await findFindings(surveyWorkspace(workspace), kinds);
  const problems = workspace.problems.all();
  invocation.show({ version: 1, findings, problems }, () => describeAll(findings, kinds) || 'Nothing to tidy.');
  const singles = findings.flatMap(membersOf);
  const safe = singles.filter((finding) => finding.safe).length;
  const waiting = findings.find((finding) => !finding.safe);
  if (safe > 0 && !invocation.flags.json)
    printMessage(`\nApply the ${plural(safe, 'safe fix', 'safe fixes')} with: claude-ws housekeep --yes`);
  if (!invocation.flags.json && findings.some(({ kind }) => kind === 'plan-finished')) {
    const { fixed } = (await planEdit(workspace, fixSafeFindings(kinds))).outcome;
    const following = fixed.filter((id) => !singles.some((finding) => finding.id === id));
    if (following.length > 0)
      printMessage(oneLine(`That brings on, and also fixes: ${listSome(following, 10)}. --dry-run shows all of it.`));
  }
  if (waiting && !invocation.flags.json) printMessage(`${safe > 0 ? '' : '\n'}${howToChoose(waiting)}`);
  if (check && findings.length + problems.length > 0) process.exitCode = 1;
}

async function fixSafeOnes(invocation: Invocation, kinds: readonly Kind[]): Promise<void> {
  const { failed } = await invocation.apply(fixSafeFindings(kinds));
  for (const { id, error } of failed) printMessage(oneLine(`claude-ws: ${id} was not fixed. ${error}`));
  if (failed.length > 0) process.exitCode = 1;
  if (invocation.flags.json || invocation.flags.dryRun) return;
  const waiting = (await findFindings(surveyWorkspace(invocation.workspace), kinds)).filter(({ safe }) => !safe);
  if (!waiting[0]) return;
  print(`\nThese wait for your choice:\n${describeAll(waiting, kinds)}`);
  printMessage(howToChoose(waiting[0]));
}

function describeAll(findings: readonly Finding[], kinds: readonly Kind[]): string {
  const limit = kinds === KIND_NAMES ? MAX_MEMBERS : Number.POSITIVE_INFINITY;
  return findings.flatMap((finding) => describe(finding, limit)).join('\n');
}

function describe({ id, kind, safe, message, actions, members = [] }: Finding, limit: number): string[] {
  const hidden = members.length - limit;
  return [
    `${oneLine(id)}  [${safe ? 'safe: ' : ''}${actions.join(', ')}]`,
    `    ${oneLine(message)}`,
    ...members
      .slice(0, limit)
      .flatMap((member) => [`    - ${oneLine(member.id)}`, `        ${oneLine(member.message)}`]),
    ...(hidden > 0 ? [`    To see the other ${hidden}: claude-ws housekeep --only ${kind}`] : []),
  ];
}

function howToChoose(finding: Finding): string {
  const { id, actions } = finding.members?.[0] ?? finding;
  return oneLine(`Choose like this: claude-ws housekeep --fix ${shellWord(id)} --action ${actions[0]}`);
}
