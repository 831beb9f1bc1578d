import { openWorkspace } from '../../core/workspace/open-workspace.ts';
import { gitStatusOf } from '../../core/workspace/project.ts';
import { HOOK_EVENTS, type HookName, isCoveredBySettings } from '../../features/setup/hook-commands.ts';
import { WsError } from '../../platform/errors.ts';
import type { Host } from '../../platform/host.ts';
import { openOptions } from '../place-flags.ts';
import { postToolUse, userPromptSubmit } from './gate-hooks.ts';
import type { Hook, HookFlags } from './hook.ts';
import { inHookShell } from './hook-shell.ts';
import { planApproved } from './plan-mode-hooks.ts';
import { preToolUse } from './pre-tool-use.ts';
import { sessionStart } from './session-start.ts';
import { preCompact, sessionEnd, stop } from './writing-hooks.ts';

const HOOKS: Readonly<Record<HookName, Hook>> = {
  'session-start': sessionStart,
  'pre-tool-use': ({ workspace, payload }) => preToolUse(workspace, payload),
  'plan-approved': planApproved,
  stop,
  'pre-compact': preCompact,
  'session-end': sessionEnd,
  'user-prompt-submit': userPromptSubmit,
  'post-tool-use': postToolUse,
};

export function runHook(host: Host, event: string, flags: HookFlags): Promise<void> {
  return inHookShell(host, event, flags.cwd, async (project, payload) => {
    const names = Object.keys(HOOK_EVENTS) as HookName[];
    const name = names.find((known) => known === event);
    if (!name) throw new WsError('usage', 'there is no such hook', `The hooks are: ${names.join(', ')}.`);
    // In a large repository git takes longest, so it starts first.
    const git = name === 'session-start' ? gitStatusOf(project) : undefined;
    const workspace = openWorkspace(project, openOptions(flags));
    const isRepeat =
      (host.env.CLAUDE_PLUGIN_ROOT || flags.shared) && isCoveredBySettings(workspace, name, flags.shared);
    return isRepeat ? undefined : HOOKS[name]({ workspace, payload, flags, git });
  });
}
