// Each CLAUDE_CONFIG_DIR is a profile with sessions of its own, but all of them share our state folder.
import { basename, join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { isPresent, resolveLinks } from '../../platform/files/paths.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { handoffsFolder, readStoredSession, type StoredSession, storedFiles } from './stored-handoffs.ts';

/** Stands for `~/.claude`, so that it still fits after the home folder has moved. */
const DEFAULT_PROFILE = 'default';

export function profileOf({ claude: { configFolder }, host }: Workspace): string {
  const usual = join(host.home, '.claude');
  if (configFolder === usual) return DEFAULT_PROFILE;
  const folder = resolveLinks(configFolder);
  return folder === resolveLinks(usual) ? DEFAULT_PROFILE : folder;
}

/** A session that names no profile, or one whose folder has gone, is shown in every profile rather than in none. */
export function isOfOtherProfile(workspace: Workspace, stored: StoredSession | undefined): boolean {
  const profile = stored?.profile;
  if (profile === undefined || profile === profileOf(workspace)) return false;
  return profile === DEFAULT_PROFILE || isPresent(profile);
}

/** A handoff that is saved outside any session has no stored session to name its profile, so its own name does. */
export function nameForSaved(workspace: Workspace, at: number): string {
  return `saved-${at}-${shortHash(profileOf(workspace))}`;
}

export function isFileOfOtherProfile(workspace: Workspace, path: string): boolean {
  const hash = /^saved-\d+-(\w+)\.md$/.exec(basename(path))?.[1];
  if (hash) return hash !== shortHash(profileOf(workspace));
  return isOfOtherProfile(workspace, readStoredSession(path.replace(/md$/, 'json')));
}

/** This profile's stored handoffs in all work trees, newest first. Callers can stop before all of them are opened. */
export function* storedInProfile(
  workspace: Workspace,
  isWanted: (path: string) => boolean = () => true,
): Generator<ReturnType<typeof storedFiles>[number]> {
  const all = namesIn(handoffsFolder(workspace)).flatMap((name) => storedFiles(join(handoffsFolder(workspace), name)));
  for (const file of all.sort((left, right) => right.modifiedAt - left.modifiedAt)) {
    if (isWanted(file.path) && !isFileOfOtherProfile(workspace, file.path)) yield file;
  }
}
