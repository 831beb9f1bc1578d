import {
  DEFINITIONS,
  parseSetting,
  SETTING_KEYS,
  type SettingKey,
  type SettingValue,
  settingKey,
} from '../../../core/settings/definitions.ts';
import { sourceOfSetting } from '../../../core/settings/read-settings.ts';
import { setProjectSetting, settingText, setUserSetting } from '../../../features/setup/write-settings.ts';
import { printMessage } from '../../output.ts';
import type { CommandGroup } from '../command.ts';
import type { Invocation } from '../invocation.ts';
import { table } from '../table.ts';

const PROJECT_OPTION = { flags: '--project', help: "In this project's .claude/ws.json, not in your own settings" };

export const configCommands: CommandGroup = {
  name: 'config',
  summary: 'Read and change settings',
  commands: [
    {
      usage: 'config list',
      summary: 'List the settings, with where each value comes from',
      example: 'config list',
      isDefault: true,
      run(invocation) {
        const { settings, settingLayers } = invocation.workspace;
        const rows = SETTING_KEYS.map((key) => [
          key,
          settingText(settings[key]),
          sourceOfSetting(settingLayers, key),
          DEFINITIONS[key].description,
        ]);
        invocation.show(settings, () => table(rows));
      },
    },
    {
      usage: 'config get <key>',
      summary: 'Print the value that applies here',
      example: 'config get memory.compressAtLines',
      suggest: () => SETTING_KEYS,
      run(invocation, [name = '']) {
        const { settings, settingLayers } = invocation.workspace;
        const key = settingKey(name);
        invocation.show({ key, value: settings[key], source: sourceOfSetting(settingLayers, key) }, () =>
          settingText(settings[key]),
        );
      },
    },
    {
      usage: 'config set <key> <value>',
      summary: 'Change a setting',
      example: 'config set plans.staleDays 21',
      suggest: () => SETTING_KEYS,
      options: [PROJECT_OPTION],
      run: (invocation, [name = '', text = ''], { project }: { project?: boolean }) =>
        store(invocation, settingKey(name), parseSetting(settingKey(name), text), project),
    },
    {
      usage: 'config unset <key>',
      summary: 'Go back to the default',
      example: 'config unset plans.staleDays',
      suggest: () => SETTING_KEYS,
      options: [PROJECT_OPTION],
      run: (invocation, [name = ''], { project }: { project?: boolean }) =>
        store(invocation, settingKey(name), undefined, project),
    },
  ],
};

async function store(
  invocation: Invocation,
  key: SettingKey,
  value: SettingValue | undefined,
  forProject?: boolean,
): Promise<void> {
  const { workspace } = invocation;
  await invocation.apply(forProject ? setProjectSetting(key, value) : setUserSetting(key, value));
  if (!forProject && sourceOfSetting(workspace.settingLayers, key) === 'project')
    printMessage(`In this project, .claude/ws.json overrides it with ${workspace.settings[key]}.`);
}
