import { join } from 'node:path';
import type { FileRule } from '../../core/history/file-rule.ts';
import {
  DEFINITIONS,
  mayProjectSet,
  SETTING_KEYS,
  SETTINGS_VERSION,
  type SettingKey,
  type SettingValue,
} from '../../core/settings/definitions.ts';
import { isUserOnly, parseSettings, storedValue, userSettingsPath } from '../../core/settings/read-settings.ts';
import { withUserValues } from '../../core/settings/user-store.ts';
import { type Edit, type Outcome, requireFolders } from '../../core/workspace/workspace.ts';
import { refuseAgent } from '../../platform/claude/agent.ts';
import { WsError } from '../../platform/errors.ts';
import { setJsonValue } from '../../platform/json-edit.ts';

export type SettingChange = Outcome & { key: SettingKey; value: SettingValue; was: SettingValue };

export const settingText = (value: SettingValue): string =>
  typeof value === 'object' ? JSON.stringify(value) : String(value);

/** `undefined` goes back to the default. */
export function setUserSetting(key: SettingKey, given?: SettingValue): Edit<SettingChange> {
  return ({ host, files, settingLayers }) => {
    if (isUserOnly(key)) refuseAgent(host, `change ${key}`);
    const path = userSettingsPath(host);
    const text = files.read(path)?.text;
    if (changedKeys(text ?? '', JSON.stringify({ [key]: given }), path).includes(key)) {
      const edited = withUserValues(text ?? '', path, { [key]: given });
      if (text === undefined) files.writeBytes(path, Buffer.from(edited), { mode: 0o600 });
      else files.write(path, edited);
    }
    const value = given ?? DEFINITIONS[key].default;
    const was = settingLayers.find(({ source }) => source === 'user')?.values[key] ?? DEFINITIONS[key].default;
    return { description: `${key} is ${settingText(value)} (was ${settingText(was)})`, key, value, was };
  };
}

function changedKeys(oldText: string, newText: string, path: string): SettingKey[] {
  const [before, after] = [parseSettings(oldText, path), parseSettings(newText, path)];
  return SETTING_KEYS.filter(
    (key) => JSON.stringify(storedValue(before, key)) !== JSON.stringify(storedValue(after, key)),
  );
}

export const USER_SETTINGS_RULE: FileRule = {
  // Matched by name, because the change may have been made under another XDG_CONFIG_HOME than the undo has.
  appliesTo: (_, path) => path.endsWith(join('claude-ws', 'config.json')),
  userOnly({ files }, { path, before, after }) {
    const textOf = (bytes: Buffer | null): string => (bytes ? files.decode(bytes, path).text : '');
    return changedKeys(textOf(before), textOf(after), path).find(isUserOnly);
  },
  mergesNewFile: true,
  // Key by key, because merging lines could leave a comma too many or too few.
  merge({ before, after, current }, path) {
    const [keys, changedSince] = [changedKeys(before, after, path), changedKeys(after, current, path)];
    if (keys.some((key) => changedSince.includes(key))) return undefined;
    const old = parseSettings(before, path);
    return withUserValues(current, path, Object.fromEntries(keys.map((key) => [key, storedValue(old, key)])));
  },
};

export function setProjectSetting(key: SettingKey, value?: SettingValue): Edit {
  return (workspace) => {
    if (value !== undefined && !mayProjectSet(key, value)) {
      throw new WsError('refused', `A project may not set ${key} to ${value}`, 'Leave out --project.');
    }
    const path = join(requireFolders(workspace).base, 'ws.json');
    const text = workspace.files.read(path)?.text;
    // A file that is damaged, or from a newer version, is refused.
    parseSettings(text ?? '', path);
    const current = text?.trim() ? text : `{\n  "version": ${SETTINGS_VERSION}\n}\n`;
    if (text !== undefined || value !== undefined) {
      workspace.files.write(path, setJsonValue(current, key.split('.'), value));
    }
    return {
      description: value === undefined ? `Unset ${key} for this project` : `Set ${key} to ${value} for this project`,
    };
  };
}
