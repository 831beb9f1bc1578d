import { join } from 'node:path';
import {
  type DraftWorkspace,
  displayPath,
  type Edit,
  requireFolders,
  type Workspace,
} from '../../core/workspace/workspace.ts';
import { asArray, asObject, parseObject } from '../../platform/json.ts';
import { addGuidance, removeGuidance } from './guidance-files.ts';
import {
  HOOK_LIST,
  installedHooks,
  isPluginEnabled,
  type OwnHook,
  ownArguments,
  ownCommand,
  ownHooksIn,
} from './hook-commands.ts';
import { InstallRecord } from './install-record.ts';
import { addServer, claudeServerPlace, removeServer } from './mcp-config.ts';
import { SharedJson } from './shared-json.ts';

export const SCOPES = ['user', 'project', 'local'] as const;

export type Scope = (typeof SCOPES)[number];

export type InstallOptions = { readonly scope?: Scope; readonly auto?: boolean; readonly statusLine?: boolean };

/** Far above what a hook needs. Without one, Claude Code would wait ten minutes for a stuck disk. */
const TIMEOUT_SECONDS = 10;

function placesOf(workspace: Workspace, scope: Scope): { base: string; settingsPath: string } {
  const base = scope === 'user' ? workspace.claude.configFolder : requireFolders(workspace).base;
  return { base, settingsPath: join(base, scope === 'local' ? 'settings.local.json' : 'settings.json') };
}

export function install({ scope = 'user', auto, statusLine }: InstallOptions): Edit {
  return (workspace) => {
    const { base, settingsPath } = placesOf(workspace, scope);
    const record = new InstallRecord(workspace);
    const settings = new SharedJson(workspace, record, settingsPath);
    const { needsGateHooks } = workspace.extensions;
    const hasGate = needsGateHooks?.(workspace, scope === 'user' ? 'user' : 'project');
    const present = ownHooksIn(settings.values).map(({ name }) => name);
    addHooks(workspace, settings, ([name, { isForGate }]) => !isForGate || hasGate || present.includes(name), auto);
    const notes = [
      ...addStatusLine(workspace, settings, statusLine),
      ...addGuidance(workspace, record, base),
      ...addServer(workspace, record, claudeServerPlace(workspace, scope)),
      ...(scope === 'project' ? [SHARED_FILE_NOTE] : []),
    ];
    settings.save();
    if (!hasGate && needsGateHooks?.(workspace, 'project')) writeGateHooks(workspace, record);
    record.save();
    const place = displayPath(workspace, base);
    const isChanged = workspace.files.toChange().edits.length > 0;
    return isChanged
      ? { description: `Installed claude-ws in ${place}`, notes: [...notes, 'It takes effect in the next session.'] }
      : { description: `claude-ws is installed in ${place} already`, notes };
  };
}

const SHARED_FILE_NOTE =
  'The commands hold paths of this machine, and run only when Claude Code starts at the top of the project. --scope local keeps them out of the shared file.';

function writeGateHooks(workspace: DraftWorkspace, record: InstallRecord): void {
  const settings = new SharedJson(workspace, record, placesOf(workspace, 'local').settingsPath);
  addHooks(workspace, settings, ([, { isForGate }]) => isForGate === true);
  settings.save();
}

export function missingHookNotes({ claude: { settings } }: Workspace): string[] {
  const canBlock = isPluginEnabled(settings) || installedHooks(settings).some(({ name }) => name === 'pre-tool-use');
  return canBlock ? [] : ['No edit is blocked until the hooks are installed. Run: claude-ws install'];
}

/** They go into the project's local settings, so that no other project pays for them. Returns notes. */
export function addGateHooks(workspace: DraftWorkspace): string[] {
  const missing = missingHookNotes(workspace);
  if (missing.length > 0 || installedHooks(workspace.claude.settings).some(({ name }) => name === 'post-tool-use'))
    return missing;
  const record = new InstallRecord(workspace);
  writeGateHooks(workspace, record);
  record.save();
  return ['Added two hooks to .claude/settings.local.json. "claude-ws uninstall --scope local" removes them.'];
}

function addHooks(
  { host }: Workspace,
  settings: SharedJson,
  isWanted: (hook: (typeof HOOK_LIST)[number]) => boolean,
  auto?: boolean,
): void {
  for (const [name, { event, matcher }] of HOOK_LIST.filter(isWanted)) {
    const known = ownHooksIn(settings.values).find((hook) => hook.name === name);
    const isAuto = name === 'session-start' && (auto ?? known?.isAuto);
    const command = ownCommand(host, `hook ${name}${isAuto ? ' --auto' : ''}`);
    const group = { matcher, hooks: [{ type: 'command', command, timeout: TIMEOUT_SECONDS }] };
    if (known) settings.set(['hooks', known.place[0], known.place[1], 'hooks', known.place[2], 'command'], command);
    else settings.set(['hooks', event, asArray(settings.get(['hooks', event])).length], group);
  }
}

const isOwnStatusLine = (value: unknown): boolean => ownArguments(asObject(value).command)[0] === 'status';

function addStatusLine({ host, claude }: Workspace, settings: SharedJson, isWanted: boolean | undefined): string[] {
  const command = ownCommand(host, 'status --line');
  if (isOwnStatusLine(settings.get(['statusLine']))) {
    settings.set(['statusLine', 'command'], command);
    return [];
  }
  if (!isWanted) return [];
  // A status line in any scope counts, because ours would override one in a weaker scope.
  const others = [settings.values, ...claude.settings.map(({ values }) => values)].map(({ statusLine }) => statusLine);
  if (others.some((other) => other !== undefined && !isOwnStatusLine(other))) {
    return ['You have a status line of your own, which stays. Its script can call "claude-ws status --line".'];
  }
  settings.set(['statusLine'], { type: 'command', command });
  return [];
}

export function uninstall(scope: Scope = 'user'): Edit {
  return (workspace) => {
    const { base, settingsPath } = placesOf(workspace, scope);
    const record = new InstallRecord(workspace);
    removeServer(workspace, record, claudeServerPlace(workspace, scope));
    removeEntries(workspace, record, settingsPath);
    // The gate's hooks for this project came with the install, and would be of no use alone.
    const local = scope === 'local' || !workspace.folders ? undefined : placesOf(workspace, 'local').settingsPath;
    const left = ownHooksIn(parseObject((local && workspace.files.read(local)?.text) ?? '') ?? {});
    if (local && left.length > 0 && !left.some(({ name }) => name === 'session-start'))
      removeEntries(workspace, record, local);
    const notes = isUsedByOtherScope(workspace, scope) ? [] : removeGuidance(workspace, record, base);
    record.save();
    const place = displayPath(workspace, base);
    return workspace.files.toChange().edits.length > 0
      ? { description: `Removed claude-ws from ${place}`, notes }
      : {
          description: `claude-ws is not installed in ${place}`,
          notes: installedHooks(workspace.claude.settings)
            .slice(0, 1)
            .map(({ layer }) => `It is installed with --scope ${layer.scope}.`),
        };
  };
}

function removeEntries(workspace: DraftWorkspace, record: InstallRecord, path: string): void {
  const settings = new SharedJson(workspace, record, path);
  if (isOwnStatusLine(settings.get(['statusLine']))) settings.remove(['statusLine']);
  for (const hook of ownHooksIn(settings.values).toReversed()) removeHook(settings, hook);
  settings.save(true);
}

function removeHook(settings: SharedJson, { place: [event, group, position] }: OwnHook): void {
  const isAlone = asArray(settings.get(['hooks', event, group, 'hooks'])).length === 1;
  settings.remove(isAlone ? ['hooks', event, group] : ['hooks', event, group, 'hooks', position]);
}

/** The project and local scopes share their rules and skills. */
function isUsedByOtherScope(workspace: Workspace, scope: Scope): boolean {
  if (scope === 'user') return false;
  const { settingsPath } = placesOf(workspace, scope === 'local' ? 'project' : 'local');
  return ownHooksIn(parseObject(workspace.files.read(settingsPath)?.text ?? '') ?? {}).length > 0;
}
