import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { describeError } from '../../../platform/errors.ts';
import { type Press, useCommands } from '../hooks/use-commands.ts';
import { useScreen } from '../hooks/use-screen.ts';
import { type Line, line } from '../text/lines.ts';
import { pageOf } from '../text/wrap.ts';
import type { Preview, Size } from '../types.ts';
import { innerSize, Panel } from './Panel.tsx';
import { Lines } from './rows.tsx';

/** Holding a key down should not compute a diff for every row that the cursor passes. */
const LOAD_DELAY_MS = 30;

type Props = {
  readonly preview: Preview | undefined;
  readonly size: Size;
  /** True if there is no list beside it, so that the keys for moving scroll it. */
  readonly isActive?: boolean;
};

const errorLines = (error: unknown): Line[] => [line(describeError(error), { color: 'red' })];

/** Give it a `key` that names what is shown. It then keeps its scroll position through a refresh. */
export function PreviewPanel({ preview, size, isActive }: Props): ReactNode {
  const { columns, rows } = innerSize(size);
  const [offset, setOffset] = useState(0);
  const page = pageOf(usePreviewLines(preview), columns, rows, offset);

  const scrollBy = (lines: number) => (press: Press) => setOffset(Math.max(0, page.offset + press.step * lines));
  useCommands(useScreen().scopes, {
    scroll: scrollBy(1),
    scrollLines: scrollBy(2),
    scrollPage: scrollBy(Math.max(1, rows - 1)),
    ...(isActive && { move: scrollBy(1), moveTen: scrollBy(10), moveToEnd: scrollBy(Infinity) }),
  });

  if (size.rows === 0) return null;
  const arrows = `${page.offset > 0 ? '↑' : ''}${page.hasMore ? '↓' : ''}`;
  const note = arrows && `${arrows} ${isActive ? 'j/k' : 'J/K'}`;
  return (
    <Panel size={size} title={preview?.title} note={note} isActive={isActive}>
      <Lines lines={page.lines} />
    </Panel>
  );
}

/** After a refresh, the slow part keeps its old text until the new has loaded. */
function usePreviewLines(preview: Preview | undefined): Line[] {
  const [loaded, setLoaded] = useState<readonly Line[]>([]);
  const lines = useMemo(() => {
    try {
      return preview?.lines() ?? [];
    } catch (error) {
      return errorLines(error);
    }
  }, [preview]);

  const loadMore = preview?.loadMore;
  useEffect(() => {
    if (!loadMore) return;
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const more = await loadMore().catch(errorLines);
      if (isCurrent) setLoaded(more);
    }, LOAD_DELAY_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [loadMore]);

  return [...lines, ...(loadMore ? loaded : [])];
}
