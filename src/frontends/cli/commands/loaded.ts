import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { type Loaded, type LoadState, readLoaded } from '../../../features/loaded/read-loaded.ts';
import { plural, thousands } from '../../../platform/text/phrases.ts';
import { oneLine } from '../../../platform/text/printable.ts';
import type { CommandSpec } from '../command.ts';

const GROUPS: ReadonlyArray<readonly [title: string, states: readonly LoadState[]]> = [
  ['Loaded at the start', ['loaded', 'cut']],
  ['Conditional: loaded when needed', ['conditional']],
  ['Shadowed: never loaded', ['shadowed']],
];

export const loadedCommand: CommandSpec = {
  usage: 'loaded',
  summary: 'List the instructions and memory that Claude Code loads here, with their size',
  example: 'loaded -C packages/api',
  async run(invocation) {
    const { workspace } = invocation;
    const loaded = await readLoaded(workspace);
    invocation.show(loaded, () => render(workspace, loaded));
  },
};

function render(workspace: Workspace, { files, total }: Loaded): string {
  const groups = GROUPS.flatMap(([title, states]) => {
    const rows = files
      .filter(({ state }) => states.includes(state))
      .map(({ path, lines, size, note }) => {
        // A file that was not opened has no figures.
        const [lineCount, characters] = size > 0 ? [String(lines), thousands(size)] : ['-', '-'];
        const figures = `${lineCount.padStart(7)}${characters.padStart(8)}`;
        return `${figures}  ${oneLine(displayPath(workspace, path))}${note ? `  (${oneLine(note)})` : ''}`;
      });
    return rows.length > 0 ? [`${title}\n  lines   chars\n${rows.join('\n')}`] : [];
  });
  const unmeasured = files.filter(({ state, size }) => state === 'loaded' && size === 0).length;
  const caveat = unmeasured > 0 ? `, of which ${unmeasured} could not be measured` : '';
  const cost = `${plural(total.lines, 'line')} and ${thousands(total.size)} characters`;
  const ending =
    total.files > 0
      ? `Total for every session: ${cost} in ${plural(total.files, 'file')}${caveat}`
      : 'Total for every session: nothing, as no instructions or memory load here';
  return [...groups, ending].join('\n\n');
}
