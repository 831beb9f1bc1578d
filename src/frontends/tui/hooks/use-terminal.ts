import { useStdout } from 'ink';
import { useCallback, useEffect, useState } from 'react';
import { ERASE_SCREEN, enterFullScreen, leaveFullScreen } from '../terminal.ts';
import type { Size } from '../types.ts';

type Terminal = {
  /** The room for a frame. */
  readonly size: Size;
  readonly repaint: () => void;
  /** Hands the terminal to another program while `work` runs. `work` must block, or Ink would draw over it. */
  readonly lend: <Result>(work: () => Result) => Result;
};

// When a frame is as tall as the terminal, Ink 6 clears the screen and the scrollback on every render. So we leave it
// the last row.
const roomIn = ({ columns, rows }: NodeJS.WriteStream): Size => ({ columns: columns || 80, rows: (rows || 24) - 1 });

export function useTerminal(): Terminal {
  const { stdout, write } = useStdout();
  const [size, setSize] = useState(() => roomIn(stdout));
  // Ink draws its last frame again after anything that is written through it.
  const repaint = useCallback(() => write(ERASE_SCREEN), [write]);

  useEffect(() => {
    const onResize = (): void => {
      setSize(roomIn(stdout));
      // The old frame may now be too tall, and Ink's listener, which runs next, would clear the scrollback for it.
      // Node sets the true value again before the next resize event.
      stdout.rows = Infinity;
    };
    const onResume = (): void => {
      enterFullScreen();
      // The window may have been resized while we were stopped.
      process.emit('SIGWINCH');
      repaint();
    };
    stdout.prependListener('resize', onResize);
    process.on('SIGCONT', onResume);
    return () => {
      stdout.off('resize', onResize);
      process.off('SIGCONT', onResume);
    };
  }, [stdout, repaint]);

  function lend<Result>(work: () => Result): Result {
    leaveFullScreen();
    try {
      return work();
    } finally {
      enterFullScreen();
      repaint();
    }
  }

  return { size, repaint, lend };
}
