import { WsError } from '../errors.ts';
import { shortHash } from './hash.ts';
import { oneLine } from './printable.ts';

// Windows reserves the device names, and Claude Code gives the last two a meaning of their own.
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d|claude|memory)$/;
const MAX_CHARACTERS = 50;
const MAX_NAME_BYTES = 255;

/** A file name stem in any script, valid on Windows too. Empty when the text has no letter or digit. */
export function slugify(text: string): string {
  const words = text
    .normalize('NFC')
    .toLowerCase()
    .replace(/['’]/g, '')
    .replace(/\ufe0f|[^\p{L}\p{M}\p{N}]/gu, '-')
    .replace(/-+/g, '-')
    .replace(/^-/, '');
  const slug = [...words].slice(0, MAX_CHARACTERS).join('').replace(/-$/, '');
  return RESERVED.test(slug) ? `${slug}-notes` : slug;
}

export function requireSlug(name: string): string {
  const slug = slugify(name);
  if (slug) return slug;
  throw new WsError('usage', `"${oneLine(name)}" cannot be made into a file name`, 'Use at least one letter or digit.');
}

/** An id from outside, as a file name. */
export function fileSafe(id: string): string {
  return /^\w[\w-]{0,80}$/.test(id) ? id : shortHash(id);
}

/** Cuts the stem where the name would pass what file systems allow. A hash keeps two such names apart. */
export function fitFileName(stem: string, ending: string): string {
  if (Buffer.byteLength(stem + ending) <= MAX_NAME_BYTES) return stem + ending;
  const tail = `-${shortHash(stem).slice(0, 6)}${ending}`;
  const characters = [...stem];
  while (characters.length > 0 && Buffer.byteLength(characters.join('') + tail) > MAX_NAME_BYTES) characters.pop();
  return characters.join('').replace(/-$/, '') + tail;
}
