import { basename } from 'node:path';
import { type ReactNode, useCallback } from 'react';
import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { type Loaded, type LoadedFile, type LoadState, readLoaded } from '../../../features/loaded/read-loaded.ts';
import { isMarkdown } from '../../../platform/files/paths.ts';
import { plural, thousands } from '../../../platform/text/phrases.ts';
import { Bar } from '../components/bars.tsx';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import { emptyText, useSlowRead } from '../hooks/use-slow-read.ts';
import type { Snapshot } from '../snapshot.ts';
import { fileLines, line } from '../text/lines.ts';
import type { Item, Row } from '../types.ts';
import { compressAction } from './memory-actions.ts';
import { editAction, underDivider } from './shared.ts';

const EMPTY = 'Claude loads no instructions or memory here. CLAUDE.md, its imports, rules and MEMORY.md show up here.';

const STATES: Readonly<Record<LoadState, { readonly words: string; readonly color: string }>> = {
  loaded: { words: 'Loaded at the start', color: 'cyan' },
  cut: { words: 'Loaded in part', color: 'red' },
  conditional: { words: 'Loaded when needed', color: 'green' },
  shadowed: { words: 'Never loaded', color: 'magenta' },
};

const read = ({ workspace }: Snapshot): Promise<Loaded> => readLoaded(workspace);

export function LoadedView(props: ViewProps): ReactNode {
  const loaded = useSlowRead(props.isActive, read);
  const { value } = loaded;
  const rows = useCallback(({ workspace }: Snapshot) => (value ? loadedRows(workspace, value) : []), [value]);
  return <ListView {...props} rows={rows} empty={emptyText(loaded, EMPTY)} />;
}

const sizeOf = (file: LoadedFile): number => (file.sent ?? file).size;

function loadedRows(workspace: Workspace, { files, total }: Loaded): Row[] {
  const bySize = files.toSorted((left, right) => sizeOf(right) - sizeOf(left));
  const largest = bySize[0] ? sizeOf(bySize[0]) : 0;
  const items = (...states: LoadState[]): Item[] =>
    bySize.filter(({ state }) => states.includes(state)).map((file) => fileItem(workspace, file, largest));
  return [
    ...underDivider(`Every session: ${thousands(total.size)} chars`, items('loaded', 'cut')),
    ...underDivider('When needed', items('conditional')),
    ...underDivider('Never loaded', items('shadowed')),
  ];
}

function fileItem(workspace: Workspace, file: LoadedFile, largest: number): Item {
  const { path, state, note, lines, size } = file;
  const isMemory = path === workspace.memoryPath;
  const name = isMemory ? 'MEMORY.md' : displayPath(workspace, path);
  const folder = name.slice(0, -basename(name).length);
  const { words, color } = STATES[state];
  const why = note?.replace(/run "claude-ws memory compress"/, 'c compresses it');
  const lead = [line(why ? `${words}: ${why}` : words, { color }), line('')];
  // A file that the loader did not open, and a settings file, may hold what is not meant to be shown.
  const isShown = size > 0 && isMarkdown(path);
  return {
    id: `${state} ${path}`,
    text: `${name} ${note ?? ''}`,
    label: (
      <>
        <Bar fraction={sizeOf(file) / largest} columns={8} color={color} />
        {`${(size > 0 ? thousands(sizeOf(file)) : '-').padStart(6)} ${basename(name)}`}
        {state === 'cut' && <Text color="red"> (cut)</Text>}
        <Text dimColor> {folder}</Text>
      </>
    ),
    preview: {
      title: size > 0 ? `${name}: ${plural(lines, 'line')}` : name,
      lines: () => [...lead, ...(isShown ? fileLines(workspace, path) : [])],
    },
    actions: () => [
      ...(isShown ? [editAction(path)] : []),
      ...(isMemory ? [compressAction(workspace, workspace.memoryFolder)] : []),
    ],
  };
}
