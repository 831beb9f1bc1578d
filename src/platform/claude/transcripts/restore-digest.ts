import { asArray, asObject, isObject, type JsonObject } from '../../json.ts';
import { type Digest, emptyDigest } from './digest.ts';

const isString = (value: unknown): boolean => typeof value === 'string';
const hasText = (value: unknown): boolean => isString(asObject(value).text);
const isFailure = (value: unknown): boolean => isString(asObject(value).command) && isString(asObject(value).error);

const TEXTS = [
  'entrypoint',
  'folder',
  'branch',
  'customTitle',
  'title',
  'lastReply',
  'summary',
  'startFolder',
  'bareCommand',
  'planTitle',
  'recap',
];
const ITEM_CHECKS: Record<string, (item: unknown) => boolean> = {
  files: isString,
  commits: isString,
  plans: isString,
  failures: isFailure,
};

/** A digest that any version stored. A key that it lacks gets its empty value, and a damaged item is left out. */
export function restoreDigest(stored: JsonObject): Digest | undefined {
  const digest: JsonObject = { ...stored };
  for (const [key, empty] of Object.entries(emptyDigest())) {
    const value = stored[key] ?? empty;
    if (typeof value !== typeof empty || Array.isArray(value) !== Array.isArray(empty)) return undefined;
    if (Array.isArray(empty)) digest[key] = asArray(value).filter(ITEM_CHECKS[key] ?? hasText);
    else digest[key] = value;
  }
  for (const key of TEXTS) if (!isString(digest[key])) digest[key] = undefined;
  for (const key of ['turn', 'mainCommit']) if (!hasText(digest[key])) digest[key] = undefined;
  if (isObject(digest.calls))
    digest.calls = Object.fromEntries(Object.entries(digest.calls).filter(([, call]) => hasText(call)));
  return typeof stored.offset === 'number' ? (digest as Digest) : undefined;
}
