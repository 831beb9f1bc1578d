import { readUserStore } from '../core/settings/user-store.ts';
import { type OpenOptions, openWorkspace } from '../core/workspace/open-workspace.ts';
import { findProject } from '../core/workspace/project.ts';
import type { Workspace } from '../core/workspace/workspace.ts';
import type { Host } from '../platform/host.ts';
import { allExtensions, READING_EXTENSIONS } from './extensions.ts';

export type PlaceFlags = { readonly cwd?: string; readonly settings?: string; readonly set?: readonly string[] };

export function openOptions({ settings, set }: PlaceFlags): OpenOptions {
  return { claudeSettings: settings, overrides: set, extensions: READING_EXTENSIONS };
}

export function workspaceAt(host: Host, flags: PlaceFlags): Workspace {
  return openWorkspace(findProject(host, flags.cwd), {
    ...openOptions(flags),
    readUserSettings: readUserStore,
    extensions: allExtensions(),
  });
}
