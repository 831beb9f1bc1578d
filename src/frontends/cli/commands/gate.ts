import { displayPath } from '../../../core/workspace/workspace.ts';
import { missingHookNotes } from '../../../features/setup/install.ts';
import { formatMinute } from '../../../platform/text/dates.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { describeCounts, readAudit, summarizeAudit } from '../../../protocols/gate/audit-log.ts';
import { CANNOT_ENFORCE, describePolicy, readGateStatus } from '../../../protocols/gate/describe-gate.ts';
import { readGate } from '../../../protocols/gate/policy.ts';
import {
  initGate,
  PRESETS,
  presetPolicy,
  resetSessions,
  switchOff,
  switchOn,
} from '../../../protocols/gate/switch-gate.ts';
import { print } from '../../output.ts';
import type { CommandGroup } from '../command.ts';
import { requireConsent } from '../prompts.ts';
import { table } from '../table.ts';

const listed = (title: string, lines: readonly string[]): string[] => [title, ...lines.map((line) => `  - ${line}`)];

export const gateCommands: CommandGroup = {
  name: 'gate',
  summary: 'Block edits until the agent has followed a protocol. It is off until you switch it on',
  commands: [
    {
      usage: 'gate init <preset>',
      summary: `Show what will and will not be enforced, then switch the gate on: ${PRESETS.join(', ')}`,
      example: 'gate init development',
      suggest: () => PRESETS,
      options: [{ flags: '--force', help: 'Replace a policy that has been edited' }],
      async run(invocation, [preset = ''], { force }: { force?: boolean }) {
        const enforces = describePolicy(presetPolicy(invocation.workspace, preset));
        if (!invocation.flags.json)
          print(
            [...listed('This will be enforced:', enforces), ...listed('What cannot be enforced:', CANNOT_ENFORCE)].join(
              '\n',
            ),
          );
        await requireConsent(invocation, 'Switch the gate on?');
        await invocation.apply(async (draft) => ({
          ...(await initGate(preset, force)(draft)),
          enforces,
          cannotEnforce: CANNOT_ENFORCE,
        }));
      },
    },
    {
      usage: 'gate status',
      summary: 'Say whether it is on, and what it enforces',
      example: 'gate status',
      isDefault: true,
      run(invocation) {
        const { workspace } = invocation;
        const gate = readGateStatus(workspace);
        const off = readGate(workspace, true)
          ? 'The gate is off. "claude-ws gate on" brings it back.'
          : 'The gate is off. Switch it on with: claude-ws gate init PRESET';
        const lines = gate
          ? [
              oneLine(`The gate is ${gate.summary}`),
              ...listed(`Policy: ${displayPath(workspace, gate.path)}`, gate.enforces),
              ...missingHookNotes(workspace),
            ]
          : [off];
        invocation.show({ version: 1, enabled: gate !== null, ...gate }, () => lines.join('\n'));
        if (gate?.fault) process.exitCode = 1;
      },
    },
    {
      usage: 'gate report',
      summary: 'Sum up the audit log',
      example: 'gate report',
      run(invocation) {
        const summary = summarizeAudit(readAudit(invocation.workspace));
        const codes = Object.entries(summary.blocksByCode).map(([code, count]) => [code, String(count)]);
        const recent = summary.recent.map(({ at, event, tool = '', code = '', detail = '' }) => [
          formatMinute(new Date(at)),
          event,
          tool,
          code,
          detail,
        ]);
        const parts = [`${describeCounts(summary)}; tool calls: ${summary.counts.tool}`, table(codes), table(recent)];
        invocation.show({ version: 1, ...summary }, () => parts.filter(Boolean).join('\n\n'));
      },
    },
    {
      usage: 'gate off',
      summary: 'Switch it off for you in this project. The policy stays',
      example: 'gate off',
      run: async (invocation) => void (await invocation.apply(switchOff)),
    },
    {
      usage: 'gate on',
      summary: 'Switch it on again',
      example: 'gate on',
      run: async (invocation) => void (await invocation.apply(switchOn)),
    },
    {
      usage: 'gate reset',
      summary: "Forget every session's recalls, modes and tokens",
      example: 'gate reset',
      run(invocation) {
        const { dryRun = false } = invocation.flags;
        if (!dryRun) resetSessions(invocation.workspace);
        invocation.show(
          { version: 1, dryRun },
          () => `Every session ${dryRun ? 'would start' : 'starts'} over with the gate.`,
        );
      },
    },
  ],
};
