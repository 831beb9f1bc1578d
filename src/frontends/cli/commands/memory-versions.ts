import {
  type ChangeSummary,
  diffOfMemoryChange,
  listChanges,
  summarizeChange,
} from '../../../features/memory/versions/list-changes.ts';
import { recordMemoryChanges } from '../../../features/memory/versions/record-changes.ts';
import { restoreDeletedFiles, restoreMemoryFile } from '../../../features/memory/versions/restore.ts';
import { describeError, WsError } from '../../../platform/errors.ts';
import { formatMinute } from '../../../platform/text/dates.ts';
import { print } from '../../output.ts';
import { type CommandSpec, countOf, limitOption } from '../command.ts';
import type { Invocation } from '../invocation.ts';
import { table } from '../table.ts';

const LOCK_WAIT_MS = 10_000;
const SHOWN = 30;
const SHOWN_AS_DIFFS = 3;

export const memoryVersionCommands: readonly CommandSpec[] = [
  {
    usage: 'memory changes [file]',
    summary: 'List what changed in the memory files, whoever wrote it; with a file, show its latest diffs',
    example: 'memory changes MEMORY.md',
    options: [
      {
        ...limitOption(SHOWN),
        help: `At most this many; by default ${SHOWN} rows, ${SHOWN_AS_DIFFS} diffs, or all in JSON`,
      },
    ],
    async run(invocation, [name], { limit }: { limit?: string }) {
      const { workspace, flags } = invocation;
      await catchUp(invocation);
      const all = listChanges(workspace, name);
      const changes = all.slice(0, countOf(limit, flags.json ? Infinity : name ? SHOWN_AS_DIFFS : SHOWN));
      const summaries = changes.map((change) => summarizeChange(workspace, change));
      if (name && !flags.json) {
        for (const change of changes) {
          print(rowOf(summarizeChange(workspace, change)).join('  '));
          invocation.printDiff(diffOfMemoryChange(workspace, change));
        }
      } else {
        invocation.show(
          { version: 1, changes: summaries },
          () => table(summaries.map(rowOf)) || 'No change to memory is on record.',
        );
      }
      if (!flags.json && all.length > changes.length)
        print(`and ${all.length - changes.length} older; --limit shows more`);
    },
  },
  {
    usage: 'memory restore [file]',
    summary: 'Bring back the version of a memory file from before its last loss',
    example: 'memory restore deploy.md',
    options: [
      { flags: '--all', help: 'Bring back every deleted file' },
      { flags: '--change <id>', help: 'The version from before this change, as "memory changes" numbers it' },
    ],
    async run(invocation, [name], { all, change }: { all?: boolean; change?: string }) {
      if (all ? name || change : !name) {
        throw new WsError('usage', 'Name one file, or pass --all alone', '"claude-ws memory changes" lists the files.');
      }
      await catchUp(invocation);
      await invocation.apply(
        name ? restoreMemoryFile(name, change ? countOf(change, 0) : undefined) : restoreDeletedFiles,
      );
    },
  },
];

/** A session may be running, or may have been killed, since a hook last looked. */
async function catchUp({ workspace }: Invocation): Promise<void> {
  await recordMemoryChanges(workspace, LOCK_WAIT_MS).catch((error) => workspace.problems.add(describeError(error)));
}

function rowOf({ id, at, file, added, removed, deleted, loss, by }: ChangeSummary): string[] {
  const counts = deleted ? `deleted, -${removed}` : `+${added} -${removed}`;
  return [String(id), formatMinute(new Date(at)), file, counts, by ? `claude-ws: ${by}` : loss ? 'a loss' : ''];
}
