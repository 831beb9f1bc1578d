import { statSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn, readPrivate } from '../files/private-files.ts';
import { asString } from '../json.ts';
import { isRunning, withoutReusedIds } from '../processes.ts';

export type RunningSession = {
  readonly pid: number;
  readonly sessionId: string;
  readonly cwd?: string;
  readonly name?: string;
  readonly status?: string;
  readonly waitingFor?: string;
  readonly entrypoint?: string;
  /** Its pane, such as `0:@0.%0`. */
  readonly tmux?: string;
};

const TEXT_FIELDS = ['cwd', 'name', 'status', 'waitingFor', 'entrypoint', 'tmux'] as const;

/** Each client keeps a file about itself, which stays behind when it is killed. The folder also holds keys. */
export function runningSessions(configFolder: string): RunningSession[] {
  const folder = join(configFolder, 'sessions');
  const running = namesIn(folder).flatMap((name) => {
    const client = /^\d+\.json$/.test(name) ? readPrivate(join(folder, name)) : undefined;
    const [pid, sessionId] = [Number.parseInt(name, 10), asString(client?.sessionId)];
    if (!sessionId || !isRunning(pid, asString(client?.procStart))) return [];
    const seenAt = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    return [
      { pid, sessionId, seenAt, ...Object.fromEntries(TEXT_FIELDS.map((key) => [key, asString(client?.[key])])) },
    ];
  });
  return withoutReusedIds(running).map(({ seenAt: _, ...session }) => session);
}
