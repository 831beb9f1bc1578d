import type { ReactNode } from 'react';
import { formatMinute, formatShortAgo } from '../../../platform/text/dates.ts';
import { readAudit } from '../../../protocols/gate/audit-log.ts';
import { CANNOT_ENFORCE } from '../../../protocols/gate/describe-gate.ts';
import { switchOff } from '../../../protocols/gate/switch-gate.ts';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { line } from '../text/lines.ts';
import type { Action, Item, Row } from '../types.ts';
import { editAction, underDivider } from './shared.ts';

const MAX_ENTRIES = 200;

const TURN_OFF: Action = {
  label: 'Turn the gate off',
  shortcut: 'remove',
  verb: 'turn off',
  run: (ui) => ui.commitIfConfirmed('Turn the gate off?', switchOff),
};

export function GateView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={gateRows} actions={() => [TURN_OFF]} />;
}

function gateRows({ workspace, status: { gate } }: Snapshot): Row[] {
  if (!gate) return [];
  const rules = gate.enforces.map((text) => `- ${text}`);
  const about = [`The gate is ${gate.summary}`, '', 'The agent is told:', ...rules, '', ...CANNOT_ENFORCE];
  const preset = gate.preset ?? 'protocol-enforcer';
  const policy: Item = {
    id: gate.path,
    text: 'policy',
    label: gate.fault ? <Text color="red">Policy: broken</Text> : <Text bold>Policy: {preset}</Text>,
    preview: { title: 'What is enforced', lines: () => about.map((text) => line(text)) },
    actions: () => [editAction(gate.path)],
  };
  const entries = readAudit(workspace)
    .slice(-MAX_ENTRIES)
    .map(({ at, event, session, tool = '', code = '', detail = '' }): Item => {
      const text = [event, tool, code].filter(Boolean).join(' ');
      return {
        id: `${at} ${text}`,
        text: `${text} ${detail}`,
        label: <Text color={event === 'blocked' || event === 'violation' ? 'red' : undefined}>{text}</Text>,
        detail: <Text dimColor>{formatShortAgo(Date.parse(at), workspace.now)}</Text>,
        preview: {
          title: formatMinute(new Date(at)),
          lines: () => [line(text), line(detail), line(`Session ${session}`, { dimColor: true })],
        },
      };
    });
  return [policy, ...underDivider('Audit log', entries.reverse())];
}
