import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { userSettingsPath } from '../../core/settings/read-settings.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { otherPlanPlaces } from '../../features/plans/other-plans.ts';
import { handoffPlaces } from '../../features/sessions/read-handoff.ts';
import { settingsFiles } from '../../platform/claude/settings.ts';
import { systemCode } from '../../platform/errors.ts';
import { isInside } from '../../platform/files/paths.ts';
import { ENFORCER_FILE } from '../../protocols/gate/policy.ts';
import { GOODVIBES } from '../../protocols/knowledge/places.ts';
import { TASKS_FILE } from '../../protocols/tasks/tiny-tasks.ts';

type WatchedPaths = { readonly targets: readonly string[]; readonly folders: readonly string[] };

/** Every file and folder that the screen reads, apart from the work tree, which is too large to watch. */
function targetsOf(workspace: Workspace): string[] {
  const { folders, checkout, root, memoryFolder, stateFolder, host, claude } = workspace;
  const inBase = ['plans', 'research', 'context', 'guides', 'ws.json', 'gate.json'];
  const inGit = ['HEAD', 'index', 'MERGE_HEAD', join('logs', 'HEAD')];
  return [
    memoryFolder,
    stateFolder,
    userSettingsPath(host),
    ...settingsFiles({ ...workspace, configFolder: claude.configFolder }).map(({ path }) => path),
    ...handoffPlaces(workspace),
    ...otherPlanPlaces(workspace),
    ...[TASKS_FILE, ENFORCER_FILE, GOODVIBES].map((name) => join(root, name)),
    ...(folders ? [folders.context, folders.knowledge, ...inBase.map((name) => join(folders.base, name))] : []),
    ...inGit.map((name) => join(checkout?.gitFolder ?? join(root, '.git'), name)),
  ];
}

function nearestFolder(path: string): string {
  const parent = dirname(path);
  return parent === path || existsSync(parent) ? parent : nearestFolder(parent);
}

export const pathsToWatch = (workspace: Workspace): WatchedPaths => watchedFrom(targetsOf(workspace));

/** Each target is watched from the nearest folder above it, so that it is seen when it is made or replaced. */
export function watchedFrom(targets: readonly string[]): WatchedPaths {
  const all = [...new Set(targets.map(nearestFolder))];
  return {
    targets,
    folders: all.filter((folder) => !all.some((other) => other !== folder && isInside(other, folder))),
  };
}

const POLL_MS = 1000;

/** Where the system has no watches left, it polls. Returns the function that stops watching. */
export function watchFiles(paths: WatchedPaths, onChange: () => void, onError: (error: unknown) => void): () => void {
  const isWanted = (path: string): boolean =>
    paths.targets.some(
      (target) => isInside(path, target) || (isInside(target, path) && !/[\\/]\./.test(path.slice(target.length))),
    );
  const options = { ignoreInitial: true, ignorePermissionErrors: true, ignored: (path: string) => !isWanted(path) };
  // `ready` counts as a change, because a file may have changed while the watches were being set.
  const start = (usePolling: boolean): FSWatcher =>
    watch([...paths.folders], { ...options, usePolling, interval: POLL_MS, binaryInterval: POLL_MS })
      .on('all', onChange)
      .on('ready', onChange);
  const watcher = start(false);
  let poller: FSWatcher | undefined;
  watcher.on('error', (error) => {
    if (!['ENOSPC', 'EMFILE', 'ENFILE'].includes(systemCode(error) ?? '')) return onError(error);
    if (poller) return;
    poller = start(true).on('error', onError);
    // Closing removes the listeners, and the other folders' errors may still be on their way.
    watcher.close().catch(onError);
    watcher.on('error', () => {});
  });
  return () => void (poller ?? watcher).close().catch(onError);
}
