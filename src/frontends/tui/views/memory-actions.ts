import { planEdit } from '../../../core/history/commit.ts';
import type { Edit, Workspace } from '../../../core/workspace/workspace.ts';
import { initWorkspace, unignoredPrivatePaths } from '../../../features/first-run/init.ts';
import { refreshTools } from '../../../features/first-run/mcp-servers.ts';
import { compressMemory } from '../../../features/memory/compression/compress.ts';
import { forgetMemory } from '../../../features/memory/forget.ts';
import { teamOf, withMemoryIn } from '../../../features/memory/other-indexes.ts';
import { isCompressionDue, readMemory } from '../../../features/memory/read-memory.ts';
import { addMemory, addTopic, correctMemory } from '../../../features/memory/remember.ts';
import { prepareSync, readTeamLink } from '../../../features/memory/team-sync.ts';
import { TOPIC_TYPES } from '../../../features/memory/topics.ts';
import { relinkMemory } from '../../../features/moved-memory/relink.ts';
import type { Snapshot } from '../snapshot.ts';
import type { Action, Ui } from '../types.ts';
import { changeAction, changePreview, outsideProject } from './shared.ts';

const TEXT = { name: 'text', label: 'Text', isRequired: true } as const;

/** The same edit, made to the team's or a subagent's index. */
export function inFolder(folder: string, edit: Edit): Edit {
  return (workspace) => edit(folder === workspace.memoryFolder ? workspace : withMemoryIn(workspace, folder));
}

export function compressAction(workspace: Workspace, folder: string): Action {
  const { settings } = workspace;
  const load = readMemory(withMemoryIn(workspace, folder))?.value ?? { lines: 0, size: 0 };
  const label = folder === workspace.memoryFolder ? 'Compress MEMORY.md' : 'Compress this index';
  const notDue = `Compression is not due: it has ${load.lines} of ${settings['memory.compressAtLines']} lines.`;
  const action = changeAction(workspace, label, inFolder(folder, compressMemory));
  return { ...action, shortcut: 'compress', disabled: !isCompressionDue(load, settings) && notDue };
}

export function setUpAction(workspace: Workspace): Action {
  return {
    label: 'Set up, with a first MEMORY.md',
    disabled: outsideProject(workspace),
    preview: changePreview(workspace, initWorkspace({ memory: true, ignored: [] })),
    async run(ui) {
      const exposed = await unignoredPrivatePaths(workspace);
      const ignores =
        exposed.length > 0 && (await ui.confirm(`Git-ignore ${exposed.join(', ')}? They hold private text.`));
      await ui.commit(initWorkspace({ memory: true, ignored: ignores ? exposed : [] }));
    },
  };
}

export function memoryActions({ workspace, status }: Snapshot): Action[] {
  const missing = !status.memory.exists && 'There is no MEMORY.md yet.';
  const makers = [...(missing ? [setUpAction(workspace)] : []), ...newActions(workspace)];
  return [
    { label: 'New', shortcut: 'new', run: (ui) => ui.menu('New in memory', makers) },
    compressAction(workspace, workspace.memoryFolder),
    { label: 'Forget an entry', shortcut: 'remove', verb: 'forget', disabled: missing, run: forgetForm },
    { ...changeAction(workspace, 'List the MCP servers again', refreshTools), disabled: missing },
    { label: 'Sync team memory', run: syncForm },
    { label: 'Merge memory from an old path', run: mergeForm },
  ];
}

function newActions(workspace: Workspace): Action[] {
  const entry = (label: string, folder: string): Action => ({
    label,
    run: (ui) =>
      ui.form(label, [TEXT, { name: 'section', label: 'Section', hint: 'Notes' }], ({ text, section }) =>
        ui.commit(inFolder(folder, addMemory(text, section || undefined))),
      ),
  });
  const topicFields = [
    { name: 'title', label: 'Title', isRequired: true },
    { name: 'type', label: `Type: ${TOPIC_TYPES.join(', ')}`, initial: 'project' },
    { ...TEXT, kind: 'text' },
  ] as const;
  return [
    entry('Entry', workspace.memoryFolder),
    { label: 'Correction', run: (ui) => ui.form('Correction', [TEXT], ({ text }) => ui.commit(correctMemory(text))) },
    { label: 'Topic file', run: (ui) => ui.form('Topic file', topicFields, (topic) => ui.commit(addTopic(topic))) },
    entry('Entry for the team', teamOf(workspace).memoryFolder),
  ];
}

function forgetForm(ui: Ui): Promise<void> {
  return ui.form('Forget an entry', [{ ...TEXT, label: 'Some of its words' }], async ({ text }) => {
    const { outcome } = await planEdit(ui.workspace(), forgetMemory(text));
    const question = `${outcome.description.replace(/^Removed/, 'Remove').replace(/^Deleted/, 'Delete')}?`;
    await ui.commitIfConfirmed(question, forgetMemory(text));
  });
}

function mergeForm(ui: Ui): Promise<void> {
  const field = { name: 'path', label: 'Old path', hint: 'Empty: the one that was found' } as const;
  return ui.form('Merge memory', [field], ({ path }) => ui.commit(relinkMemory(path || undefined)));
}

function syncForm(ui: Ui): Promise<void> {
  const initial = readTeamLink(ui.workspace()).remote;
  const field = { name: 'remote', label: 'Git remote', initial, isRequired: true } as const;
  return ui.form('Sync team memory', [field], async ({ remote }) => {
    ui.say('Syncing…', 'hint');
    await ui.commit(await prepareSync(ui.workspace(), { remote }));
  });
}
