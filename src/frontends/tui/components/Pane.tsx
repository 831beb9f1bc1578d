import { Box } from 'ink';
import type { ReactNode } from 'react';
import { formatAgo } from '../../../platform/text/dates.ts';
import { widthOf } from '../../text-width.ts';
import { useScreen } from '../hooks/use-screen.ts';
import type { Snapshot } from '../snapshot.ts';
import { line } from '../text/lines.ts';
import { pageOf } from '../text/wrap.ts';
import type { Size } from '../types.ts';
import { Bar, Progress } from './bars.tsx';
import { KeyHints } from './Footer.tsx';
import { Layout } from './Layout.tsx';
import { paneSessionRows } from './LiveSessions.tsx';
import { Divider, Label, Spread } from './rows.tsx';
import { Branch, Changes, memoryLimits, memoryWarning } from './StatusSummary.tsx';
import { Text } from './Text.tsx';

const MAX_LIST_ROWS = 12;

/** From the roomiest to the tightest: the most rows that a list gets, and whether sections have a blank row between. */
const LAYOUTS = [
  ...[MAX_LIST_ROWS, 5].map((listRows) => ({ listRows, hasGaps: true })),
  ...[5, 3, 2, 1, 0].map((listRows) => ({ listRows, hasGaps: false })),
];

/** The narrow live view. Its lists get shorter, and its spacing tighter, until it fits. */
export function Pane({ size }: { size: Size }): ReactNode {
  const { snapshot } = useScreen();
  const layouts = LAYOUTS.map((layout) => paneRows(snapshot, size.columns - 2, layout));
  const rows = layouts.find(({ length }) => length <= size.rows) ?? layouts.at(-1) ?? [];
  return (
    <Layout size={size} footer={<KeyHints columns={size.columns - 1} />}>
      {rows.slice(0, size.rows).map((row, index) => (
        <Box key={index} width={size.columns} height={1} paddingX={1}>
          {row}
        </Box>
      ))}
    </Layout>
  );
}

/** Each element is one row high. */
function paneRows(snapshot: Snapshot, columns: number, layout: (typeof LAYOUTS)[number]): ReactNode[] {
  const { status, running, workspace } = snapshot;
  const { project, state, memory, plans, gate, checkpoints, findings, problems } = status;
  const section = (title: string, rows: ReactNode[], limit?: number): ReactNode[] => [
    ...(layout.hasGaps ? [null] : []),
    <Divider title={limit !== undefined && rows[0] ? `${title} (${rows.length})` : title} columns={columns} />,
    ...(rows.length > 0 ? rows.filter(Boolean) : [<Text dimColor>none</Text>]).slice(0, limit),
  ];
  const barColumns = Math.max(3, Math.min(30, columns - 16));
  const warning = memory.exists && !memory.readable ? ' MEMORY.md cannot be read' : memoryWarning(status);
  const gauges = memory.readable ? memoryLimits(status).map((limit) => <Bar {...limit} columns={barColumns} />) : [];
  const plan = status.currentPlan ?? plans[0];
  const planRows = plan && [
    <Spread right={plans.length > 1 && <Text dimColor>+{plans.length - 1}</Text>}>
      <Text bold>{plan.title}</Text>
    </Spread>,
    plan.total > 0 ? <Progress plan={plan} columns={barColumns} /> : <Text dimColor>{plan.status}</Text>,
    ...pageOf(plan.next ? [line(`Next: ${plan.next}`)] : [], columns, 3).lines.map(({ text }) => <Text>{text}</Text>),
  ];
  const saved = checkpoints.map(({ name, savedAt }) => (
    <Spread right={<Text dimColor>{formatAgo(Date.parse(savedAt), workspace.now)}</Text>} minLeft={12}>
      {name}
    </Spread>
  ));
  const untidy = [
    ...problems.map((problem) => <Text color="red">! {problem.replace(/\/\S*\//g, '')}</Text>),
    ...findings.map(({ title, subject }) => <Label text={title} note={subject.replace(/^\d{4}-\d\d-\d\d-/, '')} />),
  ];
  return [
    <Spread right={<Text dimColor>{state}</Text>} minLeft={Math.min(16, widthOf(project))}>
      <Text bold>{project}</Text>
    </Spread>,
    <Spread right={<Changes status={status} />} minLeft={8}>
      <Branch status={status} />
    </Spread>,
    ...(running.length > 0
      ? section('Sessions · o continues', paneSessionRows(snapshot, barColumns, layout.listRows))
      : []),
    ...section('Memory', [
      ...(memory.exists ? gauges : [<Text dimColor>no MEMORY.md yet</Text>]),
      warning && <Text color="red">!{warning}</Text>,
    ]),
    ...section('Plan', planRows ?? []),
    ...(gate ? section('Gate', [<Text>{`${gate.audit.allowed} allowed, ${gate.audit.blocked} blocked`}</Text>]) : []),
    ...section('Checkpoints', saved, layout.listRows),
    ...section('Findings', untidy, layout.listRows),
  ];
}
