import { join } from 'node:path';
import { projectKey } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { Digest } from '../../platform/claude/transcripts/digest.ts';
import { restoreDigest } from '../../platform/claude/transcripts/restore-digest.ts';
import { listByAge, readPrivate } from '../../platform/files/private-files.ts';
import { asString, isObject } from '../../platform/json.ts';
import { fileSafe } from '../../platform/text/slug.ts';

export const STORED_VERSION = 1;

/** What the hooks keep of a session. It outlives the transcript, which Claude Code deletes after 30 days. */
export type StoredSession = {
  readonly version: number;
  readonly sessionId: string;
  readonly at: number;
  readonly digest: Digest;
  /** The `CLAUDE_CONFIG_DIR` that it ran under. */
  readonly profile?: string;
  /** The task that its "continue" referred to. Empty if there was none. */
  readonly earlierTask?: string;
};

export function handoffsFolder({ stateFolder }: Workspace): string {
  return join(stateFolder, 'handoffs');
}

export function worktreeHandoffs(workspace: Workspace, root = workspace.root): string {
  return join(handoffsFolder(workspace), projectKey(root));
}

/** A session has a `.json` file from the hooks, and a `.md` file if somebody saved a handoff in it. */
export function storedPath(workspace: Workspace, sessionId: string, ending: 'json' | 'md', root?: string): string {
  return join(worktreeHandoffs(workspace, root), `${fileSafe(sessionId)}.${ending}`);
}

export function storedFiles(folder: string): Array<{ readonly path: string; readonly modifiedAt: number }> {
  return listByAge(folder).filter(({ path }) => /\.(json|md)$/.test(path));
}

/** A damaged one counts as missing, since the transcript can stand in for it. */
export function readStoredSession(path: string): StoredSession | undefined {
  const stored = readPrivate(path);
  if (stored?.version !== STORED_VERSION || !isObject(stored.digest)) return undefined;
  const { sessionId, at, profile, earlierTask } = stored;
  const digest = restoreDigest(stored.digest);
  return digest && typeof sessionId === 'string' && typeof at === 'number'
    ? { version: STORED_VERSION, sessionId, at, digest, profile: asString(profile), earlierTask: asString(earlierTask) }
    : undefined;
}
