import { useInput, useStdin } from 'ink';
import { useEffect, useRef, useState } from 'react';
import { printable } from '../../../platform/text/printable.ts';
import { forInk, isPaste, pastedText, splitInput } from '../keys/split-input.ts';

const CTRL_C = '\u0003';
const FOCUS_REPORT = '\u001b[I';
/** How long an Esc waits to see whether it is the start of a longer key. */
const ESCAPE_WAIT_MS = 25;

type Options = { readonly isBusy: boolean; readonly isTyping: boolean; readonly onFocus: () => void };

/**
 * Ink passes keys that arrive together to `useInput` as one string, and does not render between keys. This reads stdin
 * just before Ink does, and puts back one key at a time, each after the one before it has been rendered.
 */
export function useKeyQueue({ isBusy, isTyping, onFocus }: Options): void {
  const { stdin } = useStdin();
  const [keyCount, setKeyCount] = useState(0);
  useInput(() => setKeyCount((count) => count + 1));
  // Set while the screen is ready for a key. It takes keys from the queue until one can be given to Ink.
  const takeKey = useRef<(queue: string[]) => string>(undefined);

  useEffect(() => {
    let queue: string[] = [];
    let unfinished = '';
    let timer: NodeJS.Timeout | undefined;
    const stopWaiting = (): void => {
      queue.push(...unfinished);
      unfinished = '';
      stdin.emit('readable');
    };
    const onReadable = (): void => {
      for (let chunk = stdin.read(); chunk !== null; chunk = stdin.read()) {
        const { keys, rest } = splitInput(unfinished + chunk);
        [queue, unfinished] = [queue.concat(keys), rest];
        clearTimeout(timer);
        if (rest && !isPaste(rest)) timer = setTimeout(stopWaiting, ESCAPE_WAIT_MS);
      }
      const input = takeKey.current?.(queue);
      if (!input) return;
      takeKey.current = undefined;
      stdin.unshift(input);
    };
    stdin.prependListener('readable', onReadable);
    return () => {
      clearTimeout(timer);
      stdin.off('readable', onReadable);
    };
  }, [stdin]);

  // `useInput` takes its new handler in an effect too, so by now every component sees the state that the last key left.
  useEffect(() => {
    takeKey.current = (queue) => {
      if (isBusy) return queue.includes(CTRL_C) ? CTRL_C : '';
      while (queue.length > 0) {
        // Plain characters go into a text field together, or a long text would need a render for each.
        const plainCount = isTyping ? queue.findIndex((key) => /\p{Cc}/u.test(key)) : 0;
        if (plainCount !== 0) return queue.splice(0, plainCount > 0 ? plainCount : Infinity).join('');
        const key = queue.shift() ?? '';
        if (key === FOCUS_REPORT) onFocus();
        const input = isPaste(key) ? isTyping && printable(pastedText(key)) : forInk(key);
        if (input) return input;
      }
      return '';
    };
    const immediate = setImmediate(() => stdin.emit('readable'));
    return () => clearImmediate(immediate);
  }, [stdin, isBusy, isTyping, onFocus, keyCount]);
}
