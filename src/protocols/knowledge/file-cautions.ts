import { toAsciiJson } from '../../platform/json.ts';
import type { KnowledgeRecord } from './record.ts';

/** The most warnings that the model is shown at once. */
export const MAX_CAUTIONS = 5;

/** A record can name a file, or a folder with or without a closing `/**`. */
export function scopeKey(file: string): string {
  return file
    .replaceAll('\\', '/')
    .replace(/^\.\//, '')
    .replace(/\/(\*\*?(\/\*)?)?$/, '');
}

/** The path, and each folder above it. */
function scopesOf(path: string): string[] {
  return path.split('/').map((_, index, parts) => parts.slice(0, parts.length - index).join('/'));
}

export function isAbout({ files }: KnowledgeRecord, path: string): boolean {
  return files.some((file) => scopesOf(path).includes(scopeKey(file)));
}

/** The index is text, a line for each path, so that a hook finds its own line without parsing the others. */
export function cautionIndexText(signature: string, byPath: ReadonlyMap<string, readonly string[]>): string {
  const rows = [...byPath].map(([path, lines]) => `${toAsciiJson(path)}\t${toAsciiJson(lines)}`);
  return [signature, ...rows, 'end'].join('\n');
}

/** `undefined` if the index is out of date or damaged. */
export function lookUpCautions(index: string | undefined, signature: string, path: string): string[] | undefined {
  if (!index?.startsWith(`${signature}\n`) || !index.endsWith('\nend')) return undefined;
  try {
    return scopesOf(path).flatMap((scope): string[] => {
      const key = `\n${toAsciiJson(scope)}\t`;
      const at = index.indexOf(key);
      return at < 0 ? [] : JSON.parse(index.slice(at + key.length, index.indexOf('\n', at + 1)));
    });
  } catch {
    return undefined;
  }
}
