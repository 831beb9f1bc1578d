import { WsError } from '../../../platform/errors.ts';
import type { Host } from '../../../platform/host.ts';
import { hasScreen } from '../../../platform/stdio.ts';
import { printStatus } from '../../print-status.ts';
import type { Mode } from '../../tui/types.ts';
import type { CommandSpec } from '../command.ts';
import type { CommonFlags, Invocation } from '../invocation.ts';

/** Where there is no terminal, it prints the status block. */
async function openScreen(host: Host, flags: CommonFlags, mode: Mode): Promise<void> {
  if (!hasScreen(host) || flags.json) return printStatus(host, flags);
  if (flags.dryRun)
    throw new WsError('usage', 'The terminal UI has no dry run', 'It shows each diff before you apply it.');
  const { runTui } = await import('../../tui/run-tui.ts');
  await runTui(host, flags, mode);
}

export function openTui({ host, flags }: Invocation): Promise<void> {
  return openScreen(host, flags, 'full');
}

export const paneCommand: CommandSpec = {
  usage: 'pane',
  summary: 'A narrow live view, for a tmux pane beside Claude Code',
  example: 'pane --open',
  options: [{ flags: '--open', help: 'Split the current tmux window and show it there' }],
  async run(invocation, _, { open }: { open?: boolean }) {
    const { host, flags } = invocation;
    if (open) {
      const { openPane } = await import('../../tui/open-pane.ts');
      const pane = openPane(invocation.workspace, flags);
      return invocation.show(pane, () => pane.description);
    }
    await openScreen(host, flags, 'pane');
  },
};

export const demoCommand: CommandSpec = {
  usage: 'demo',
  summary: 'Open the terminal UI on a throwaway workspace',
  example: 'demo',
  async run(invocation) {
    const { makeDemo } = await import('../../demo/make-demo.ts');
    await openScreen(await makeDemo(invocation.host), { json: invocation.flags.json }, 'full');
  },
};
