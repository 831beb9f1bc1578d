import { useEffect, useState } from 'react';
import { describeError } from '../../../platform/errors.ts';
import type { Snapshot } from '../snapshot.ts';
import { useScreen } from './use-screen.ts';

/** Long enough for the view to be drawn first, and for Tab to pass it without starting a read. */
const DELAY_MS = 30;

export type SlowRead<Value> = { readonly value?: Value; readonly failure?: string };

/** Reads what only one view needs, while that view is shown. After a refresh the old value stays until the new is read. */
export function useSlowRead<Value>(isActive: boolean, read: (snapshot: Snapshot) => Promise<Value>): SlowRead<Value> {
  const { snapshot } = useScreen();
  const [result, setResult] = useState<SlowRead<Value>>({});
  useEffect(() => {
    if (!isActive) return;
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const next = await read(snapshot).then(
        (value) => ({ value }),
        (error) => ({ failure: describeError(error) }),
      );
      if (isCurrent) setResult(next);
    }, DELAY_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [isActive, snapshot, read]);
  return result;
}

/** What an empty list says: why the read failed, that it still runs, or else `empty`. */
export function emptyText({ value, failure }: SlowRead<unknown>, empty: string): string {
  return failure ?? (value === undefined ? 'Reading…' : empty);
}
