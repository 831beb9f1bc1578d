import { type DraftWorkspace, displayPath, type Edit, type Workspace } from '../../core/workspace/workspace.ts';
import { isClientState, isReadableByOthers } from '../../platform/claude/host-files.ts';
import { parseObject } from '../../platform/json.ts';
import { shellWord } from '../../platform/text/phrases.ts';
import { isOnAgentPath } from './agent-path.ts';
import { commandLine, ownCall } from './calls.ts';
import { unusableNode } from './checks/node.ts';
import { addGuidance, removeGuidance, setStrictRules } from './guidance-files.ts';
import { callIn, installedHooks, isPluginEnabled, ownArguments, ownHooksIn } from './hook-commands.ts';
import { addHooks, removeHooks } from './hook-entries.ts';
import { InstallRecord } from './install-record.ts';
import { removeUnusedLauncher, requireLastingPackage, writeLauncher } from './launcher.ts';
import { addServer, claudeServerPlace, removeServer } from './mcp-config.ts';
import { removePermissions, setPermissions } from './permissions.ts';
import { isScope, isServedByPlugin, placesOf, type Scope } from './scopes.ts';
import { SharedJson } from './shared-json.ts';

export type InstallOptions = {
  readonly scope?: Scope;
  readonly auto?: boolean;
  readonly statusLine?: boolean;
  readonly permissions?: boolean;
  readonly strictRules?: boolean;
};

export function install({ scope = 'user', auto, statusLine, permissions, strictRules }: InstallOptions): Edit {
  return (workspace) => {
    const { base, settingsPath } = placesOf(workspace, scope);
    requireLastingPackage(workspace);
    const record = new InstallRecord(workspace);
    const settings = new SharedJson(workspace, record, settingsPath);
    // First, so that no running session is told of a launcher that is not there yet.
    if (scope !== 'project') writeLauncher(workspace, record);
    const { needsGateHooks } = workspace.extensions;
    const hasGate = needsGateHooks?.(workspace, scope === 'user' ? 'user' : 'project');
    const present = ownHooksIn(settings.values).map(({ name }) => name);
    addHooks(
      workspace,
      scope,
      settings,
      ([name, { isForGate }]) => !isForGate || hasGate || present.includes(name),
      auto,
    );
    const lineNotes = addStatusLine(workspace, scope, settings, statusLine);
    settings.save();
    const hasPlugin = isServedByPlugin(workspace.claude.settings, scope);
    const isShared = scope === 'project' || isUsedByOtherScope(workspace, scope);
    const notes = [
      ...lineNotes,
      ...addGuidance(workspace, record, base, { hasSkills: !hasPlugin, isShared }),
      ...setServer(workspace, record, scope, hasPlugin),
      ...setStrictRules(workspace, record, base, strictRules),
      ...setPermissions(workspace, record, scope, permissions),
      ...pathNotes(workspace, scope),
    ];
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
  'Everyone who works on this project needs claude-ws on their PATH. The hooks run only when Claude Code starts at its top.';

/** What the commands that were written need from the PATH, and do not get. */
function pathNotes(workspace: Workspace, scope: Scope): string[] {
  const node = unusableNode(workspace);
  const notes = node ? [`${node.problem} ${node.fix}`] : [];
  if (scope !== 'project') return notes;
  const isFound = isOnAgentPath(workspace, 'claude-ws');
  return [
    ...notes,
    SHARED_FILE_NOTE,
    ...(isFound ? [] : ['It is not on yours yet. Install it with "npm install -g".']),
  ];
}

function setServer(workspace: DraftWorkspace, record: InstallRecord, scope: Scope, hasPlugin: boolean): string[] {
  const place = claudeServerPlace(workspace, scope);
  if (!hasPlugin) return [...addServer(workspace, record, place, '--tools', 'auto'), ...exposureNotes(place.path)];
  removeServer(workspace, record, place);
  return ['The plugin brings the MCP server and the skills, so they are not installed a second time.'];
}

/** The mode of a file that exists is the user's to change. */
function exposureNotes(path: string): string[] {
  if (!isClientState(path) || !isReadableByOthers(path)) return [];
  return [`Others can read a file that may hold passwords. Run: chmod 600 ${shellWord(path)}`];
}

function writeGateHooks(workspace: DraftWorkspace, record: InstallRecord): void {
  const settings = new SharedJson(workspace, record, placesOf(workspace, 'local').settingsPath);
  writeLauncher(workspace, record);
  addHooks(workspace, 'local', settings, ([, { isForGate }]) => isForGate === true);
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
  requireLastingPackage(workspace);
  const record = new InstallRecord(workspace);
  writeGateHooks(workspace, record);
  record.save();
  return ['Added two hooks to .claude/settings.local.json. "claude-ws uninstall --scope local" removes them.'];
}

/** `install` writes the plain command only into a project's shared settings. Anywhere else the user typed it. */
function isOwnStatusLine(value: unknown, scope: Scope): boolean {
  const call = callIn(value);
  const isTyped = scope !== 'project' && /^claude-ws\s/.test(call.command);
  return !isTyped && ownArguments(call).join(' ') === 'status --line';
}

function addStatusLine(
  workspace: Workspace,
  scope: Scope,
  settings: SharedJson,
  isWanted: boolean | undefined,
): string[] {
  const { claude } = workspace;
  const command = commandLine(ownCall(workspace, scope, ['status', '--line']));
  if (isOwnStatusLine(settings.get(['statusLine']), scope)) {
    settings.set(['statusLine', 'command'], command);
    return [];
  }
  if (!isWanted) return [];
  // A status line in any scope counts, because ours would override one in a weaker scope.
  const others = claude.settings.map(({ values }) => values.statusLine).filter((other) => other !== undefined);
  if (
    settings.get(['statusLine']) !== undefined ||
    others.some((other) => ownArguments(callIn(other))[0] !== 'status')
  ) {
    return ['You have a status line of your own, which stays. Its script can call "claude-ws status --line".'];
  }
  settings.set(['statusLine'], { type: 'command', command });
  return [];
}

export function uninstall(scope: Scope = 'user'): Edit {
  return (workspace) => {
    const { base } = placesOf(workspace, scope);
    const record = new InstallRecord(workspace);
    removeServer(workspace, record, claudeServerPlace(workspace, scope));
    const isShared = isUsedByOtherScope(workspace, scope);
    removePermissions(workspace, record, scope, isShared);
    removeEntries(workspace, record, scope);
    // The gate's hooks for this project came with the install, and would be of no use alone.
    const local = scope === 'local' || !workspace.folders ? undefined : placesOf(workspace, 'local').settingsPath;
    const left = ownHooksIn(parseObject((local && workspace.files.read(local)?.text) ?? '') ?? {});
    if (local && left.length > 0 && !left.some(({ name }) => name === 'session-start'))
      removeEntries(workspace, record, 'local');
    const notes = isShared ? [] : removeGuidance(workspace, record, base);
    removeUnusedLauncher(workspace, record);
    record.save();
    const place = displayPath(workspace, base);
    return workspace.files.toChange().edits.length > 0
      ? { description: `Removed claude-ws from ${place}`, notes }
      : {
          description: `claude-ws is not installed in ${place}`,
          notes: installedHooks(workspace.claude.settings)
            .filter(({ layer }) => isScope(layer.scope))
            .slice(0, 1)
            .map(({ layer }) => `It is installed with --scope ${layer.scope}.`),
        };
  };
}

function removeEntries(workspace: DraftWorkspace, record: InstallRecord, scope: Scope): void {
  const settings = new SharedJson(workspace, record, placesOf(workspace, scope).settingsPath);
  if (isOwnStatusLine(settings.get(['statusLine']), scope)) settings.remove(['statusLine']);
  removeHooks(settings);
  settings.save(true);
}

/** The project and local scopes share their rules file, skills and allow rules. The gate's hooks alone are no install. */
function isUsedByOtherScope(workspace: Workspace, scope: Scope): boolean {
  if (scope === 'user') return false;
  const { settingsPath } = placesOf(workspace, scope === 'local' ? 'project' : 'local');
  return ownHooksIn(parseObject(workspace.files.read(settingsPath)?.text ?? '') ?? {}).some(
    ({ name }) => name === 'session-start',
  );
}
