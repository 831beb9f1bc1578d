import { join } from 'node:path';
import { WsError } from '../../platform/errors.ts';
import type { Files, Problems } from '../../platform/files/files.ts';
import { type Host, userFolder } from '../../platform/host.ts';
import { asObject, isObject, type JsonObject, parseObject } from '../../platform/json.ts';
import {
  DEFINITIONS,
  mayProjectSet,
  parseSetting,
  SETTING_KEYS,
  SETTINGS_VERSION,
  type SettingKey,
  type Settings,
  settingKey,
} from './definitions.ts';

export type SettingSource = 'default' | 'user' | 'project' | 'flag';
export type Layer = { readonly source: SettingSource; readonly values: Partial<Settings> };

export function userSettingsPath(host: Host): string {
  return join(userFolder(host, 'config'), 'config.json');
}

export function parseSettings(text: string, path: string): JsonObject {
  const stored = text.trim() ? parseObject(text) : {};
  if (!stored) throw new WsError('unreadable', `${path} is not a valid JSON object`, 'Fix it or remove it.');
  if (typeof stored.version === 'number' && stored.version > SETTINGS_VERSION) {
    throw new WsError('unreadable', `${path} is from a newer claude-ws`, 'Upgrade claude-ws.');
  }
  return stored;
}

export type SettingsReader = (files: Files, path: string) => JsonObject;

const readSettingsFile: SettingsReader = (files, path) => parseSettings(files.read(path)?.text ?? '', path);

export function storedValue(stored: JsonObject, key: SettingKey): unknown {
  const [group = '', name = ''] = key.split('.');
  return asObject(stored[group])[name] ?? stored[key];
}

/** These say what is run, so the agent may not change them. */
export const isUserOnly = (key: string): boolean => key.startsWith('commands.') || key === 'claude.command';

/** A bad value is reported and skipped. */
export function readLayer(
  files: Files,
  path: string,
  source: 'user' | 'project',
  problems: Problems,
  read = readSettingsFile,
): Layer {
  const stored = problems.attempt(() => read(files, path)) ?? {};
  for (const name of unknownKeys(stored))
    problems.add(`${name} in ${path} is ignored: "claude-ws config list" has no such setting`);
  const entries = SETTING_KEYS.flatMap((key) => {
    const value = storedValue(stored, key);
    if (value === undefined) return [];
    const fault = faultOf(key, value, source);
    if (fault) problems.add(`${key} in ${path} is ignored: ${fault}`);
    return fault ? [] : [[key, value]];
  });
  return { source, values: Object.fromEntries(entries) };
}

function unknownKeys(stored: JsonObject): string[] {
  const names = Object.entries(stored).flatMap(([group, value]) =>
    isObject(value) ? Object.keys(value).map((name) => `${group}.${name}`) : [group],
  );
  return names
    .filter((name) => name !== 'version' && !name.startsWith('$') && !Object.hasOwn(DEFINITIONS, name))
    .slice(0, 5);
}

function faultOf(key: SettingKey, value: unknown, source: SettingSource): string | undefined {
  if (!DEFINITIONS[key].accepts(value)) return `it must be ${DEFINITIONS[key].expected}`;
  return source === 'project' && !mayProjectSet(key, value) ? 'only your own settings may set that' : undefined;
}

/** The settings given as `--set key=value`. */
export function flagLayer(assignments: readonly string[]): Layer {
  const entries = assignments.map((assignment) => {
    const [name = '', ...value] = assignment.split('=');
    const key = settingKey(name);
    return [key, parseSetting(key, value.join('='))];
  });
  return { source: 'flag', values: Object.fromEntries(entries) };
}

/** `layers` are weakest first. */
export function mergeLayers(layers: readonly Layer[]): Settings {
  const defaults = Object.fromEntries(SETTING_KEYS.map((key) => [key, DEFINITIONS[key].default]));
  return Object.assign(defaults, ...layers.map(({ values }) => values));
}

export function sourceOfSetting(layers: readonly Layer[], key: SettingKey): SettingSource {
  return layers.findLast(({ values }) => key in values)?.source ?? 'default';
}
