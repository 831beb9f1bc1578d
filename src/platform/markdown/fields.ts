import type { MarkdownDocument } from './document.ts';
import { proseLines } from './sections.ts';

/** A `Key: value` line. It may be bold, quoted, a list item, a heading or a table row. */
export type Field = { readonly line: number; readonly key: string; readonly value: string };

const DRESSING = /^(?:[\s>#|]|[-*+]\s)*[^\w\s\u00c0-\u1fff\u3040-\ud7af*]*\s*/;
const KEY_AND_VALUE = /^[*_]{0,3}([^:：|*_]{1,30})[*_]{0,3}\s*([:：|])[*_]{0,3}\s*(.*)$/;

export function readFields(document: MarkdownDocument, key: RegExp): Field[] {
  return proseLines(document).flatMap(({ index, line }) => {
    if (!/[:：|]/.test(line)) return [];
    const match = KEY_AND_VALUE.exec(line.slice(0, 1000).replace(DRESSING, ''));
    const name = match?.[1]?.trim().replace(/\s+/g, ' ').toLowerCase();
    if (!match || !name || !key.test(name)) return [];
    const isRow = match[2] === '|';
    // A table's header names a column, not a value.
    if (isRow && /^[\s|:]*-[\s|:-]*$/.test(document.lines[index + 1] ?? '')) return [];
    const value = isRow ? (match[3]?.split('|')[0] ?? '') : (match[3] ?? '');
    return [{ line: index, key: name, value: value.trim() }];
  });
}

/** A field's value without the emphasis and backticks around its words. */
export function fieldText(field: Field | undefined): string | undefined {
  const text = field?.value.replace(/\*\*|`|^[*_]|[*_]$/g, '').trim();
  return text || undefined;
}
