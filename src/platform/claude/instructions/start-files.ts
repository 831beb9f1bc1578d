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
  /** Left out where managed files are of no interest. */
  readonly managedFolder?: string;
  readonly settings: readonly SettingsLayer[];
};

/** Adds what Claude Code reads as a session starts, and each AGENTS.md that it passes over. */
export function addStartFiles(loader: InstructionLoader, places: StartPlaces): void {
  const { launchFolder, root, mainRoot, configFolder, managedFolder, settings } = places;
  if (managedFolder) {
    loader.add(join(managedFolder, 'CLAUDE.md'), { scope: 'managed' });
    loader.addRules(join(managedFolder, '.claude', 'rules'), { scope: 'managed' });
  }
  loader.add(join(configFolder, 'CLAUDE.md'), { scope: 'user' });
  loader.addRules(join(configFolder, 'rules'), { scope: 'user' });

  // A worktree inside the main checkout has its own copy of the tracked files.
  const isMainCopy = (folder: string): boolean =>
    isInside(mainRoot, root) && isInside(mainRoot, folder) && !isInside(root, folder);
  const folders = foldersDownTo(launchFolder);
  const found = folders.map((folder) =>
    isMainCopy(folder)
      ? loader.add(join(folder, 'CLAUDE.local.md'), { scope: 'local' })
      : addFolderFiles(loader, folder, configFolder),
  );
  const holdback = found.includes(true) && !readsAgentsFileToo(settings) ? 'claude-md' : undefined;
  for (const folder of folders) if (!isMainCopy(folder)) addAgentsFiles(loader, folder, holdback);
}

/** Gives whether the folder has a CLAUDE.md of some kind that loads. */
export function addFolderFiles(
  loader: InstructionLoader,
  folder: string,
  configFolder: string,
  holdback?: Holdback,
): boolean {
  const project = { scope: 'project', holdback } as const;
  const inner = join(folder, '.claude');
  const hasPlain = loader.add(join(folder, 'CLAUDE.md'), project);
  const hasInner = inner !== configFolder && loader.add(join(inner, 'CLAUDE.md'), project);
  if (inner !== configFolder) loader.addRules(join(inner, 'rules'), project);
  const hasLocal = loader.add(join(folder, 'CLAUDE.local.md'), { scope: 'local', holdback });
  return hasPlain || hasInner || hasLocal;
}

export function addAgentsFiles(loader: InstructionLoader, folder: string, holdback?: Holdback): void {
  for (const path of [join(folder, 'AGENTS.md'), join(folder, '.claude', 'AGENTS.md')])
    loader.add(path, { scope: 'project', holdback });
}

function foldersDownTo(folder: string): string[] {
  return dirname(folder) === folder ? [] : [...foldersDownTo(dirname(folder)), folder];
}

export function readsAgentsFileToo(settings: readonly SettingsLayer[]): boolean {
  const plugins = asObject(settings.find(({ scope }) => scope === 'user')?.values.pluginConfigs);
  return asObject(asObject(plugins['agents-md@builtin']).options).instructionFiles === 'claude-md-and-agents-md';
}

/** The `claudeMdExcludes` of all settings files add up, and are matched against full paths. */
export function excludedBy(settings: ReadonlyArray<{ readonly values: JsonObject }>): (path: string) => boolean {
  const globs = settings.flatMap(({ values }) => asStrings(values.claudeMdExcludes)).filter(Boolean);
  if (globs.length === 0) return () => false;
  // `require` keeps the library's set-up from the many runs that have no such setting.
  const matches = (require('picomatch') as typeof import('picomatch'))(globs, { dot: true });
  return (path) => matches(path);
}
