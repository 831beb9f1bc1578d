import { join } from 'node:path';
import { claim, readPrivate, removeOlderThan, writePrivate } from '../../platform/files/private-files.ts';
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

/** Whose handoff a session was given after `/clear` or `--resume`, and when. */
export type Handed = { readonly sessionId: string; readonly at: number };

export function noteHanded(host: Host, sessionId: string, fromId: string): void {
  const handed = { version: 1, sessionId: fromId, at: host.now().getTime() };
  writePrivate(join(sessionFolder(host, sessionId), 'handed.json'), handed);
}

export function handedTo(host: Host, sessionId: string): Handed | undefined {
  const { sessionId: fromId, at } = readPrivate(join(sessionFolder(host, sessionId), 'handed.json')) ?? {};
  return typeof fromId === 'string' && typeof at === 'number' ? { sessionId: fromId, at } : undefined;
}

export function pruneSessionState(host: Host): void {
  removeOlderThan(sessionsFolder(host), host.now().getTime() - KEEP_DAYS * DAY_MS);
}
