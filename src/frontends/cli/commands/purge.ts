import { privateStateOf, privateStateOfAll, purge } from '../../../features/setup/purge.ts';
import { abbreviateHome } from '../../../platform/files/paths.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { printMessage } from '../../output.ts';
import { workspaceAt } from '../../place-flags.ts';
import type { CommandSpec } from '../command.ts';
import { table } from '../table.ts';

export const purgeCommand: CommandSpec = {
  usage: 'purge',
  summary: 'List the private state that claude-ws keeps for this project; with --yes, delete it for good',
  example: 'purge --yes',
  options: [{ flags: '--all', help: 'For every project, also those that are gone' }],
  async run(invocation, _, { all }: { all?: boolean }) {
    const { host, flags } = invocation;
    // Not the invocation's workspace, which would write its cache again at the end.
    const items = all ? privateStateOfAll(host) : privateStateOf(workspaceAt(host, flags));
    const deleted = Boolean(flags.yes && !flags.dryRun && items.length > 0);
    if (deleted) await purge(host, items);
    const rows = items.map(({ path, bytes, holds }) => [
      abbreviateHome(path, host.home),
      `${Math.ceil(bytes / 1000)} kB`,
      holds,
    ]);
    invocation.show({ version: 1, items, deleted }, () => table(rows) || 'There is no private state.');
    if (items.length === 0 || flags.json) return;
    printMessage(
      deleted
        ? `Deleted ${plural(items.length, 'item')}. Your notes, plans, settings and transcripts are as they were.`
        : 'Nothing was deleted. With --yes all of this goes for good: earlier changes cannot be undone, and lost notes cannot be restored.',
    );
  },
};
