import { dirname, join } from 'node:path';
import { clientSettingsFlag } from '../../platform/claude/client-flags.ts';
import { claudeConfigFolder, locateClaude } from '../../platform/claude/locations.ts';
import { Boundary } from '../../platform/files/boundary.ts';
import { Cache } from '../../platform/files/cache.ts';
import { Disk } from '../../platform/files/disk.ts';
import { Problems } from '../../platform/files/files.ts';
import { isInside, resolveLinks } from '../../platform/files/paths.ts';
import { userFolder } from '../../platform/host.ts';
import { flagLayer, mergeLayers, readLayer, type SettingsReader, userSettingsPath } from '../settings/read-settings.ts';
import type { Extensions } from './extensions.ts';
import { cachePathOf, localSettingsRoot, type Project, stateFolderOf } from './project.ts';
import type { Folders, Workspace } from './workspace.ts';

export type OpenOptions = {
  /** What Claude Code is given as `--settings`. */
  readonly claudeSettings?: string;
  /** Our own settings, as `key=value`. */
  readonly overrides?: readonly string[];
  /** Hooks and `status` leave this out, and get a plain JSON reader. */
  readonly readUserSettings?: SettingsReader;
  readonly extensions?: Extensions;
};

/** Reads the settings and nothing else; it writes nothing. */
export function openWorkspace(project: Project, options: OpenOptions = {}): Workspace {
  const { host, root, mainRoot, projectPath, launchFolder } = project;
  const problems = new Problems();
  const configFolder = claudeConfigFolder(host, launchFolder);
  const folders = problems.attempt(() => foldersOf(project, configFolder));

  const user = readLayer(new Disk(), userSettingsPath(host), 'user', problems, options.readUserSettings);
  const flags = flagLayer(options.overrides ?? []);
  // `folders` is also missing in a clone whose .claude links to Claude Code's folder, and that clone is not trusted.
  const isUsersOwn = !folders && (root === resolveLinks(host.home) || root === resolveLinks(dirname(configFolder)));
  const isGuarded = !isUsersOwn && !mergeLayers([user, flags])['files.followSymlinks'];
  const ownFolders = [configFolder, userFolder(host, 'state'), userFolder(host, 'config')];
  const boundary = new Boundary(
    isGuarded ? [root, mainRoot] : [],
    ownFolders.filter((own) => !isInside(own, root)),
  );
  const guarded = new Disk({ boundary });
  const projectLayers = folders ? [readLayer(guarded, join(folders.base, 'ws.json'), 'project', problems)] : [];
  const settingLayers = [user, ...projectLayers, flags];

  const settingsFlag = options.claudeSettings ?? clientSettingsFlag(host.env, launchFolder);
  const launch = { launchFolder, mainRoot: localSettingsRoot(project), projectPath, settingsFlag };
  const claude = locateClaude(host, launch, guarded, problems);
  // A cloned settings file can point the memory at any folder, so its text must never move into the repository.
  const settings = {
    ...mergeLayers(settingLayers),
    ...(claude.memoryScope === 'project' && { 'memory.privateContext': true }),
  };
  const legacyEncoding = settings['files.legacyEncoding'];
  const cache = new Cache(cachePathOf(project, 'json'), `${BUILD_ID}:${legacyEncoding}`, problems);
  const disk = new Disk({ boundary, cache, legacyEncoding, problems });
  return {
    ...project,
    now: host.now(),
    claude,
    settings,
    settingLayers,
    folders,
    memoryFolder: claude.memoryFolder,
    memoryPath: join(claude.memoryFolder, 'MEMORY.md'),
    stateFolder: stateFolderOf(project),
    files: disk,
    disk,
    cache,
    problems,
    extensions: options.extensions ?? {},
  };
}

function foldersOf({ root, mainRoot, host }: Project, configFolder: string): Folders | undefined {
  const claudeOwns = [configFolder, join(host.home, '.claude')].map(resolveLinks);
  const isClaudeOwn = (top: string): boolean => claudeOwns.includes(resolveLinks(join(top, '.claude')));
  if (isClaudeOwn(root)) return undefined;
  const base = join(root, '.claude');
  const lasting = mainRoot === root || isClaudeOwn(mainRoot) ? base : join(mainRoot, '.claude');
  return {
    base,
    active: join(base, 'plans', 'active'),
    completed: join(base, 'plans', 'completed'),
    canceled: join(base, 'plans', 'canceled'),
    sessions: join(base, 'sessions'),
    research: join(base, 'research'),
    context: join(lasting, 'context'),
    knowledge: join(lasting, 'knowledge'),
  };
}
