import { basename } from 'node:path';
import { structuredPatch } from 'diff';
import { isClientConfig } from '../claude/host-files.ts';
import { decodeText } from '../files/decode.ts';
import { maskSecrets } from '../text/secrets.ts';
import type { Change, FileEdit } from './change.ts';
import { hideUnchangedValues } from './hide-values.ts';

export type DiffLine = { readonly kind: 'file' | 'hunk' | 'added' | 'removed' | 'same'; readonly text: string };

export type DiffOptions = {
  readonly displayPath: (path: string) => string;
  readonly legacyEncoding: string;
};

const KINDS: Readonly<Record<string, DiffLine['kind']>> = { '+': 'added', '-': 'removed' };
const DIFF_TIMEOUT_MS = 1000;

/** A change as the lines of a unified diff: edited files first, since they say the most. */
export function diffChange(change: Change, options: DiffOptions): DiffLine[] {
  const isEdit = (edit: FileEdit): number => Number(edit.before !== null && edit.after !== null);
  const edits = withMovesJoined(change.edits)
    .toReversed()
    .sort((left, right) => isEdit(right) - isEdit(left));
  const bareFolders = change.newFolders.filter((folder) => !edits.some(({ path }) => path.startsWith(folder)));
  return [
    ...edits.flatMap((edit) => diffEdit(edit, options)),
    ...bareFolders.map((folder): DiffLine => ({ kind: 'file', text: `new folder ${options.displayPath(folder)}/` })),
    ...change.oldFolders.map(
      (folder): DiffLine => ({ kind: 'file', text: `old folder ${options.displayPath(folder)}/` }),
    ),
  ];
}

type ShownEdit = FileEdit & { readonly from?: string };

/** A file that goes from one folder and appears in another has moved, and only what changed on the way is shown. */
function withMovesJoined(edits: readonly FileEdit[]): ShownEdit[] {
  const removed = new Map(edits.filter(({ after }) => after === null).map((edit) => [basename(edit.path), edit]));
  const joined = new Set<FileEdit>();
  const shown = edits.map((edit): ShownEdit => {
    const origin = edit.before === null ? removed.get(basename(edit.path)) : undefined;
    if (!origin || joined.has(origin)) return edit;
    joined.add(origin);
    return { ...edit, before: origin.before, from: origin.path };
  });
  return shown.filter((edit) => !joined.has(edit));
}

function diffEdit({ path, from = path, before, after }: ShownEdit, options: DiffOptions): DiffLine[] {
  const name = options.displayPath(path);
  const header: DiffLine[] = [
    { kind: 'file', text: `--- ${before ? options.displayPath(from) : '/dev/null'}` },
    { kind: 'file', text: `+++ ${after ? name : '/dev/null'}` },
  ];
  const [oldText, newText] = [before, after].map((bytes) => textOf(bytes, path, options));
  if (oldText === undefined || newText === undefined) return [...header, { kind: 'hunk', text: 'Binary content' }];
  const patch = structuredPatch('', '', oldText, newText, '', '', { context: 2, timeout: DIFF_TIMEOUT_MS });
  if (!patch) return [...header, { kind: 'hunk', text: 'Too many differences to show' }];
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const shown = isClientConfig(path) ? hideUnchangedValues(oldText, newText) : [oldText, newText];
  // The whole texts are masked, because a hunk may show only the middle of a private key.
  const [oldLines = [], newLines = []] = shown.map((text) => maskSecrets(text, true).split('\n'));
  const body = patch.hunks.flatMap((hunk): DiffLine[] => {
    let [oldIndex, newIndex] = [hunk.oldStart - 1, hunk.newStart - 1];
    const lines = hunk.lines.map((line): DiffLine => {
      const sign = line.charAt(0);
      // "\ No newline at end of file" is no line of either text.
      if (sign === '\\') return { kind: 'same', text: line };
      const [old, added] = [sign === '+' ? '' : oldLines[oldIndex++], sign === '-' ? '' : newLines[newIndex++]];
      return { kind: KINDS[sign] ?? 'same', text: sign + (sign === '-' ? old : added) };
    });
    const text = `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`;
    return [{ kind: 'hunk', text }, ...lines];
  });
  return [...header, ...body];
}

function textOf(bytes: Buffer | null, path: string, options: DiffOptions): string | undefined {
  try {
    return bytes ? decodeText(bytes, path, options.legacyEncoding).text : '';
  } catch {
    return undefined;
  }
}
