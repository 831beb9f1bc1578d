import { Box } from 'ink';
import type { ReactNode } from 'react';
import { memoryFill, memoryUse } from '../../../features/status/one-line-status.ts';
import type { Status } from '../../../features/status/status.ts';
import {
  type DisplayContext,
  describeBranch,
  describeLastSession,
  lastSessionParts,
  STATUS_LABELS,
  statusValues,
} from '../../../features/status/status-lines.ts';
import { LOAD_LIMIT } from '../../../platform/claude/memory-load.ts';
import { thousands } from '../../../platform/text/phrases.ts';
import { truncate, widthOf } from '../../text-width.ts';
import { useScreen } from '../hooks/use-screen.ts';
import type { Size } from '../types.ts';
import { hasHooks } from '../views/setup-actions.ts';
import { Bar, Progress } from './bars.tsx';
import { innerSize, Panel } from './Panel.tsx';
import { Spread } from './rows.tsx';
import { Text } from './Text.tsx';

const LABEL_COLUMNS = 15;
const MIN_TASK_COLUMNS = 20;

type Props = { readonly status: Status; readonly columns: number };

/** How much of the status a screen has room for: the panel with its seven lines, or up to three brief ones. */
export function statusLayout({ plans }: Status, { columns, rows }: Size) {
  const isFull = columns >= 50 && rows >= 21;
  const planRows = isFull ? Math.max(1, Math.min(5, plans.length, Math.floor((rows - 21) / 4))) : 1;
  const bodyRows = isFull ? STATUS_LABELS.length - 1 + planRows + 2 : Math.max(1, Math.min(3, rows - 12));
  return { isFull, planRows, bodyRows, height: 1 + bodyRows };
}

/** The heading, and the status below it. */
export function StatusSummary({ size }: { size: Size }): ReactNode {
  const { status, workspace } = useScreen().snapshot;
  const { isFull, planRows, bodyRows } = statusLayout(status, size);
  const display = { home: workspace.host.home, now: workspace.now };
  const columns = isFull ? innerSize(size).columns - LABEL_COLUMNS : size.columns - 9;
  const plans = status.plans.length > 0 && <PlanLines status={status} columns={columns} maxRows={planRows} />;

  if (!isFull) {
    const rows = [
      <Labelled key="memory" label=" Memory" width={8} value={<MemoryGauges status={status} columns={columns} />} />,
      <Labelled key="plan" label=" Plan" width={8} value={plans || 'none'} />,
      <Labelled key="last" label=" Last" width={8} value={describeLastSession(status, display)} />,
    ];
    if (!hasHooks(workspace)) rows.splice(Math.max(1, bodyRows - 1), 0, <HooksMissing key="hooks" isBrief />);
    return [<Heading key="heading" status={status} columns={size.columns} />, ...rows.slice(0, bodyRows)];
  }
  const values = statusValues(status, display, 20);
  const drawn: Partial<Record<(typeof STATUS_LABELS)[number], ReactNode>> = {
    'MEMORY.md': <MemoryGauges status={status} columns={columns} />,
    'Last session': <LastSession status={status} columns={columns} display={display} />,
    'Active plans': plans,
  };
  return (
    <>
      <Heading status={status} columns={size.columns} />
      <Panel
        size={{ columns: size.columns, rows: bodyRows }}
        title="Workspace Status"
        note={!hasHooks(workspace) && <HooksMissing />}
      >
        {STATUS_LABELS.map((label) => (
          <Labelled key={label} label={label} width={LABEL_COLUMNS} value={drawn[label] || values[label]} />
        ))}
      </Panel>
    </>
  );
}

/** A long task is cut before its age is. */
function LastSession({ status, columns, display }: Props & { display: DisplayContext }): ReactNode {
  const [task, facts, source] = lastSessionParts(status, display);
  const warning = status.absence ? ' ⚠ may be out of date' : '';
  const room = columns - warning.length;
  const text = truncate(task, Math.max(MIN_TASK_COLUMNS, room - facts.length)) + facts;
  return (
    <Text>
      {widthOf(text + source) <= room ? text + source : truncate(text, room)}
      <Text color="red">{warning}</Text>
    </Text>
  );
}

function HooksMissing({ isBrief }: { isBrief?: boolean }): ReactNode {
  return (
    <Text>
      <Text color="magenta">{isBrief ? ' Hooks not installed: ' : 'The hooks are not installed. '}</Text>
      {isBrief && 'press '}
      <Text color="cyan">H</Text>
      {!isBrief && ' installs them'}
    </Text>
  );
}

function Labelled({ label, width, value }: { label: string; width: number; value: ReactNode }): ReactNode {
  return (
    <Box flexShrink={0}>
      <Box width={width} flexShrink={0}>
        <Text dimColor>{label}</Text>
      </Box>
      <Box flexDirection="column" flexGrow={1} flexBasis={0}>
        {typeof value === 'string' ? <Text>{value}</Text> : value}
      </Box>
    </Box>
  );
}

function Heading({ status, columns }: Props): ReactNode {
  const { project, gate, state } = status;
  const gateState = gate ? `gate on, ${gate.audit.blocked} blocked · ` : '';
  const style = state === 'recovered' ? { color: 'magenta' } : { dimColor: true };
  return (
    <Spread right={<Text {...style}>{`${gateState}${state} `}</Text>} minLeft={Math.min(40, columns)}>
      <Text bold> {project}</Text>
      <Text dimColor> · </Text>
      <Branch status={status} />
      <Changes status={status} />
    </Spread>
  );
}

export function Branch({ status }: { status: Status }): ReactNode {
  return <Text {...(status.git ? { color: 'cyan' } : { dimColor: true })}>{describeBranch(status)}</Text>;
}

export function Changes({ status: { git } }: { status: Status }): ReactNode {
  if (git?.dirty) return <Text color="magenta"> ● {git.changed} changed</Text>;
  return git?.dirty === false && <Text color="green"> ✓</Text>;
}

export function memoryWarning({ memory }: Status): string {
  if (memory.disabledBy) return ' auto memory is off';
  return memory.linesNotLoaded > 0 ? ` ${memory.linesNotLoaded} not loaded` : '';
}

/** How near MEMORY.md is to each of the two limits on what Claude loads. */
export function memoryLimits({ memory: { lines, size } }: Status) {
  return [
    { fraction: lines / LOAD_LIMIT.lines, text: ` ${lines}/${LOAD_LIMIT.lines} lines` },
    { fraction: size / LOAD_LIMIT.size, text: ` ${thousands(size)}/${thousands(LOAD_LIMIT.size)} chars` },
  ] as const;
}

/** A gauge for each limit, or where that does not fit, one for the nearer limit. */
function MemoryGauges({ status, columns }: Props): ReactNode {
  const { memory } = status;
  if (!memory.exists) {
    return (
      <Text>
        none yet; <Text color="cyan">i</Text> {columns > 50 ? 'sets up the project with one (init)' : 'runs init'}
        <Text color="red">{memoryWarning(status)}</Text>
      </Text>
    );
  }
  if (!memory.readable) return <Text color="red">cannot be read</Text>;
  const [lines, size] = memoryLimits(status);
  const warning = columns < 28 && memory.linesNotLoaded > 0 ? ` ${memory.linesNotLoaded} cut` : memoryWarning(status);
  const both: Array<{ fraction: number; text: string }> = [{ ...lines, text: `${lines.text}  ` }, size];
  const widthFor = (gauges: typeof both): number =>
    Math.floor(gauges.reduce((room, { text }) => room - text.length, columns - warning.length) / gauges.length);
  const gauges = widthFor(both) >= 4 ? both : [{ fraction: memoryFill(memory), text: ` ${memoryUse(memory)}` }];
  return (
    <Text>
      {gauges.map((gauge) => (
        <Bar key={gauge.text} {...gauge} columns={Math.min(20, Math.max(3, widthFor(gauges)))} />
      ))}
      <Text color="red" bold>
        {warning}
      </Text>
    </Text>
  );
}

function PlanLines({ status: { plans, currentPlan }, columns, maxRows }: Props & { maxRows: number }): ReactNode {
  const others = plans.filter(({ path }) => path !== currentPlan?.path);
  const shown = [...(currentPlan ? [currentPlan] : []), ...others].slice(0, maxRows);
  const more = plans.length > shown.length && <Text dimColor>+{plans.length - shown.length} more</Text>;
  return shown.map((plan, index) => (
    <Spread key={plan.path} right={index === shown.length - 1 && more} minLeft={17}>
      {plan.total > 0 && <Progress plan={plan} columns={columns > 40 ? 10 : 5} />}
      {plan.total > 0 ? ` ${plan.title}` : plan.title}
      <Text dimColor> · {plan.next ? `next: ${plan.next}` : plan.status}</Text>
    </Spread>
  ));
}
