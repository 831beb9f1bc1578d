import type { Workspace } from '../../../core/workspace/workspace.ts';
import {
  clearAllCheckpoints,
  clearCheckpoint,
  removeStaleEntry,
} from '../../../features/checkpoints/clear-checkpoint.ts';
import { findCheckpoint, isStaleEntry, NO_CHECKPOINTS } from '../../../features/checkpoints/find-checkpoint.ts';
import { findIndexDrift } from '../../../features/checkpoints/index-drift.ts';
import { readResumption, resumptionText } from '../../../features/checkpoints/resume-checkpoint.ts';
import { type NewCheckpoint, prepareCheckpoint } from '../../../features/checkpoints/save-checkpoint.ts';
import { type Checkpoint, readCheckpoints } from '../../../features/memory/read-checkpoints.ts';
import { summarizeCheckpoint } from '../../../features/status/read-status.ts';
import { WsError } from '../../../platform/errors.ts';
import { formatMinute } from '../../../platform/text/dates.ts';
import { shorten } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import { printMessage } from '../../output.ts';
import type { CommandGroup } from '../command.ts';
import type { Invocation } from '../invocation.ts';
import { ask, choose } from '../prompts.ts';
import { table } from '../table.ts';

const checkpointNames = (workspace: Workspace): string[] => readCheckpoints(workspace).map(({ name }) => name);

export const checkpointCommands: CommandGroup = {
  name: 'checkpoint',
  summary: 'Put a piece of work aside, and pick it up later',
  commands: [
    {
      usage: 'checkpoint save [name]',
      summary: 'Save a checkpoint, named for the branch by default',
      example: 'checkpoint save --left-off "CSV works; filters are next" --failed "Streaming — rows came out of order"',
      options: [
        { flags: '--left-off <text>', help: 'Where the work stands' },
        { flags: '--next <text>', help: 'The next action' },
        { flags: '--done <text>', help: 'Something done in this session', repeats: true },
        { flags: '--failed <text>', help: 'A failed approach: "what — why"', repeats: true },
        { flags: '--plan <file>', help: "The plan's path, or part of its name" },
        { flags: '--force', help: 'Overwrite a checkpoint of the same name' },
      ],
      run: (invocation, [name], options: NewCheckpoint) => save(invocation, { ...options, name }),
    },
    {
      usage: 'checkpoint resume [name]',
      summary: 'Print a checkpoint with its next step, the commits since and what failed',
      example: 'checkpoint resume feature-export',
      suggest: checkpointNames,
      options: [{ flags: '--clear', help: 'Clear the checkpoint afterwards' }],
      run: (invocation, [name], { clear }: { clear?: boolean }) => resume(invocation, name, clear),
    },
    {
      usage: 'checkpoint list',
      summary: 'List the checkpoints, newest first',
      example: 'checkpoint list',
      isDefault: true,
      run(invocation) {
        const checkpoints = readCheckpoints(invocation.workspace);
        invocation.show({ version: 1, checkpoints: checkpoints.map(summarizeCheckpoint) }, () => listOf(checkpoints));
      },
    },
    {
      usage: 'checkpoint show [name]',
      summary: 'Print a checkpoint as it is stored',
      example: 'checkpoint show feature-export',
      suggest: checkpointNames,
      async run(invocation, [name]) {
        const checkpoint = await pick(invocation, name, 'show');
        const text = (checkpoint && invocation.workspace.files.read(checkpoint.path)?.text) ?? '';
        if (checkpoint) invocation.show({ ...summarizeCheckpoint(checkpoint), text }, () => text.trimEnd());
      },
    },
    {
      usage: 'checkpoint clear [name]',
      summary: 'Delete a checkpoint and its line in MEMORY.md',
      example: 'checkpoint clear feature-export',
      suggest: checkpointNames,
      options: [{ flags: '--all', help: 'Clear every checkpoint' }],
      async run(invocation, [name], { all }: { all?: boolean }) {
        if (all && name) throw new WsError('usage', 'A name and --all do not go together', 'Pass one of them.');
        const target = all ? undefined : (name ?? (await pick(invocation, name, 'clear'))?.name);
        if (all || target) await invocation.apply(target ? clearCheckpoint(target) : clearAllCheckpoints);
      },
    },
  ],
};

function cellsOf({ name, branch = '', savedAt, leftOff = '' }: Checkpoint): string[] {
  return [name, branch, formatMinute(new Date(savedAt)), shorten(oneLine(leftOff), 70)];
}

function listOf(checkpoints: readonly Checkpoint[]): string {
  return checkpoints.length > 0 ? table(checkpoints.map(cellsOf)) : NO_CHECKPOINTS;
}

async function save(invocation: Invocation, input: NewCheckpoint): Promise<void> {
  try {
    await invocation.apply(
      await prepareCheckpoint(invocation.workspace, { ...input, force: input.force ?? invocation.flags.yes }),
    );
  } catch (error) {
    if (!(error instanceof WsError && error.code === 'exists' && invocation.canPrompt)) throw error;
    printMessage(`${error.message}.`);
    const choice = await choose('What now?', ['Overwrite it', 'Save under another name'], String);
    await save(
      invocation,
      choice === 'Overwrite it' ? { ...input, force: true } : { ...input, name: await ask('Name:') },
    );
  }
}

/** If there are no checkpoints, prints that and returns `undefined`. */
async function pick(invocation: Invocation, name: string | undefined, verb: string): Promise<Checkpoint | undefined> {
  if (name !== undefined) return findCheckpoint(invocation.workspace, name);
  const checkpoints = readCheckpoints(invocation.workspace);
  if (checkpoints.length === 0) invocation.show({ version: 1, checkpoints }, () => NO_CHECKPOINTS);
  if (checkpoints.length <= 1) return checkpoints[0];
  if (invocation.canPrompt)
    return choose(`Which one to ${verb}?`, checkpoints, (checkpoint) => cellsOf(checkpoint).join('  '));
  printMessage(listOf(checkpoints));
  throw new WsError('usage', 'There are several checkpoints', `Name one: claude-ws checkpoint ${verb} NAME`);
}

async function resume(invocation: Invocation, name: string | undefined, clear: boolean | undefined): Promise<void> {
  const { workspace, flags } = invocation;
  const stale = name === undefined ? findIndexDrift(workspace).stale : isStaleEntry(workspace, name) ? [name] : [];
  for (const entry of stale) await invocation.apply(removeStaleEntry(entry));
  if (name !== undefined && stale.length > 0) {
    printMessage(listOf(readCheckpoints(workspace)));
    process.exitCode = 1;
    return;
  }
  const checkpoint = await pick(invocation, name, 'resume');
  if (!checkpoint) return;
  const resumption = await readResumption(workspace, checkpoint);
  invocation.show({ ...resumption, ...summarizeCheckpoint(checkpoint) }, () => resumptionText(resumption));
  if (!(clear ?? workspace.settings['checkpoint.clearOnResume'])) return;
  if (!flags.json) await invocation.apply(clearCheckpoint(checkpoint.name));
  else if (!flags.dryRun) await invocation.commit(clearCheckpoint(checkpoint.name));
}
