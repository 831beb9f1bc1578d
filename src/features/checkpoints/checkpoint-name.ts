import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { oneLine } from '../../platform/text/printable.ts';

const MAX_CHARACTERS = 60;

/** Makes a name that is safe in a file name, a command and Markdown: lower case, with `-` for anything else. */
export function checkpointName(text: string): string {
  const safe = text
    .normalize('NFC')
    .toLowerCase()
    .replaceAll('/', '-')
    .replace(/[^\p{L}\p{M}\p{N}._+@-]+/gu, '-');
  const name = [...safe.replace(/^[-.]+/, '')]
    .slice(0, MAX_CHARACTERS)
    .join('')
    .replace(/[-.]+$/, '');
  if (name) return name;
  throw new WsError('usage', `"${oneLine(text)}" cannot name a checkpoint`, 'Use at least one letter or digit.');
}

export function checkpointPath({ memoryFolder }: Workspace, name: string): string {
  return join(memoryFolder, `checkpoint-${name}.md`);
}

export const nameKey = (name: string): string => name.normalize('NFC').toLowerCase();

export function isSameName(left: string, right: string): boolean {
  return nameKey(left) === nameKey(right);
}
