import { dirname, join } from 'node:path';
import { isPresent } from '../../platform/files/paths.ts';
import { readPrivate, removeOlderThan, removePrivate, writePrivate } from '../../platform/files/private-files.ts';
import type { Host } from '../../platform/host.ts';
import { asString } from '../../platform/json.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { fileSafe } from '../../platform/text/slug.ts';
import { sessionFolder } from './session-marks.ts';

const FORMAT_VERSION = 1;

const callsFolder = (host: Host): string => sessionFolder(host, 'tool-calls');
const mainPath = (host: Host, sessionId: string): string => join(sessionFolder(host, sessionId), 'main-checkout.json');

/** Claude Code tells only hooks where the agent is. So the hook before a call leaves that for the MCP server. */
export function noteFolderOfCall(host: Host, toolUseId: string, folder: string): void {
  writePrivate(join(callsFolder(host), fileSafe(toolUseId)), { version: FORMAT_VERSION, folder });
}

export function takeFolderOfCall(host: Host, toolUseId: string): string | undefined {
  const path = join(callsFolder(host), fileSafe(toolUseId));
  const folder = asString(readPrivate(path)?.folder);
  removePrivate(path);
  return folder;
}

/** A call that the user refused never reaches the server. */
export function pruneFoldersOfCalls(host: Host): void {
  removeOlderThan(callsFolder(host), host.now().getTime() - DAY_MS);
}

/** Once a linked worktree is removed, nothing on disk says which project it belonged to. */
export function noteMainCheckout(host: Host, sessionId: string, folder: string): void {
  writePrivate(mainPath(host, sessionId), { version: FORMAT_VERSION, folder });
}

/** The session's launch folder, or if that has been removed, the project that it was part of. */
export function survivingFolder(host: Host, sessionId: string | undefined, launchFolder: string, cwd?: string): string {
  if (isPresent(launchFolder)) return launchFolder;
  const noted = sessionId && asString(readPrivate(mainPath(host, sessionId))?.folder);
  const above = /[\\/]\.claude[\\/]worktrees[\\/]/.exec(launchFolder)?.index;
  const candidates = [noted, above && launchFolder.slice(0, above), cwd && cwd !== dirname(cwd) && cwd];
  return candidates.find((folder): folder is string => typeof folder === 'string' && isPresent(folder)) ?? launchFolder;
}
