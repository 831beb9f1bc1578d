import { Box } from 'ink';
import type { ReactNode } from 'react';
import { formatAgo } from '../../../platform/text/dates.ts';
import { widthOf } from '../../text-width.ts';
import { useScreen } from '../hooks/use-screen.ts';
import { line } from '../text/lines.ts';
import { pageOf } from '../text/wrap.ts';
import type { Size } from '../types.ts';
import { Bar, Progress } from './bars.tsx';
import { KeyHints } from './Footer.tsx';
import { Layout } from './Layout.tsx';
import { Divider, Lines, Spread } from './rows.tsx';
import { Branch, gitState, memoryLimits, memoryWarning } from './StatusSummary.tsx';
import { Text } from './Text.tsx';

const MAX_LIST_ROWS = 12;
/** A pane at least this tall has a blank row between its sections. */
const ROOMY_ROWS = 23;

/** The narrow live view. Its two lists get shorter until it fits. */
export function Pane({ size }: { size: Size }): ReactNode {
  const { status, workspace } = useScreen().snapshot;
  const { project, state, git, memory, plans, gate, checkpoints, findings, problems } = status;
  const columns = size.columns - 2;
  const barColumns = Math.max(3, Math.min(30, columns - 16));
  const plan = status.currentPlan ?? plans[0];
  const warning = memory.exists && !memory.readable ? ' MEMORY.md cannot be read' : memoryWarning(status);
  return (
    <Layout size={size} footer={<KeyHints columns={size.columns - 1} />}>
      <Box width={size.columns} height={size.rows} paddingX={1} flexDirection="column" overflowY="hidden">
        <Spread right={<Text dimColor>{state}</Text>} minLeft={Math.min(16, widthOf(project))}>
          <Text bold>{project}</Text>
        </Spread>
        <Spread right={<Text color={git?.dirty ? 'magenta' : 'green'}>{gitState(status)}</Text>} minLeft={8}>
          <Branch status={status} />
        </Spread>
        <Section title="Memory" size={size}>
          {!memory.exists && <Text dimColor>no MEMORY.md yet</Text>}
          {memory.readable &&
            memoryLimits(status).map((limit) => <Bar key={limit.text} {...limit} columns={barColumns} />)}
          {warning && <Text color="red">!{warning}</Text>}
        </Section>
        <Section title="Plan" size={size}>
          {plan && (
            <>
              <Spread right={plans.length > 1 && <Text dimColor>+{plans.length - 1}</Text>}>
                <Text bold>{plan.title}</Text>
              </Spread>
              {plan.total > 0 ? <Progress plan={plan} columns={barColumns} /> : <Text dimColor>{plan.status}</Text>}
              {plan.next && <Lines lines={pageOf([line(`Next: ${plan.next}`)], columns, 3).lines} />}
            </>
          )}
        </Section>
        {gate && (
          <Section title="Gate" size={size}>
            <Text>{`${gate.audit.allowed} allowed, ${gate.audit.blocked} blocked`}</Text>
          </Section>
        )}
        <Section title="Checkpoints" size={size} count={checkpoints.length}>
          {checkpoints.slice(0, MAX_LIST_ROWS).map(({ name, savedAt }) => (
            <Spread
              key={name}
              right={<Text dimColor>{formatAgo(Date.parse(savedAt), workspace.now)}</Text>}
              minLeft={12}
            >
              {name}
            </Spread>
          ))}
        </Section>
        <Section title="Findings" size={size} count={findings.length + problems.length}>
          <Lines lines={problems.map((problem) => line(`! ${problem.replace(/\/\S*\//g, '')}`, { color: 'red' }))} />
          {findings.slice(0, MAX_LIST_ROWS).map(({ id, title, subject }) => (
            <Text key={id}>
              {title} <Text dimColor>{subject.replace(/^\d{4}-\d\d-\d\d-/, '')}</Text>
            </Text>
          ))}
        </Section>
      </Box>
    </Layout>
  );
}

type SectionProps = Readonly<{ title: string; size: Size; count?: number; children: ReactNode }>;

/** A section with a `count` is a list, and loses its last rows if the pane is short. */
function Section({ title, size, count, children }: SectionProps): ReactNode {
  const gap = size.rows >= ROOMY_ROWS ? 1 : 0;
  return (
    <Box flexDirection="column" marginTop={gap} flexShrink={count ? 1 : 0} minHeight={2} overflowY="hidden">
      <Box flexDirection="column" flexShrink={0}>
        <Divider title={count ? `${title} (${count})` : title} columns={size.columns - 2} />
        {count === 0 || !children ? <Text dimColor>none</Text> : children}
      </Box>
    </Box>
  );
}
