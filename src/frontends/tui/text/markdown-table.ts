import { widthOf } from '../../text-width.ts';
import { renderInline } from './inline-markdown.ts';
import { joinPieces, type Line } from './line.ts';
import { displayable, pageOf } from './wrap.ts';

const DIM = { dimColor: true };
const BAR = ' │ ';
/** With less room than this for a column that has to wrap, the rows are shown as lists. */
const MIN_WRAPPED_COLUMNS = 12;
/** The columns are sized by this many rows. */
const MEASURED_ROWS = 60;

export const isTableRule = (source = ''): boolean =>
  source.includes('|') && source.includes('-') && /^[\s|:-]+$/.test(source);

function cellsOf(source: string): Line[] {
  return displayable(source)
    .trim()
    .replace(/^\||(?<!\\)\|$/g, '')
    .split(/(?<!\\)\|/)
    .map((cell) => renderInline(cell.trim().replaceAll('\\|', '|')));
}

/** Narrow columns keep their width and the wide ones share the rest. `undefined` if that leaves too little. */
function fitWidths(natural: readonly number[], room: number): number[] | undefined {
  const capped = (cap: number): number[] => natural.map((width) => Math.min(width, cap));
  if (room < natural.length) return undefined;
  for (let cap = room; cap >= Math.min(room, MIN_WRAPPED_COLUMNS); cap--)
    if (capped(cap).reduce((sum, width) => sum + width, 0) <= room) return capped(cap);
  return undefined;
}

function gridRow(cells: readonly Line[], widths: readonly number[], isHeader: boolean): Line[] {
  const wrapped = widths.map((width, index) => pageOf([cells[index] ?? { text: '' }], width, Infinity).lines);
  return Array.from({ length: Math.max(...wrapped.map(({ length }) => length)) }, (_, row) =>
    joinPieces(
      widths.flatMap((width, index): Line[] => {
        const cell = wrapped[index]?.[row] ?? { text: '' };
        const shown = isHeader ? { text: cell.text, style: { bold: true } } : cell;
        const padding = { text: ' '.repeat(Math.max(0, width - widthOf(cell.text))) };
        return index < widths.length - 1 ? [shown, padding, { text: BAR, style: DIM }] : [shown];
      }),
    ),
  );
}

function listRow(cells: readonly Line[], header: readonly Line[]): Line[] {
  return cells.flatMap((cell, index) => {
    const name = header[index]?.text;
    const label = { text: `${index === 0 ? '-' : ' '} ${name ? `${name}: ` : ''}`, style: DIM };
    return cell.text || index === 0 ? [joinPieces([label, cell])] : [];
  });
}

/** One line for each line of the table: its header, the rule below that, and its rows. */
export function tableLines(sources: readonly string[]): Line[] {
  let natural: number[] | undefined;
  const measure = (): number[] => {
    const rows = sources.slice(0, MEASURED_ROWS).toSpliced(1, 1).map(cellsOf);
    const count = Math.max(...rows.map(({ length }) => length));
    return Array.from({ length: count }, (_, at) => Math.max(2, ...rows.map((row) => widthOf(row[at]?.text ?? ''))));
  };
  return sources.map((text, index) => ({
    text,
    layOut(columns) {
      natural ??= measure();
      const cells = cellsOf(text);
      const widths = fitWidths(natural, columns - BAR.length * (natural.length - 1));
      if (!widths || cells.length > widths.length)
        return index === 1 || (index === 0 && sources.length > 2) ? [] : listRow(cells, cellsOf(sources[0] ?? ''));
      if (index === 1) return [{ text: widths.map((width) => '─'.repeat(width)).join('─┼─'), style: DIM }];
      return gridRow(cells, widths, index === 0);
    },
  }));
}
