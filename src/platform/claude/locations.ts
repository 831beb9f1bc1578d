import { isAbsolute, join, parse, resolve } from 'node:path';
import type { Files, Problems } from '../files/files.ts';
import { isInside, startsAtHome } from '../files/paths.ts';
import type { Environment, Host } from '../host.ts';
import { asString } from '../json.ts';
import { managedFolder } from './managed.ts';
import { projectFolderNames } from './project-name.ts';
import {
  type ClaudeSettings,
  findSetting,
  readClaudeSettings,
  type SettingsLayer,
  type SettingsScope,
  settingsEnvironment,
} from './settings.ts';

/** Where Claude Code keeps things for one launch folder. */
export type ClaudeLocations = ClaudeSettings & {
  readonly configFolder: string;
  readonly transcriptFolder: string;
  readonly memoryFolder: string;
  /** What decided the memory folder, in words. */
  readonly memoryFolderReason: string;
  /** Whose settings named the memory folder, if any did. */
  readonly memoryScope?: SettingsScope;
  /** What switched auto memory off, if anything did. */
  readonly memoryOffReason?: string;
  /** Where plan mode writes. */
  readonly planModeFolder: string;
};

export type Launch = {
  readonly launchFolder: string;
  readonly mainRoot: string;
  /** The path that memory is keyed by: the main repository, or the launch folder outside git. */
  readonly projectPath: string;
  readonly settingsFlag?: string;
};

export function claudeConfigFolder(host: Host, launchFolder = host.cwd): string {
  return resolve(launchFolder, host.env.CLAUDE_CONFIG_DIR || join(host.home, '.claude'));
}

export function locateClaude(host: Host, launch: Launch, files: Files, problems: Problems): ClaudeLocations {
  const { launchFolder, mainRoot, projectPath, settingsFlag } = launch;
  const configFolder = claudeConfigFolder(host, launchFolder);
  const places = { launchFolder, mainRoot, configFolder, managedFolder: managedFolder(host.env), flag: settingsFlag };
  const { settings, ignoredSettings } = readClaudeSettings(files, places, problems);
  const env = { ...host.env, ...settingsEnvironment(settings) };
  const fixedName = host.env.CLAUDE_CONFIG_DIR ? env.CLAUDE_CODE_PROJECT_DIR_NAME : undefined;
  const projectFolder = (base: string, path: string, inside = ''): string => {
    const names = fixedName ? [fixedName] : projectFolderNames(path);
    const [usual = '', other] = names.map((name) => join(base, 'projects', name, inside));
    return other && !files.exists(usual) && files.exists(other) ? other : usual;
  };

  const remote = env.CLAUDE_CODE_REMOTE_MEMORY_DIR;
  const [memoryFolder, memoryFolderReason, memoryScope] = chosenMemoryFolder(env, settings, host.home) ?? [
    projectFolder(remote ? resolve(launchFolder, remote) : configFolder, projectPath, 'memory'),
    remote ? 'CLAUDE_CODE_REMOTE_MEMORY_DIR' : `the default for ${projectPath}`,
  ];
  const plansSetting = asString(findSetting(settings, 'plansDirectory')?.value);
  const ownPlans = plansSetting ? resolve(launchFolder, plansSetting) : undefined;
  return {
    configFolder,
    transcriptFolder: projectFolder(configFolder, launchFolder),
    memoryFolder,
    memoryFolderReason,
    memoryScope,
    memoryOffReason: memoryOffReason(env, settings),
    planModeFolder: ownPlans && isInside(launchFolder, ownPlans) ? ownPlans : join(configFolder, 'plans'),
    settings,
    ignoredSettings,
  };
}

function chosenMemoryFolder(
  env: Environment,
  settings: readonly SettingsLayer[],
  home: string,
): [folder: string, reason: string, scope?: SettingsScope] | undefined {
  const override = usableFolder(env.CLAUDE_COWORK_MEMORY_PATH_OVERRIDE);
  if (override) return [override, 'CLAUDE_COWORK_MEMORY_PATH_OVERRIDE'];
  // Only the strongest scope counts. If its value is unusable, Claude Code uses the default, not a weaker scope.
  const setting = findSetting(settings, 'autoMemoryDirectory');
  const value = asString(setting?.value);
  const inHome = value && startsAtHome(value) ? resolve(home, `./${value.slice(2)}`) : undefined;
  const folder = inHome ? (isInside(inHome, home) ? undefined : inHome) : usableFolder(value);
  return folder ? [folder, `autoMemoryDirectory in ${setting?.path}`, setting?.scope] : undefined;
}

function usableFolder(path: string | undefined): string | undefined {
  if (!path || !isAbsolute(path) || path.includes('\0')) return undefined;
  return resolve(path) === parse(path).root ? undefined : resolve(path);
}

function memoryOffReason(env: Environment, settings: readonly SettingsLayer[]): string | undefined {
  const variable = env.CLAUDE_CODE_DISABLE_AUTO_MEMORY?.trim().toLowerCase();
  if (variable === '1' || variable === 'true') return 'CLAUDE_CODE_DISABLE_AUTO_MEMORY';
  if (variable === '0' || variable === 'false') return undefined;
  // `claude --bare` sets this for the processes that it starts.
  if (env.CLAUDE_CODE_SIMPLE === '1') return '--bare';
  const setting = findSetting(settings, 'autoMemoryEnabled');
  return setting?.value === false ? `autoMemoryEnabled in ${setting.path}` : undefined;
}
