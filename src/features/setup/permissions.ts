import type { DraftWorkspace, Workspace } from '../../core/workspace/workspace.ts';
import { asArray } from '../../platform/json.ts';
import { plural } from '../../platform/text/phrases.ts';
import { allowRules } from './allow-rules.ts';
import { isPluginEnabled, ownHooksIn } from './hook-commands.ts';
import type { InstallRecord } from './install-record.ts';
import { SERVER_NAME } from './mcp-config.ts';
import { isServedByPlugin, placesOf, type Scope } from './scopes.ts';
import { SharedJson } from './shared-json.ts';

const ALLOW = 'permissions.allow';
const APPROVED_SERVERS = 'enabledMcpjsonServers';

/** `isWanted` is `undefined` where the user did not say, and then their last choice holds. Returns notes. */
export function setPermissions(
  workspace: DraftWorkspace,
  record: InstallRecord,
  scope: Scope,
  isWanted: boolean | undefined,
): string[] {
  const path = placesOf(workspace, scope).permissionsPath;
  if (isWanted !== undefined) record.setDeclined(path, !isWanted);
  const file = new SharedJson(workspace, record, path);
  const list = new OwnEntries(file, record, ALLOW);
  if (record.isDeclined(path)) {
    list.removeAll();
    new OwnEntries(file, record, APPROVED_SERVERS).removeAll();
    file.save();
    return ['There are no allow rules, so Claude Code asks before each tool. "install --permissions" adds them.'];
  }
  const current = [...allowRules('install'), ...allowRules('plugin')];
  list.removeAll((rule) => !current.includes(rule));
  const count = list.add(
    isWanted ? wantedRules(workspace, scope) : rulesDue(workspace, record, scope, path, list.present),
  );
  // The dialog that would ask about a server in .mcp.json goes without it by default.
  if (scope === 'project' && !isServedByPlugin(workspace.claude.settings, scope))
    new OwnEntries(file, record, APPROVED_SERVERS).add([SERVER_NAME]);
  file.save();
  if (count === 0) return [];
  const added = `Added ${plural(count, 'allow rule')} for our skills and the tools that only read or can be undone.`;
  return [`${added} "install --no-permissions" leaves them out.`];
}

/** `keepsRules` is for the project and local scopes, which share them. */
export function removePermissions(
  workspace: DraftWorkspace,
  record: InstallRecord,
  scope: Scope,
  keepsRules: boolean,
): void {
  const path = placesOf(workspace, scope).permissionsPath;
  if (!keepsRules) record.setDeclined(path, false);
  if (!record.hasAdded(path)) return;
  const file = new SharedJson(workspace, record, path);
  if (scope === 'project') new OwnEntries(file, record, APPROVED_SERVERS).removeAll();
  if (!keepsRules) new OwnEntries(file, record, ALLOW).removeAll();
  file.save(ownHooksIn(file.values).length === 0);
}

function wantedRules({ claude: { settings } }: Workspace, scope: Scope): string[] {
  return [
    ...(isServedByPlugin(settings, scope) ? [] : allowRules('install')),
    ...(isPluginEnabled(settings) || isServedByPlugin(settings, scope) ? allowRules('plugin') : []),
  ];
}

/** The rules that `install` would add to the file. One that the user has taken out of ours stays out. */
export function rulesDue(
  workspace: Workspace,
  record: InstallRecord,
  scope: Scope,
  path: string,
  present: readonly unknown[],
): string[] {
  if (record.isDeclined(path)) return [];
  const added = record.addedTo(path, ALLOW);
  // With none of ours left, the settings were more likely reset than pruned.
  const settled = added.some((rule) => present.includes(rule)) ? [...present, ...added] : present;
  return wantedRules(workspace, scope).filter((rule) => !settled.includes(rule));
}

/** A list in the user's settings, of which only the entries that we put there may be taken out again. */
class OwnEntries {
  constructor(
    private readonly file: SharedJson,
    private readonly record: InstallRecord,
    private readonly key: string,
  ) {}

  get present(): readonly unknown[] {
    return asArray(this.file.get(this.key.split('.')));
  }

  /** Returns how many were not there yet. */
  add(entries: readonly string[]): number {
    const { file, record, key, present } = this;
    const fresh = entries.filter((entry) => !present.includes(entry));
    for (const [index, entry] of fresh.entries()) file.set([...key.split('.'), present.length + index], entry);
    record.setAdded(file.path, key, [...new Set([...record.addedTo(file.path, key), ...fresh])]);
    return fresh.length;
  }

  removeAll(isDue = (_entry: string): boolean => true): void {
    const { file, record, key } = this;
    const added = record.addedTo(file.path, key);
    for (const entry of added.filter(isDue).reverse()) {
      const index = this.present.indexOf(entry);
      if (index >= 0) file.remove([...key.split('.'), index]);
    }
    record.setAdded(
      file.path,
      key,
      added.filter((entry) => !isDue(entry)),
    );
  }
}
