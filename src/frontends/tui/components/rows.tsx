import { Box } from 'ink';
import type { ReactNode } from 'react';
import { widthOf } from '../../text-width.ts';
import type { Line } from '../text/lines.ts';
import { Text } from './Text.tsx';

type SpreadProps = {
  readonly children: ReactNode;
  readonly right?: ReactNode;
  /** `right` is left out if the children would get fewer columns than this. */
  readonly minLeft?: number;
  readonly inverse?: boolean;
};

/** One row, with `right` against its right edge. If that does not fit, it wraps to a second row, which is hidden. */
export function Spread({ children, right, minLeft = 16, inverse }: SpreadProps): ReactNode {
  return (
    <Box width="100%" height={1} flexShrink={0} flexWrap="wrap" overflowY="hidden" columnGap={1}>
      <Box flexBasis={minLeft} flexGrow={1} height={1}>
        <Text inverse={inverse}>{children}</Text>
      </Box>
      {right && <Text inverse={inverse}>{right}</Text>}
    </Box>
  );
}

type ListRowProps = SpreadProps & { readonly isCurrent?: boolean; readonly columns: number };

/** A row of a list or a menu. The one under the cursor is highlighted from edge to edge. */
export function ListRow({ children, right, isCurrent, columns }: ListRowProps): ReactNode {
  return (
    <Box width={columns} flexShrink={0}>
      {isCurrent && (
        <Box position="absolute">
          <Text inverse>{' '.repeat(columns)}</Text>
        </Box>
      )}
      <Spread right={right} inverse={isCurrent}>
        {isCurrent ? '❯ ' : '  '}
        {children}
      </Spread>
    </Box>
  );
}

/** A name with a dim note after it. */
export function Label({ text, note }: { text: string; note: string }): ReactNode {
  return (
    <Text>
      {text}
      <Text dimColor>{`  ${note}`}</Text>
    </Text>
  );
}

export function Divider({ title, columns, isAlarm }: { title: string; columns: number; isAlarm?: boolean }): ReactNode {
  const rule = isAlarm ? '━' : '─';
  return (
    <Text color={isAlarm ? 'red' : undefined} dimColor={!isAlarm}>
      {rule} {title} {rule.repeat(Math.max(0, columns - widthOf(title) - 3))}
    </Text>
  );
}

/** Lines that are already wrapped. An empty one gets a space, or Ink would give it no height. */
export function Lines({ lines }: { lines: readonly Line[] }): ReactNode {
  return lines.map(({ text, style, spans = [] }, row) => (
    <Text key={row} {...style}>
      {spans.flatMap((span, index) => [
        text.slice(spans[index - 1]?.to ?? 0, span.from),
        <Text key={span.from} {...span.style}>
          {text.slice(span.from, span.to)}
        </Text>,
      ])}
      {text === '' ? ' ' : text.slice(spans.at(-1)?.to ?? 0)}
    </Text>
  ));
}
