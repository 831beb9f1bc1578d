import { join, resolve } from 'node:path';
import { describeError, WsError } from '../errors.ts';
import type { Files, Problems } from '../files/files.ts';
import type { Environment } from '../host.ts';
import { asObject, type JsonObject, parseObject } from '../json.ts';
import { managedSettingsFiles } from './managed.ts';
import { isPlaceholder } from './sandbox.ts';
import { wrongValues } from './settings-values.ts';

export type SettingsScope = 'managed' | 'flag' | 'local' | 'project' | 'user';

export type SettingsLayer = { readonly scope: SettingsScope; readonly path: string; readonly values: JsonObject };

/** A file that Claude Code ignores whole. `values` is what it holds, if it is JSON at all. */
export type IgnoredSettings = SettingsLayer & { readonly error: WsError };

export type ClaudeSettings = {
  /** Strongest first. */
  readonly settings: readonly SettingsLayer[];
  readonly ignoredSettings: readonly IgnoredSettings[];
};

export type SettingsPlaces = {
  readonly launchFolder: string;
  readonly mainRoot: string;
  readonly configFolder: string;
  /** What Claude Code was given as `--settings`: a file or inline JSON. */
  readonly flag?: string;
};

export function settingsFiles(places: SettingsPlaces): Array<Omit<SettingsLayer, 'values'>> {
  const { launchFolder, mainRoot, configFolder } = places;
  const local = [...new Set([launchFolder, mainRoot])].map((folder) => join(folder, '.claude', 'settings.local.json'));
  return [
    ...local.map((path) => ({ scope: 'local' as const, path })),
    // Unlike the local file, this one is not looked for above the launch folder.
    { scope: 'project', path: join(launchFolder, '.claude', 'settings.json') },
    { scope: 'user', path: join(configFolder, 'settings.json') },
  ];
}

/** A file that Claude Code ignores is ignored here too, and reported. */
export function readClaudeSettings(
  files: Files,
  places: SettingsPlaces & { readonly managedFolder: string },
  problems: Problems,
): ClaudeSettings {
  const { flag, launchFolder, managedFolder } = places;
  const isInline = flag?.trimStart().startsWith('{');
  const sources = [
    ...managedSettingsFiles(files, managedFolder, problems).map((path) => ({ scope: 'managed' as const, path })),
    ...(flag ? [{ scope: 'flag' as const, path: isInline ? '--settings' : resolve(launchFolder, flag) }] : []),
    ...settingsFiles(places),
  ];
  const [settings, ignoredSettings]: [SettingsLayer[], IgnoredSettings[]] = [[], []];
  for (const { scope, path } of sources) {
    const text = scope === 'flag' && isInline ? flag : problems.attempt(() => readSettingsText(files, scope, path));
    if (!text?.trim()) continue;
    const values = parseObject(text);
    // An administrator's other policies stay in force beside a wrong value.
    if (values && scope === 'managed') for (const { drop } of wrongValues(values)) drop();
    const [layer, error] = [{ scope, path, values: values ?? {} }, reasonToIgnore(values, path)];
    if (error) {
      ignoredSettings.push({ ...layer, error });
      problems.add(describeError(error));
    } else settings.push(layer);
  }
  return { settings, ignoredSettings };
}

function readSettingsText(files: Files, scope: SettingsScope, path: string): string | undefined {
  try {
    const text = files.read(path)?.text;
    if (text === undefined && scope === 'flag') throw new WsError('not-found', `${path} does not exist`);
    return text;
  } catch (error) {
    if (isPlaceholder(path)) return undefined;
    throw error;
  }
}

function reasonToIgnore(values: JsonObject | undefined, path: string): WsError | undefined {
  const ignored = (cause: string, hint: string): WsError =>
    new WsError('unreadable', `Claude Code ignores all of ${path}, because ${cause}`, hint);
  if (!values) return ignored('it is not a valid JSON object', 'Remove comments and trailing commas.');
  const wrong = wrongValues(values);
  if (wrong.length === 0) return undefined;
  return ignored(
    `of a wrong value for ${wrong.map(({ key }) => key).join(' and ')}`,
    wrong.map(({ key, expected }) => `Make ${key} ${expected}.`).join(' '),
  );
}

export function findSetting(
  layers: readonly SettingsLayer[],
  key: string,
): { value: unknown; path: string; scope: SettingsScope } | undefined {
  const layer = layers.find(({ values }) => values[key] !== undefined);
  return layer && { value: layer.values[key], path: layer.path, scope: layer.scope };
}

/** The variables that the settings give to a session. A project's come with a clone, and are left out. */
export function settingsEnvironment(layers: readonly SettingsLayer[]): Environment {
  const blocks = layers.filter(({ scope }) => scope === 'user' || scope === 'managed').map(({ values }) => values.env);
  const entries = blocks.reverse().flatMap((block) => Object.entries(asObject(block)));
  return Object.fromEntries(entries.map(([name, value]) => [name, String(value)]));
}
