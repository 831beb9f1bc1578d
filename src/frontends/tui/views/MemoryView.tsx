import type { ReactNode } from 'react';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { expandMemory } from '../../../features/memory/compression/expand.ts';
import { forgetMemory } from '../../../features/memory/forget.ts';
import { lintMemory } from '../../../features/memory/lint/lint-memory.ts';
import { listAgents, teamFolder, withMemoryIn } from '../../../features/memory/other-indexes.ts';
import { type MemoryOutline, type MemorySection, readOutline } from '../../../features/memory/outline.ts';
import { contextPath } from '../../../features/memory/pointers.ts';
import { readMemory } from '../../../features/memory/read-memory.ts';
import { listTopics } from '../../../features/memory/topics.ts';
import { memoryFill, memoryUse } from '../../../features/status/one-line-status.ts';
import { joinLines, type LineRange, linesOf } from '../../../platform/markdown/lines.ts';
import { plural, thousands } from '../../../platform/text/phrases.ts';
import { Bar } from '../components/bars.tsx';
import { ListView, type ViewProps } from '../components/ListView.tsx';
import { Text } from '../components/Text.tsx';
import type { Snapshot } from '../snapshot.ts';
import { fileLines, type Line, line, markdownLines } from '../text/lines.ts';
import type { Item, Row } from '../types.ts';
import { compressAction, inFolder, memoryActions } from './memory-actions.ts';
import { changeAction, editAction, filePreview, removeAction, underDivider } from './shared.ts';

const STOP = 'Claude stops loading here';
const EMPTY = 'No MEMORY.md yet. Claude loads it at the start of every session. Press n to make one.';

export function MemoryView(props: ViewProps): ReactNode {
  return <ListView {...props} rows={memoryRows} actions={memoryActions} empty={EMPTY} />;
}

function memoryRows(snapshot: Snapshot): Row[] {
  const { workspace } = snapshot;
  const outline = readOutline(workspace);
  return [
    ...(outline ? indexRows(snapshot, outline) : []),
    ...underDivider('Topic files', topicItems(workspace, workspace.memoryFolder)),
    ...otherIndexRows(workspace),
  ];
}

function indexRows({ workspace, status: { memory } }: Snapshot, outline: MemoryOutline): Row[] {
  const whole: Item = {
    id: workspace.memoryPath,
    text: 'MEMORY.md',
    label: <Text bold>MEMORY.md</Text>,
    detail: memoryUse(memory),
    preview: { title: 'MEMORY.md', lines: () => textLines(outline, { start: 0, end: outline.lines.length }) },
    actions: () => [editAction(workspace.memoryPath)],
  };
  const bySize = outline.sections.toSorted((left, right) => memoryFill(right) - memoryFill(left));
  const largest = memoryFill(bySize[0] ?? memory);
  const items = (isLost: boolean): Item[] =>
    bySize
      .filter(({ loaded }) => (loaded === 'none') === isLost)
      .map((section) => sectionItem(workspace, outline, section, memoryFill(section) / largest));
  const stop = { divider: `${STOP}: ${plural(memory.linesNotLoaded, 'line')} lost`, isAlarm: true };
  return [whole, ...items(false), ...(outline.firstLineNotLoaded === undefined ? [] : [stop]), ...items(true)];
}

function sectionItem(workspace: Workspace, outline: MemoryOutline, section: MemorySection, share: number): Item {
  const { title, lines, size, loaded, movedTo, start } = section;
  const namesakes = outline.sections.filter((other) => other.title === title);
  return {
    id: `section:${title}:${namesakes.indexOf(section)}`,
    text: `${title} ${linesOf(outline.lines, section).join(' ')}`,
    label: (
      <>
        {` ${title}`}
        {loaded === 'part' && <Text color="red"> (cut)</Text>}
        {movedTo[0] && <Text dimColor> (moved)</Text>}
      </>
    ),
    detail: (
      <>
        {lines} <Bar fraction={share} columns={5} color={loaded === 'all' ? 'cyan' : 'red'} />
      </>
    ),
    preview: {
      title: `${title}: ${plural(lines, 'line')}, ${thousands(size)} characters`,
      lines: () => textLines(outline, section),
    },
    actions: () => [
      editAction(workspace.memoryPath, start),
      ...movedTo.map((to) =>
        changeAction(workspace, `Bring back ${to.name}`, expandMemory(contextPath(workspace, to))),
      ),
    ],
  };
}

function textLines({ lines, firstLineNotLoaded: cut = Infinity }: MemoryOutline, range: LineRange): Line[] {
  const shown = markdownLines(joinLines(linesOf(lines, range)));
  if (cut >= range.end) return shown;
  const marker = `━━ ${cut < range.start ? 'Claude does not load this' : STOP} ━━`;
  return shown.toSpliced(Math.max(0, cut - range.start), 0, line(marker, { color: 'red', bold: true }));
}

function topicItems(workspace: Workspace, folder: string): Item[] {
  return listTopics(withMemoryIn(workspace, folder)).map(({ file, path, type = '', description = '' }) => ({
    id: path,
    text: `${file} ${type} ${description}`,
    label: ` ${file}`,
    detail: type && <Text dimColor>{type}</Text>,
    preview: filePreview(workspace, path, file),
    actions: () => [
      editAction(path),
      removeAction(workspace, 'Forget it', `Delete ${file}?`, inFolder(folder, forgetMemory(path))),
    ],
  }));
}

function otherIndexRows(workspace: Workspace): Row[] {
  const indexItem = (name: string, folder: string): Item[] => {
    const index = withMemoryIn(workspace, folder);
    const load = readMemory(index)?.value;
    if (!load) return [];
    const lints = (): Line[] => lintMemory(index).map(({ message }) => line(`⚠ ${message}`, { color: 'red' }));
    const item: Item = {
      id: index.memoryPath,
      text: name,
      label: <Text bold>{name}</Text>,
      detail:
        load.linesNotLoaded > 0 ? <Text color="red">{load.lines}/200</Text> : <Text dimColor>{load.lines}/200</Text>,
      preview: { title: name, lines: () => [...lints(), ...fileLines(workspace, index.memoryPath)] },
      actions: () => [editAction(index.memoryPath), compressAction(workspace, folder)],
    };
    return [item];
  };
  const team = [...indexItem('team/MEMORY.md', teamFolder(workspace)), ...topicItems(workspace, teamFolder(workspace))];
  const agents = listAgents(workspace).flatMap(({ name, folder }) => indexItem(name, folder));
  return [...underDivider('Team', team), ...underDivider('Subagents', agents)];
}
