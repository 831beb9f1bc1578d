import { dirname } from 'node:path';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import type { DiffLine } from '../../../platform/changes/diff.ts';
import { splitLines } from '../../../platform/markdown/lines.ts';
import type { Line, Style } from './line.ts';
import { renderMarkdown } from './render-markdown.ts';

export type { Line, Style };

export const line = (text: string, style?: Style): Line => ({ text, style });

const MAX_LINES = 5000;

const DIFF_STYLES: Readonly<Record<DiffLine['kind'], Style>> = {
  file: { bold: true },
  hunk: { color: 'cyan' },
  added: { color: 'green' },
  removed: { color: 'red' },
  same: {},
};

function limited<Item>(items: readonly Item[], render: (items: readonly Item[]) => Line[]): Line[] {
  const rest =
    items.length > MAX_LINES ? [line(`… and ${items.length - MAX_LINES} more lines`, { dimColor: true })] : [];
  return [...render(items.slice(0, MAX_LINES)), ...rest];
}

export function markdownLines(text: string): Line[] {
  return limited(splitLines(text), renderMarkdown);
}

export function fileLines({ files }: Workspace, path: string): Line[] {
  const text = files.read(path)?.text;
  return text
    ? markdownLines(text)
    : [line(text === undefined ? 'The file is gone.' : 'The file is empty.', { dimColor: true })];
}

/** Each file gets one header line, since the panel is short. */
export function diffLines(diff: readonly DiffLine[]): Line[] {
  const merged = diff.flatMap((entry, index): DiffLine[] => {
    if (entry.kind !== 'file' || !/^(---|\+\+\+) /.test(entry.text)) return [entry];
    if (entry.text.startsWith('+')) return [];
    const [before, after = ''] = [entry.text.slice(4), diff[index + 1]?.text.slice(4)];
    const kept = before === after ? before : `${before} → ${dirname(after)}/`;
    const text = before === '/dev/null' ? `${after} (new)` : after === '/dev/null' ? `${before} (deleted)` : kept;
    const header: DiffLine = { kind: 'file', text: text.replace(/^\S*\/projects\/[^/]+\/memory\//, '') };
    return index > 0 ? [{ kind: 'same', text: '' }, header] : [header];
  });
  return limited(merged, (shown) => shown.map(({ kind, text }) => line(text, DIFF_STYLES[kind])));
}
