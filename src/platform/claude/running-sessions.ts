import { join } from 'node:path';
import { namesIn, readPrivate } from '../files/private-files.ts';
import { asString } from '../json.ts';
import { isRunning } from '../processes.ts';

export type RunningSession = { readonly pid: number; readonly sessionId: string; readonly cwd?: string };

/** Each client keeps a file about itself, which stays behind when it is killed. The folder also holds keys. */
export function runningSessions(configFolder: string): RunningSession[] {
  const folder = join(configFolder, 'sessions');
  return namesIn(folder).flatMap((name) => {
    const client = /^\d+\.json$/.test(name) ? readPrivate(join(folder, name)) : undefined;
    const [pid, sessionId] = [Number.parseInt(name, 10), asString(client?.sessionId)];
    return sessionId && isRunning(pid, asString(client?.procStart))
      ? [{ pid, sessionId, cwd: asString(client?.cwd) }]
      : [];
  });
}
