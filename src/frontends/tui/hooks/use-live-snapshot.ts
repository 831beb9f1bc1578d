import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { gitStatusOf } from '../../../core/workspace/project.ts';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { describeError } from '../../../platform/errors.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Ui } from '../types.ts';
import { pathsToWatch, watchFiles } from '../watch-files.ts';
import { useRunning } from './use-running.ts';

/** File events this close together cause one refresh. */
const DEBOUNCE_MS = 30;
const MIN_POLL_MS = 4000;
const MAX_POLL_MS = 60_000;
/** Polling waits this many times as long as git took, so that a large repository costs no more CPU. */
const POLL_BACKOFF = 600;
/** Keeps "2 hours ago" true, and picks up what is not watched. */
const FULL_REFRESH_MS = 120_000;
const FULL_REFRESH_BACKOFF = 2000;

type LiveSnapshot = {
  readonly snapshot: Snapshot;
  /** Resolves once a snapshot that was begun after this call is in place. */
  readonly refresh: () => Promise<void>;
  /** The newest workspace, for an action that outlives the render that started it. */
  readonly workspace: () => Workspace;
};

/** Keeps the snapshot current, by watching the workspace's files and polling git. */
export function useLiveSnapshot(first: Snapshot, read: () => Promise<Snapshot>, say: Ui['say']): LiveSnapshot {
  const [snapshot, setSnapshot] = useState(first);
  const latest = useRef({ snapshot, readMs: 0 });
  const reads = useRef<{ running?: Promise<void>; waiting?: Promise<void> }>({});

  // One read runs at a time, and all the calls that come meanwhile share the next.
  const refresh = useCallback(() => {
    const readNow = async (): Promise<void> => {
      reads.current = { running: reads.current.waiting };
      const startedAt = performance.now();
      latest.current = { snapshot: await read(), readMs: performance.now() - startedAt };
      setSnapshot(latest.current.snapshot);
    };
    reads.current.waiting ??= Promise.resolve(reads.current.running)
      .then(readNow)
      .catch((error) => say(describeError(error), 'error'));
    return reads.current.waiting;
  }, [read, say]);

  const showRunning = useCallback(
    (running: Snapshot['running']) => {
      const before = latest.current.snapshot;
      latest.current.snapshot = { ...before, running };
      setSnapshot(latest.current.snapshot);
      // A session that has ended is now the last session.
      if (before.running.some((old) => !running.some(({ sessionId }) => sessionId === old.sessionId))) void refresh();
    },
    [refresh],
  );
  const latestSnapshot = useCallback(() => latest.current.snapshot, []);
  useRunning(latestSnapshot, showRunning);

  // As JSON, so that the watcher restarts only when the paths differ.
  const watched = useMemo(() => JSON.stringify(pathsToWatch(snapshot.workspace)), [snapshot]);
  useEffect(() => {
    let timer: NodeJS.Timeout | undefined;
    const onChange = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        void refresh();
      }, DEBOUNCE_MS);
    };
    const stopWatching = watchFiles(JSON.parse(watched), onChange, (error) =>
      say(`Files cannot be watched, so changes show late. R refreshes. ${describeError(error)}`, 'error'),
    );
    return () => {
      clearTimeout(timer);
      stopWatching();
    };
  }, [watched, refresh, say]);

  useEffect(() => {
    let isStopped = false;
    const poll = async (): Promise<void> => {
      const { workspace, git } = latest.current.snapshot;
      const startedAt = performance.now();
      const hasChanged = JSON.stringify(await gitStatusOf(workspace)) !== JSON.stringify(git);
      const delayMs = Math.min(MAX_POLL_MS, Math.max(MIN_POLL_MS, (performance.now() - startedAt) * POLL_BACKOFF));
      const ageMs = workspace.host.now().getTime() - workspace.now.getTime();
      const isOld = ageMs > Math.max(FULL_REFRESH_MS, latest.current.readMs * FULL_REFRESH_BACKOFF);
      if (hasChanged || isOld) await refresh();
      if (!isStopped) timer = setTimeout(poll, delayMs);
    };
    let timer = setTimeout(poll, MIN_POLL_MS);
    return () => {
      isStopped = true;
      clearTimeout(timer);
    };
  }, [refresh]);

  const workspace = (): Workspace => {
    const newest = latest.current.snapshot.workspace;
    return { ...newest, now: newest.host.now() };
  };
  return { snapshot, refresh, workspace };
}
