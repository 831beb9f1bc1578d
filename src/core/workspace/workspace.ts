import type { Draft } from '../../platform/changes/draft.ts';
import type { ClaudeLocations } from '../../platform/claude/locations.ts';
import { WsError } from '../../platform/errors.ts';
import type { Cache } from '../../platform/files/cache.ts';
import type { Disk } from '../../platform/files/disk.ts';
import type { Files, Problems } from '../../platform/files/files.ts';
import { abbreviateHome, isInside, relativePosix } from '../../platform/files/paths.ts';
import type { Settings } from '../settings/definitions.ts';
import type { Layer } from '../settings/read-settings.ts';
import type { Extensions } from './extensions.ts';
import type { Project } from './project.ts';

export type Folders = {
  readonly base: string;
  readonly active: string;
  readonly completed: string;
  readonly canceled: string;
  readonly sessions: string;
  readonly research: string;
  /** In the main checkout, since context must outlive a worktree. */
  readonly context: string;
  readonly knowledge: string;
};

/** One project at one moment: where its files are, and the means to read them. */
export type Workspace = Project & {
  readonly now: Date;
  readonly claude: ClaudeLocations;
  readonly settings: Settings;
  readonly settingLayers: readonly Layer[];
  /** Absent where `.claude/` is Claude Code's own configuration folder. */
  readonly folders?: Folders;
  readonly memoryFolder: string;
  readonly memoryPath: string;
  /** This project's private state, such as the journal. */
  readonly stateFolder: string;
  readonly files: Files;
  readonly disk: Disk;
  readonly cache: Cache;
  readonly problems: Problems;
  readonly extensions: Extensions;
};

export type DraftWorkspace = Workspace & { readonly files: Draft };

export type Outcome = {
  /** What was done, on one line. The history shows it. */
  readonly description: string;
  readonly notes?: readonly string[];
};

/** Drafts a change. It may run more than once, and must do nothing but edit the draft. */
export type Edit<Result extends Outcome = Outcome> = (workspace: DraftWorkspace) => Result | Promise<Result>;

export function requireFolders({ folders, root }: Workspace): Folders {
  if (folders) return folders;
  const message = `${root} is no workspace: its .claude folder is Claude Code's own configuration`;
  throw new WsError('refused', message, 'Run this in a project, or pass -C DIR.');
}

/** Relative to the workspace where it is inside, else from the home folder. */
export function displayPath({ root, host, folders }: Workspace, path: string): string {
  return folders && path !== root && isInside(root, path) ? relativePosix(root, path) : abbreviateHome(path, host.home);
}
