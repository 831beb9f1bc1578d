import { dirname, extname } from 'node:path';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { MAX_IMPORT_HOPS } from '../../platform/claude/instructions/imports.ts';
import { type InstructionFile, InstructionLoader } from '../../platform/claude/instructions/loader.ts';
import { addStartFiles, addSubfolderFiles, excludedBy } from '../../platform/claude/instructions/start-files.ts';
import { readClientState } from '../../platform/claude/known-projects.ts';
import { managedFolder } from '../../platform/claude/managed.ts';
import { type Extent, LOAD_LIMIT, loadedPart, measureMemory } from '../../platform/claude/memory-load.ts';
import { clientSpelling } from '../../platform/claude/project-name.ts';
import type { SettingsLayer } from '../../platform/claude/settings.ts';
import { isInside } from '../../platform/files/paths.ts';
import { asObject, asString } from '../../platform/json.ts';
import { listSome, plural } from '../../platform/text/phrases.ts';
import { readMemory } from '../memory/read-memory.ts';
import { type AgentMemoryFile, agentMemories, isDisowned } from './agent-memories.ts';
import { subfoldersOf } from './subfolders.ts';

export type LoadState = 'loaded' | 'cut' | 'conditional' | 'shadowed';

export type LoadedFile = Extent & {
  readonly path: string;
  readonly state: LoadState;
  /** Why it has that state, or how it came in. */
  readonly note?: string;
  /** The part of a cut file that Claude gets. */
  readonly sent?: Extent;
};

export type Loaded = {
  readonly version: 1;
  readonly files: readonly LoadedFile[];
  /** What every session is sent before the first prompt. */
  readonly total: Extent & { readonly files: number };
};

/** What Claude Code would load if it were started in the launch folder. */
export async function readLoaded(workspace: Workspace): Promise<Loaded> {
  const { settings, memoryOffReason: memoryOff } = workspace.claude;
  const instructions = await readInstructions(workspace);
  const files = [
    ...managedText(settings),
    ...instructions.map((file) => describeInstructions(workspace, file)),
    ...describeMemory(workspace, memoryOff),
    ...agentMemories(workspace).map((memory) => describeAgentMemory(workspace, memory, memoryOff)),
  ];
  const sent = files.filter(({ state }) => state === 'loaded' || state === 'cut').map((file) => file.sent ?? file);
  const sum = (key: keyof Extent): number => sent.reduce((total, extent) => total + extent[key], 0);
  return { version: 1, files, total: { files: sent.length, lines: sum('lines'), size: sum('size') } };
}

async function readInstructions(workspace: Workspace): Promise<InstructionFile[]> {
  const { files, problems, host, claude, launchFolder, root } = workspace;
  const project = asObject(
    asObject(readClientState(host, claude.configFolder).projects)[clientSpelling(workspace.projectPath)],
  );
  const loader = new InstructionLoader({
    files,
    problems,
    home: host.home,
    isExcluded: excludedBy(claude.settings),
    isWithinReach: (path) => isInside(launchFolder, path) || project.hasClaudeMdExternalIncludesApproved === true,
    root,
  });
  const places = { ...workspace, ...claude, home: host.home, managedFolder: managedFolder(host.env) };
  const passedOver = addStartFiles(loader, places);
  for (const folder of await subfoldersOf(workspace)) addSubfolderFiles(loader, folder, places, passedOver);
  return loader.all();
}

function managedText(settings: readonly SettingsLayer[]): LoadedFile[] {
  const layer = settings.find(({ scope, values }) => scope === 'managed' && values.claudeMd !== undefined);
  const text = asString(layer?.values.claudeMd)?.trim();
  if (!layer || !text) return [];
  const extent = { lines: text.split('\n').length, size: text.length };
  return [{ path: layer.path, ...extent, state: 'loaded', note: 'its claudeMd setting' }];
}

function describeInstructions(workspace: Workspace, file: InstructionFile): LoadedFile {
  const { path, lines, size, holdback, importedBy, paths } = file;
  const importer = importedBy && displayPath(workspace, importedBy);
  const row = (state: LoadState, reason?: string): LoadedFile => {
    const notes = [reason, state !== 'shadowed' && commentNote(file.commentedRules)];
    return { path, lines, size, state, note: notes.filter(Boolean).join('; ') || undefined };
  };
  switch (holdback) {
    case undefined:
      return row('loaded', importer && `imported by ${importer}`);
    case 'paths':
      return row('conditional', `when Claude reads ${listSome(paths, 3)}`);
    case 'subfolder':
      return row('conditional', importer ? `imported by ${importer}` : `when Claude reads ${scopeOf(workspace, file)}`);
    case 'claude-md':
      return row(
        'shadowed',
        importer ? `imported by ${importer}` : 'a CLAUDE.md is read instead, and does not import it',
      );
    case 'excluded':
      return row('shadowed', 'claudeMdExcludes matches it');
    case 'external':
      return row(
        'shadowed',
        `${importer ? `${importer} imports it from` : 'links to'} outside the launch folder, which is not approved`,
      );
    case 'file-type':
      return row('shadowed', `${importer} imports it, but Claude Code imports no ${extname(path)} file`);
    case 'switched-off':
      return row('shadowed', 'the settings of the plugin agents-md@builtin leave it out');
    case 'too-deep':
      return row('shadowed', `${importer} imports it, but imports stop after ${MAX_IMPORT_HOPS} steps`);
  }
}

function commentNote(lines: readonly number[] = []): string | undefined {
  const numbers = lines.map((line) => String(line + 1));
  return lines.length > 0 ? `a rule in an HTML comment never loads: line ${listSome(numbers, 3)}` : undefined;
}

function scopeOf(workspace: Workspace, { path, paths }: InstructionFile): string {
  const folder = displayPath(workspace, dirname(path).replace(/[\\/]\.claude([\\/].*)?$/, ''));
  return `${listSome(paths, 3) || 'a file'} in ${folder}/`;
}

function describeMemory(workspace: Workspace, offBy?: string): LoadedFile[] {
  const { files, problems, memoryPath: path } = workspace;
  const raw = problems.attempt(() => files.read(path))?.raw ?? '';
  const { lines, size, linesNotLoaded } = measureMemory(raw);
  if (size === 0) return [];
  const row = { path, lines, size };
  if (offBy) return [{ ...row, state: 'shadowed', note: switchedOff(offBy) }];
  if (lines <= LOAD_LIMIT.lines && size <= LOAD_LIMIT.size)
    return [{ ...row, state: 'loaded', note: commentNote(readMemory(workspace)?.value.faults.commentedRules) }];
  const note = `${lossOf(linesNotLoaded)}; run "claude-ws memory compress"`;
  return [{ ...row, state: 'cut', note, sent: loadedPart(raw) }];
}

function describeAgentMemory(workspace: Workspace, memory: AgentMemoryFile, offBy?: string): LoadedFile {
  const { path, lines, size, name, scope, linesNotLoaded } = memory;
  const row = { path, lines, size };
  if (offBy) return { ...row, state: 'shadowed', note: switchedOff(offBy) };
  if (isDisowned(workspace, memory))
    return { ...row, state: 'shadowed', note: `the definition of ${name} does not say "memory: ${scope}"` };
  const loss = lines > LOAD_LIMIT.lines || size > LOAD_LIMIT.size ? `; ${lossOf(linesNotLoaded)}` : '';
  return { ...row, state: 'conditional', note: `when the subagent ${name} runs${loss}` };
}

function switchedOff(reason: string): string {
  return `memory is switched off by ${reason}`;
}

function lossOf(linesNotLoaded: number): string {
  return `${linesNotLoaded > 0 ? `the last ${plural(linesNotLoaded, 'line')}` : 'the end'} cut off`;
}
