import { join } from 'node:path';
import { projectKey } from '../../core/workspace/project.ts';
import { projectTranscripts, worktreesOf } from '../../core/workspace/project-transcripts.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { withLock } from '../../platform/changes/lock.ts';
import { refuseAgent } from '../../platform/claude/agent.ts';
import { WsError } from '../../platform/errors.ts';
import { isPresent } from '../../platform/files/paths.ts';
import { namesIn, removePrivate, sizeOfPrivate } from '../../platform/files/private-files.ts';
import { type Host, userFolder } from '../../platform/host.ts';
import { listSome } from '../../platform/text/phrases.ts';
import { sessionFolder, sessionsFolder } from '../sessions/session-marks.ts';
import { handoffsFolder } from '../sessions/stored-handoffs.ts';

export type PrivateItem = { readonly path: string; readonly holds: string; readonly bytes: number };

const LOCK_WAIT_MS = 10_000;

const CONTENTS: Readonly<Record<string, string>> = {
  journal: 'the history that undo needs',
  handoffs: 'handoffs, which quote your prompts',
  'memory-versions': 'earlier versions of memory files',
  copies: 'copies of compressed text and of removed research',
  plans: 'plans that you approved in plan mode',
  team: 'the copy of the team memory that sync merges in',
  'team.json': 'where team memory is synced to',
  'gate-off.json': 'that the gate is switched off',
  'gate-audit.jsonl': "the gate's log",
  'kept.json': 'the findings that you chose to keep',
  'suggestions.json': 'which suggestions you added or dismissed',
  overstepped: 'files that the repair loop put aside',
};

const item = (path: string, holds: string): PrivateItem => ({ path, holds, bytes: sizeOfPrivate(path) });

/** All that we keep about one project outside its own files and Claude Code's. */
export function privateStateOf(workspace: Workspace): PrivateItem[] {
  const { host, stateFolder } = workspace;
  // The handoffs are filed by work tree, so their folders also name the work trees that are gone.
  const handoffs = handoffsFolder(workspace);
  const keys = [...worktreesOf(workspace).map(projectKey), ...namesIn(handoffs)];
  const sessionIds = [
    ...namesIn(handoffs).flatMap((key) => namesIn(join(handoffs, key)).map((name) => name.replace(/\.\w+$/, ''))),
    ...[...projectTranscripts(workspace)].map(({ sessionId }) => sessionId),
  ];
  const cache = userFolder(host, 'cache');
  return [
    ...namesIn(stateFolder).map((name) => item(join(stateFolder, name), CONTENTS[name] ?? 'bookkeeping')),
    ...[...new Set(sessionIds.map((id) => sessionFolder(host, id)))]
      .filter(isPresent)
      .map((path) => item(path, "a session's state")),
    ...namesIn(cache)
      .filter((name) => keys.some((key) => name.startsWith(`${key}.`)))
      .map((name) => item(join(cache, name), 'a cache')),
  ];
}

/** The settings stay, and so does the record of what `install` added, which `uninstall` needs. */
export function privateStateOfAll(host: Host): PrivateItem[] {
  const projects = join(userFolder(host, 'state'), 'projects');
  return [
    ...namesIn(projects).map((name) => item(join(projects, name), "a project's history, handoffs and copies")),
    item(sessionsFolder(host), 'the state of sessions'),
    item(join(userFolder(host, 'state'), 'signing-key.json'), "the key for the gate's tokens"),
    item(userFolder(host, 'cache'), 'caches'),
  ].filter(({ path }) => isPresent(path));
}

/** It goes past the journal, since a copy for undo would defeat its purpose. */
export async function purge(host: Host, items: readonly PrivateItem[]): Promise<void> {
  refuseAgent(host, 'delete the private state');
  await withLock(userFolder(host, 'state'), LOCK_WAIT_MS, async () => {
    for (const { path } of items) removePrivate(path);
  });
  const left = items.map(({ path }) => path).filter(isPresent);
  if (left.length > 0)
    throw new WsError('unwritable', `Could not delete ${listSome(left, 3)}`, 'Check who owns it, and run this again.');
}
