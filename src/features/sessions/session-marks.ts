import { join } from 'node:path';
import { claim, removeOlderThan } from '../../platform/files/private-files.ts';
import { type Host, userFolder } from '../../platform/host.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { fileSafe } from '../../platform/text/slug.ts';

const KEEP_DAYS = 30;

export const sessionsFolder = (host: Host): string => join(userFolder(host, 'state'), 'sessions');

export function sessionFolder(host: Host, sessionId: string): string {
  return join(sessionsFolder(host), fileSafe(sessionId));
}

/** True once in a session for each subject, also when hooks race. */
export function isFirstTime(host: Host, sessionId: string, subject: string): boolean {
  return claim(join(sessionFolder(host, sessionId), `told-${shortHash(subject)}`));
}

export function pruneSessionState(host: Host): void {
  removeOlderThan(sessionsFolder(host), host.now().getTime() - KEEP_DAYS * DAY_MS);
}
