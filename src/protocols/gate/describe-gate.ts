import type { GateStatus } from '../../core/workspace/extensions.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { describeCounts, readAudit, summarizeAudit } from './audit-log.ts';
import { describeRequirements, describeTokenCalls } from './compliance.ts';
import { type Check, HOOK_POINTS, type Policy } from './parse-policy.ts';
import { readGate } from './policy.ts';

const CHECK_TEXTS: Readonly<Record<Check, string>> = {
  briefing: 'Call get_briefing before any other knowledge tool.',
  counsel: 'Call context_check at most five minutes before changing or exporting knowledge.',
  recall: 'Call memory_query or recall before the first edit or change to memory.',
  mode: 'After a recall, declare a mode with memory_set_mode before changing anything.',
  tasks:
    'Edits need an open task in tinyTasks.md, where that file exists. You tick tasks; only the user adds or reopens one.',
};

export const CANNOT_ENFORCE = [
  'It is a guard rail, not a sandbox: a shell command can still write any file.',
  "Steps and checklist items are taken on the agent's word.",
  'Only edits, and the MCP tools and commands of claude-ws, are blocked. At the other hooks the agent is reminded.',
];

export function describePolicy({ checks, mode, protocol }: Policy): string[] {
  const steps = HOOK_POINTS.flatMap((hook) => describeRequirements(protocol, hook));
  return [
    ...checks.map((check) => CHECK_TEXTS[check] + (check === 'mode' ? ` The default is ${mode}.` : '')),
    ...describeTokenCalls(protocol),
    ...steps.map((line) => shorten(oneLine(line), 600)),
  ];
}

/** `null` while the gate is off. */
export function readGateStatus(workspace: Workspace): GateStatus | null {
  const gate = readGate(workspace);
  if (!gate) return null;
  const { path, policy, fault = null } = gate;
  const log = summarizeAudit(workspace.problems.attempt(() => readAudit(workspace)) ?? []);
  const summary = fault
    ? `on, and blocking every edit. ${fault}`
    : `on${policy?.preset ? ` (${policy.preset})` : ''}: ${describeCounts(log)}`;
  return {
    path,
    preset: policy?.preset ?? null,
    fault,
    enforces: policy ? describePolicy(policy) : [],
    audit: log.counts,
    summary,
  };
}
