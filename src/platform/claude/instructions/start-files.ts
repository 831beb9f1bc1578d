import { dirname, join } from 'node:path';
import { isInside } from '../../files/paths.ts';
import { asObject, asStrings, type JsonObject } from '../../json.ts';
import type { SettingsLayer } from '../settings.ts';
import type { Holdback, InstructionLoader } from './loader.ts';

export type StartPlaces = {
  readonly launchFolder: string;
  readonly root: string;
  readonly mainRoot: string;
  readonly configFolder: string;
  readonly home: string;
  /** Left out where managed files are of no interest. */
  readonly managedFolder?: string;
  readonly settings: readonly SettingsLayer[];
};

const AGENTS_PLUGIN = 'agents-md@builtin';

/** Adds what Claude Code reads as a session starts, and each AGENTS.md. Gives why it passes over those, if it does. */
export function addStartFiles(loader: InstructionLoader, places: StartPlaces): Holdback | undefined {
  const { launchFolder, root, mainRoot, configFolder, managedFolder, settings } = places;
  const mode = instructionMode(settings);
  const holdback = mode === 'managed-only' ? 'switched-off' : undefined;
  if (managedFolder) {
    loader.add(join(managedFolder, 'CLAUDE.md'), { scope: 'managed' });
    loader.addRules(join(managedFolder, '.claude', 'rules'), { scope: 'managed' });
  }
  loader.add(join(configFolder, 'CLAUDE.md'), { scope: 'user', holdback });
  loader.addRules(join(configFolder, 'rules'), { scope: 'user', holdback });

  // A worktree inside the main checkout has its own copy of the tracked files.
  const isMainCopy = (folder: string): boolean =>
    isInside(mainRoot, root) && isInside(mainRoot, folder) && !isInside(root, folder);
  const folders = foldersDownTo(launchFolder);
  const found = folders.map((folder) =>
    isMainCopy(folder)
      ? loader.add(join(folder, 'CLAUDE.local.md'), { scope: 'local', holdback })
      : addFolderFiles(loader, folder, places, holdback),
  );
  const passedOver = agentsHoldback(mode, found.includes(true));
  for (const folder of folders) if (!isMainCopy(folder)) addAgentsFiles(loader, folder, passedOver);
  return passedOver;
}

/** Adds what Claude Code reads once it has opened a file in the folder. `passedOver` is from `addStartFiles`. */
export function addSubfolderFiles(
  loader: InstructionLoader,
  folder: string,
  places: StartPlaces,
  passedOver: Holdback | undefined,
): void {
  const hasOwn = addFolderFiles(loader, folder, places, 'subfolder');
  addAgentsFiles(loader, folder, passedOver ?? agentsHoldback(instructionMode(places.settings), hasOwn) ?? 'subfolder');
}

/** Gives whether the folder has a CLAUDE.md of some kind that loads. */
function addFolderFiles(
  loader: InstructionLoader,
  folder: string,
  { configFolder, home }: StartPlaces,
  holdback?: Holdback,
): boolean {
  const project = { scope: 'project', holdback } as const;
  const inner = join(folder, '.claude');
  const hasPlain = loader.add(join(folder, 'CLAUDE.md'), project);
  // The one in the home folder is never taken for a project's, even when the configuration is elsewhere.
  const isProjects = inner !== configFolder && folder !== home;
  const hasInner = isProjects && loader.add(join(inner, 'CLAUDE.md'), project);
  if (isProjects) loader.addRules(join(inner, 'rules'), project);
  const hasLocal = loader.add(join(folder, 'CLAUDE.local.md'), { scope: 'local', holdback });
  return hasPlain || hasInner || hasLocal;
}

function addAgentsFiles(loader: InstructionLoader, folder: string, holdback?: Holdback): void {
  for (const path of [join(folder, 'AGENTS.md'), join(folder, '.claude', 'AGENTS.md')])
    loader.add(path, { scope: 'project', holdback });
}

function foldersDownTo(folder: string): string[] {
  return dirname(folder) === folder ? [] : [...foldersDownTo(dirname(folder)), folder];
}

/** The option of the client's built-in plugin, which is what reads AGENTS.md. */
function instructionMode(settings: readonly SettingsLayer[]): unknown {
  const switches = settings.map(({ values }) => asObject(values.enabledPlugins)[AGENTS_PLUGIN]);
  if (switches.find((value) => value !== undefined) === false) return 'claude-md';
  return settings
    .filter(({ scope }) => scope === 'managed' || scope === 'user')
    .map(({ values }) => asObject(asObject(asObject(values.pluginConfigs)[AGENTS_PLUGIN]).options).instructionFiles)
    .find((mode) => mode !== undefined);
}

function agentsHoldback(mode: unknown, hasClaudeMd: boolean): Holdback | undefined {
  if (mode === 'claude-md' || mode === 'managed-only') return 'switched-off';
  return hasClaudeMd && mode !== 'claude-md-and-agents-md' ? 'claude-md' : undefined;
}

/** The `claudeMdExcludes` of all settings files add up, and are matched against full paths. */
export function excludedBy(settings: ReadonlyArray<{ readonly values: JsonObject }>): (path: string) => boolean {
  const globs = settings.flatMap(({ values }) => asStrings(values.claudeMdExcludes)).filter(Boolean);
  if (globs.length === 0) return () => false;
  // `require` keeps the library's set-up from the many runs that have no such setting.
  const { isMatch } = require('picomatch') as typeof import('picomatch');
  return (path) => isMatch(path, globs, { dot: true });
}
