import { join } from 'node:path';
import { useEffect } from 'react';
import { type LiveSession, readLiveSessions } from '../../../features/sessions/live-sessions.ts';
import type { Snapshot } from '../snapshot.ts';
import { watchedFrom, watchFiles } from '../watch-files.ts';

/** A working session writes all the time, so its changes are taken together. */
const THROTTLE_MS = 150;
/** A killed client changes no file. */
const POLL_MS = 4000;

/** Follows the running sessions without reading the whole workspace again. */
export function useRunning(latest: () => Snapshot, onChange: (running: LiveSession[]) => void): void {
  const { workspace, running } = latest();
  const targets = [join(workspace.claude.configFolder, 'sessions'), ...running.map(({ transcript }) => transcript)];
  const watched = JSON.stringify(targets.sort());
  useEffect(() => {
    let timer: NodeJS.Timeout | undefined;
    const check = (): void => {
      timer = undefined;
      const now = readLiveSessions(latest().workspace);
      if (JSON.stringify(now) !== JSON.stringify(latest().running)) onChange(now);
    };
    const checkSoon = (): void => {
      timer ??= setTimeout(check, THROTTLE_MS);
    };
    const poll = setInterval(checkSoon, POLL_MS);
    // If watching fails, the poll still finds each change.
    const stopWatching = watchFiles(watchedFrom(JSON.parse(watched)), checkSoon, checkSoon);
    return () => {
      clearInterval(poll);
      clearTimeout(timer);
      stopWatching();
    };
  }, [watched, latest, onChange]);
}
