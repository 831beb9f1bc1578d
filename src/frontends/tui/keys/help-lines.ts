import { type Line, line } from '../text/lines.ts';
import { wrapRows } from '../text/wrap.ts';
import type { Mode } from '../types.ts';
import { type Binding, KEY_TABLE, keysLabel } from './key-table.ts';

/** The keys that work in this mode come first. */
export function helpLines(mode: Mode): Line[] {
  const groups = KEY_TABLE.toSorted(
    (left, right) => Number(right.scopes.includes(mode)) - Number(left.scopes.includes(mode)),
  );
  return groups
    .flatMap(({ title, bindings }) => {
      const width = Math.max(...bindings.map((binding) => keysLabel(binding).length)) + 2;
      const rows = bindings.map((binding) => ({
        text: binding.help,
        layOut: (columns: number) => keyRows(binding, Math.min(width, Math.floor(columns / 3)), columns),
      }));
      return [line(''), line(title, { bold: true }), ...rows];
    })
    .slice(1);
}

/** Keys that are too wide for their column get a row of their own. */
function keyRows(binding: Binding, keyColumns: number, columns: number): Line[] {
  const keys = keysLabel(binding);
  const fits = keys.length < keyColumns;
  const rows = Array.from(wrapRows(binding.help, columns - keyColumns), ({ text }, row) => ({
    text: (row === 0 && fits ? keys : '').padEnd(keyColumns) + text,
    spans: [{ from: 0, to: keyColumns, style: { color: 'cyan' } }],
  }));
  return fits ? rows : [line(keys, { color: 'cyan' }), ...rows];
}
