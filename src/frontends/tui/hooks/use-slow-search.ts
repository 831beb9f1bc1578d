import { useEffect, useState } from 'react';
import { describeError } from '../../../platform/errors.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Item } from '../types.ts';

/** A search that may take longer than a key. It stops once the signal says that the words have changed. */
export type SlowSearch = (snapshot: Snapshot, words: string, signal?: AbortSignal) => Promise<Item[]>;

type Answer = { readonly words: string; readonly items: readonly Item[]; readonly failure?: string };

const NO_ANSWER: Answer = { words: '', items: [] };
/** The search starts when typing has paused for this long. */
const PAUSE_MS = 90;

/** The latest answer, which is for earlier words while a search still runs. */
export function useSlowSearch(snapshot: Snapshot | undefined, words: string, search?: SlowSearch): Answer {
  const [answer, setAnswer] = useState(NO_ANSWER);
  useEffect(() => {
    if (!words) setAnswer(NO_ANSWER);
    if (!snapshot || !search || !words) return;
    const controller = new AbortController();
    const timer = setTimeout(async () => {
      const result = await search(snapshot, words, controller.signal).then(
        (items) => ({ items }),
        (error) => ({ items: [], failure: describeError(error) }),
      );
      if (!controller.signal.aborted) setAnswer({ words, ...result });
    }, PAUSE_MS);
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [snapshot, words, search]);
  return answer;
}
