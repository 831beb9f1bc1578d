import { join } from 'node:path';
import { builtInTemplate } from '../../core/workspace/templates.ts';
import {
  displayPath,
  type Edit,
  type Outcome,
  requireFolders,
  type Workspace,
} from '../../core/workspace/workspace.ts';
import { sessionsFolder } from '../../features/sessions/session-marks.ts';
import { addGateHooks } from '../../features/setup/install.ts';
import { refuseAgent } from '../../platform/claude/agent.ts';
import { WsError } from '../../platform/errors.ts';
import { namesIn, removePrivate } from '../../platform/files/private-files.ts';
import { toJson } from '../../platform/json.ts';
import { type Policy, parsePolicy } from './parse-policy.ts';
import { ENFORCER_FILE, isGateOn, offSwitchPath, ownPolicyPath, readGate } from './policy.ts';
import { gateFolderName } from './session-state.ts';

export const PRESETS = ['minimal', 'development', 'behavioral', 'covenant', 'tinymem'] as const;

function presetText(workspace: Workspace, preset: string): string {
  if (PRESETS.some((known) => known === preset)) return builtInTemplate(workspace, join('gate', `${preset}.json`));
  throw new WsError('usage', `There is no preset "${preset}"`, `The presets are: ${PRESETS.join(', ')}.`);
}

export function presetPolicy(workspace: Workspace, preset: string): Policy {
  return parsePolicy(presetText(workspace, preset), ownPolicyPath(workspace.root));
}

export function initGate(preset: string, force = false): Edit {
  return (workspace) => {
    const { files, root, host } = workspace;
    requireFolders(workspace);
    if (isGateOn(workspace)) refuseAgent(host, 'change the gate while it is on');
    const [path, text] = [ownPolicyPath(root), presetText(workspace, preset)];
    const current = files.read(path)?.text;
    const isOwnWork = current !== undefined && !PRESETS.some((known) => presetText(workspace, known) === current);
    if (isOwnWork && !force) {
      throw new WsError(
        'exists',
        `${displayPath(workspace, path)} has been edited, and was left alone`,
        'Replace it with --force, or switch it on with "claude-ws gate on".',
      );
    }
    files.write(path, text);
    files.remove(offSwitchPath(workspace));
    return { description: `Switched the gate on with the preset ${preset}`, notes: addGateHooks(workspace) };
  };
}

export const switchOn: Edit = (workspace) => {
  if (!readGate(workspace, true))
    throw new WsError('not-found', 'There is no policy', 'Make one with: claude-ws gate init PRESET');
  workspace.files.remove(offSwitchPath(workspace));
  return { description: 'The gate is on', notes: addGateHooks(workspace) };
};

/** The policy stays as it is, so this works when it is broken, shared or in the home folder. */
export const switchOff: Edit = (workspace) => {
  if (!isGateOn(workspace)) return { description: 'The gate is off' };
  refuseAgent(workspace.host, 'turn the gate off');
  workspace.files.write(offSwitchPath(workspace), `${toJson({ version: 1 })}\n`);
  return { description: 'The gate is off for you in this project', notes: ['"claude-ws gate on" brings it back.'] };
};

/** Every session starts over: no recall, no mode and no token. */
export function resetSessions(workspace: Workspace): void {
  const folder = sessionsFolder(workspace.host);
  for (const name of namesIn(folder)) removePrivate(join(folder, name, gateFolderName(workspace)));
}

/** protocol-enforcer's own file, with the minimal checklist. It is never overwritten. */
export function createEnforcerFile(
  scope: 'project' | 'user',
): Edit<Outcome & { readonly config_path: string; readonly created: boolean }> {
  return (workspace) => {
    const path = join(scope === 'user' ? workspace.host.home : workspace.root, ENFORCER_FILE);
    if (workspace.files.info(path))
      return { description: `${path} exists already, and was left alone`, config_path: path, created: false };
    if (readGate(workspace)?.policy?.protocol) {
      throw new WsError(
        'refused',
        'The gate is on, and a new file could replace its steps',
        'Call get_protocol_config to see them.',
      );
    }
    const { enforced_rules, checklist_items } = JSON.parse(presetText(workspace, 'minimal'));
    workspace.files.write(path, `${toJson({ enforced_rules, checklist_items })}\n`);
    return { description: `Created ${path}`, config_path: path, created: true };
  };
}
