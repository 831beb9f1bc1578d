import { HOOK_EVENTS } from '../../../features/setup/hook-commands.ts';
import { runHook } from '../../hooks/run-hook.ts';
import type { CommandSpec } from '../command.ts';

export const hookCommand: CommandSpec = {
  usage: 'hook <event>',
  summary: `What Claude Code calls: ${Object.keys(HOOK_EVENTS).join(', ')}`,
  example: 'hook session-start < payload.json',
  suggest: () => Object.keys(HOOK_EVENTS),
  options: [
    { flags: '--auto', help: 'With session-start: apply the safe housekeeping fixes first' },
    { flags: '--shared', help: "For a project's shared settings: do nothing where your own settings run this hook" },
  ],
  run: ({ host, flags }, [event = '']) => runHook(host, event, flags),
};
