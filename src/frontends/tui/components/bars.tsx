import { type ReactNode, useContext } from 'react';
import { IsInverse, Text } from './Text.tsx';

type BarProps = Readonly<{ fraction: number; columns: number; color?: string; text?: string }>;

/** Empty only at 0 and full only at 1. Without a colour it is a gauge, which turns yellow and then red as it fills. */
export function Bar({ fraction, columns, color, text }: BarProps): ReactNode {
  const nearest = Math.min(columns - 1, Math.max(1, Math.round(fraction * columns)));
  const filled = fraction >= 1 ? columns : fraction > 0 ? nearest : 0;
  // In the highlighted row, a whole block would look like a hole.
  const [full, empty] = useContext(IsInverse) ? ['■', '·'] : ['█', '░'];
  return (
    <Text>
      <Text color={color ?? (fraction > 1 ? 'red' : fraction > 0.9 ? 'yellow' : 'green')}>{full.repeat(filled)}</Text>
      <Text dimColor>{empty.repeat(columns - filled)}</Text>
      {text}
    </Text>
  );
}

export function Progress({ plan, columns }: { plan: { done: number; total: number }; columns: number }): ReactNode {
  return <Bar fraction={plan.done / plan.total} columns={columns} color="cyan" text={` ${plan.done}/${plan.total}`} />;
}
