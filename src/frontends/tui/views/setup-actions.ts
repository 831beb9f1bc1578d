import type { Workspace } from '../../../core/workspace/workspace.ts';
import { installedHooks, isPluginEnabled } from '../../../features/setup/hook-commands.ts';
import { install } from '../../../features/setup/install.ts';
import type { Ui } from '../types.ts';
import { setUpAction } from './memory-actions.ts';
import { changeAction } from './shared.ts';

/** The gate's hooks alone are no install. */
export function hasHooks({ claude: { settings } }: Workspace): boolean {
  return isPluginEnabled(settings) || installedHooks(settings).some(({ name }) => name === 'session-start');
}

export function offerInstall(ui: Ui): void {
  const workspace = ui.workspace();
  const why = 'With the hooks, each session starts with the status and leaves a handoff.';
  const actions = [changeAction(workspace, 'For all my projects', install({}), why)];
  if (workspace.folders)
    actions.push(changeAction(workspace, 'For this project only', install({ scope: 'local' }), why));
  if (hasHooks(workspace)) ui.say('The hooks are installed. "claude-ws doctor" checks that they run.', 'hint');
  else ui.menu('Install the hooks', actions);
}

export function offerSetUp(ui: Ui): void {
  ui.menu('Set up this project', [setUpAction(ui.workspace())]);
}
