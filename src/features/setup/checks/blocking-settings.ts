import type { Workspace } from '../../../core/workspace/workspace.ts';
import { findSetting, type SettingsLayer } from '../../../platform/claude/settings.ts';
import { asObject, asStrings } from '../../../platform/json.ts';
import { serverRule } from '../allow-rules.ts';
import { installedHooks, isPluginEnabled } from '../hook-commands.ts';
import { fixIn, found, type Problem } from './problem.ts';

const OWN_SURFACES = ['hooks', 'skills', 'mcp'];

/** The settings that switch off our hooks, skills or allow rules. */
export function blockingSettings({ claude: { settings } }: Workspace): Problem[] {
  const managed = settings.filter(({ scope }) => scope === 'managed');
  const switchedOn = (layers: readonly SettingsLayer[], key: string): ReturnType<typeof findSetting> => {
    const setting = findSetting(layers, key);
    return setting?.value === true ? setting : undefined;
  };
  const noHooks = switchedOn(settings, 'disableAllHooks');
  const managedHooks = switchedOn(managed, 'allowManagedHooksOnly');
  const managedRules = switchedOn(managed, 'allowManagedPermissionRulesOnly');
  const pluginOnly = findSetting(managed, 'strictPluginOnlyCustomization');
  const surfaces = OWN_SURFACES.filter(
    (name) => pluginOnly?.value === true || asStrings(pluginOnly?.value).includes(name),
  );
  const rule = serverRule(isPluginEnabled(settings) ? 'plugin' : 'install');
  const allowsOurs = ({ values }: SettingsLayer): boolean =>
    asStrings(asObject(values.permissions).allow).some((allowed) => allowed.startsWith(rule));
  return found([
    noHooks && {
      problem: `disableAllHooks in ${noHooks.path} switches every hook off.`,
      fix: fixIn(noHooks, 'remove that setting'),
    },
    managedHooks &&
      installedHooks(managed).length === 0 &&
      !isPluginEnabled(managed) && {
        problem: `allowManagedHooksOnly in ${managedHooks.path} keeps our hooks from running.`,
        fix: fixIn(managedHooks, 'put the hooks that "claude-ws install --dry-run" shows into the managed settings'),
      },
    managedRules &&
      !managed.some(allowsOurs) && {
        problem: `allowManagedPermissionRulesOnly in ${managedRules.path} voids our allow rules, so each tool asks.`,
        fix: fixIn(managedRules, `copy the ${rule}__ and Skill rules into permissions.allow there`),
      },
    pluginOnly &&
      surfaces.length > 0 &&
      // Hooks in the settings silence the plugin's, even when Claude Code does not run them.
      (!isPluginEnabled(settings) || (surfaces.includes('hooks') && installedHooks(settings).length > 0)) && {
        problem: `strictPluginOnlyCustomization in ${pluginOnly.path} allows ${surfaces.join(', ')} only from plugins.`,
        fix: 'Run "claude-ws uninstall", and use claude-ws as a plugin, as docs/claude-code.md describes.',
      },
  ]);
}
