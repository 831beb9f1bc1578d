import { Box } from 'ink';
import type { ReactNode } from 'react';
import { truncate } from '../../text-width.ts';
import { useScreen } from '../hooks/use-screen.ts';
import { displayable } from '../text/wrap.ts';
import type { Size } from '../types.ts';
import { Text } from './Text.tsx';

type Props = {
  readonly size: Size;
  readonly title?: string;
  /** Shown in the bottom border. */
  readonly note?: ReactNode;
  readonly isActive?: boolean;
  readonly children: ReactNode;
};

const TWO_COLUMNS = 70;

const paddingOf = ({ columns }: Size): number => (columns > 34 ? 1 : 0);

export function innerSize(size: Size): Size {
  return { columns: Math.max(1, size.columns - 2 - 2 * paddingOf(size)), rows: Math.max(0, size.rows - 2) };
}

/** Shares the room between a list and its preview: side by side, or if it is narrow, the list above. */
export function splitSize({ columns, rows }: Size, listRows: number): [list: Size, preview: Size] {
  const isStacked = columns < TWO_COLUMNS;
  const width = Math.min(64, Math.max(Math.floor(columns * 0.4), Math.min(40, Math.floor(columns / 2))));
  const height = Math.max(3, Math.ceil(listRows) + 2);
  const list = isStacked ? { columns, rows: rows - height < 3 ? rows : height } : { columns: width, rows };
  return [list, isStacked ? { columns, rows: rows - list.rows } : { columns: columns - width, rows }];
}

/** Ink's borders cannot hold text, so the title and the note are laid over them. */
export function Panel({ size, title, note, isActive, children }: Props): ReactNode {
  const { hasColor } = useScreen();
  const { columns, rows } = size;
  return (
    <Box flexShrink={0}>
      <Box
        width={columns}
        height={rows}
        flexDirection="column"
        paddingX={paddingOf(size)}
        borderStyle="round"
        borderColor={isActive && hasColor ? 'cyan' : undefined}
        borderDimColor={!isActive}
      >
        {children}
      </Box>
      <Box position="absolute" width={columns} height={rows} paddingX={1} flexDirection="column">
        <Box flexGrow={1}>{title && <Text bold> {truncate(displayable(title), columns - 4)} </Text>}</Box>
        <Box alignSelf="flex-end">{note && <Text dimColor={typeof note === 'string'}> {note} </Text>}</Box>
      </Box>
    </Box>
  );
}
