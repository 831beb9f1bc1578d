import { Box } from 'ink';
import type { ReactNode } from 'react';
import { contextFill, isNearLimit, isWaiting, type LiveSession } from '../../../features/sessions/live-sessions.ts';
import { thousands } from '../../../platform/text/phrases.ts';
import { truncate } from '../../text-width.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Size } from '../types.ts';
import { Bar } from './bars.tsx';
import { Spread } from './rows.tsx';
import { Text } from './Text.tsx';

const NEAR_LIMIT = <Text color="magenta">Nearly full: s checkpoints</Text>;

const percentOf = (session: LiveSession): string => `${Math.round(contextFill(session) * 100)}%`;

function State({ session }: { session: LiveSession }): ReactNode {
  if (isWaiting(session)) return <Text color="red">waiting</Text>;
  return session.status === 'busy' ? <Text color="green">working</Text> : <Text dimColor>{session.status}</Text>;
}

/** One row for each session on the full screen, as far as there is room. */
export function screenSessionRows({ running, status }: Snapshot, { columns, rows }: Size): ReactNode[] {
  const shown = running.slice(0, Math.max(rows > 12 ? 1 : 0, Math.floor((rows - 20) / 3)));
  const more = running.length > shown.length && <Text dimColor>+{running.length - shown.length} more</Text>;
  const lines = shown.map((session) => {
    const { name, waitingFor, contextTokens, lastAction, root } = session;
    // Of several sessions in one work tree, we cannot tell which works on its current plan.
    const isAloneHere = root === status.root && running.every((other) => other === session || other.root !== root);
    const step = session.step ?? (isAloneHere && status.currentPlan?.next);
    const details = [contextTokens && `context ${percentOf(session)}`, lastAction, step && `step: ${step}`];
    return (
      <Spread right={session === shown.at(-1) && more} minLeft={24}>
        <Text bold>{truncate(name, Math.floor(columns / 3))}</Text> <State session={session} />
        {waitingFor && `: ${waitingFor}`}
        <Text dimColor>{details.map((detail) => (detail ? ` · ${detail}` : '')).join('')}</Text>
      </Spread>
    );
  });
  return [...lines, ...(shown.length > 0 && running.some(isNearLimit) ? [NEAR_LIMIT] : [])].map((row, index) => (
    <Box key={index} height={1} flexShrink={0} paddingX={1}>
      {row}
    </Box>
  ));
}

/** The first `detailed` sessions get several rows, and the others one. */
export function paneSessionRows({ running, status }: Snapshot, barColumns: number, detailed: number): ReactNode[] {
  const rows = running.flatMap((session, index) => {
    const { name, waitingFor, contextTokens, lastAction, step } = session;
    const heading = (
      <Spread right={<State session={session} />} minLeft={8}>
        <Text bold>{name}</Text>
      </Spread>
    );
    if (index >= detailed) return [heading];
    const use = ` ${percentOf(session)} (${thousands(contextTokens ?? 0)})`;
    return [
      heading,
      waitingFor && <Text color="red">{waitingFor}</Text>,
      contextTokens && <Bar fraction={contextFill(session)} columns={barColumns} text={use} />,
      lastAction && <Text dimColor>{lastAction}</Text>,
      // The pane shows the current plan's step further down.
      step && step !== status.currentPlan?.next && <Text dimColor>Step: {step}</Text>,
    ];
  });
  return [...rows, running.some(isNearLimit) && NEAR_LIMIT].filter(Boolean);
}
