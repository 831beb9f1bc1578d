import type { Workspace } from '../../core/workspace/workspace.ts';
import { programPath } from '../../features/setup/hook-commands.ts';
import { WsError } from '../../platform/errors.ts';
import { shortHash } from '../../platform/text/hash.ts';
import type { PlaceFlags } from '../place-flags.ts';
import { tmux } from '../tmux.ts';

/** How a pane that was started by hand is recognised. */
export const PANE_PROCESS_TITLE = 'claude-ws-pane';

const MARK = '@claude-ws';
const COLUMNS = 34;
/** A new pane gets the tmux server's environment, which may not agree with ours on where things are. */
const PASSED_ON =
  /^(HOME|PATH|NO_COLOR|VISUAL|EDITOR|XDG_\w+_HOME|CLAUDE_(CONFIG_DIR|\w*MEMORY\w*|CODE_PROJECT_DIR_NAME))$/;

export type OpenedPane = { readonly description: string; readonly pane: string | null; readonly reused: boolean };

export function openPane(
  { host, root, launchFolder }: Workspace,
  flags: PlaceFlags & { dryRun?: boolean },
): OpenedPane {
  const { env } = host;
  if (!env.TMUX) {
    const hint = 'Start tmux and run this again, or run "claude-ws pane" in a split of your terminal.';
    throw new WsError('refused', 'This terminal is not inside tmux', hint);
  }
  const here = env.TMUX_PANE ? ['-t', env.TMUX_PANE] : [];
  const format = `#{pane_id} #{pane_dead} #{${MARK}} #{pane_current_command}`;
  const panes = tmux(env, ['list-panes', ...here, '-F', format]).split('\n');
  const [open, isDead, shown] =
    panes.map((row) => row.split(' ')).find(([, , mark, command]) => mark || command === PANE_PROCESS_TITLE) ?? [];
  if (open && isDead === '0' && (!shown || shown === shortHash(root))) {
    return { description: `The pane is open already (${open}).`, pane: open, reused: true };
  }
  if (flags.dryRun) return { description: 'Dry run: the pane would be opened.', pane: null, reused: false };

  const variables = Object.entries(env).flatMap(([name, value]) =>
    PASSED_ON.test(name) ? ['-e', `${name}=${value}`] : [],
  );
  const settings = [
    ...(flags.settings ? [`--settings=${flags.settings}`] : []),
    ...(flags.set ?? []).map((pair) => `--set=${pair}`),
  ];
  const command = [process.execPath, programPath(host), 'pane', '-C', launchFolder, ...settings];
  const split = ['split-window', '-d', '-h', '-f', '-l', String(COLUMNS), ...here, '-P', '-F', '#{pane_id}'];
  const made = tmux(env, [...(open ? ['respawn-pane', '-k', '-t', open] : split), ...variables, '--', ...command]);
  const pane = open ?? made;
  tmux(env, ['set-option', '-p', '-t', pane, MARK, shortHash(root)]);
  return { description: `Opened the pane (${pane}). Press q in it to close it.`, pane, reused: open !== undefined };
}
