import { asObject, type JsonObject, toAsciiJson } from '../json.ts';
import { shortHash } from '../text/hash.ts';
import type { Problems } from './files.ts';
import { isPresent } from './paths.ts';
import { readPrivate, setAside, writePrivate } from './private-files.ts';

type Entry = readonly [signature: string, value: unknown];

const MAX_UNUSED_ENTRIES = 500;

/** Results that are slow to work out, each valid while its signature holds. Losing the file only costs time. */
export class Cache {
  private entries: Record<string, Entry> | undefined;
  private readonly used = new Set<string>();
  private isChanged = false;

  /** `cacheVersion` stands for all else that the values depend on. A file of another version is ignored. */
  constructor(
    private readonly path: string,
    private readonly cacheVersion: string,
    private readonly problems?: Problems,
  ) {}

  get<Value>(key: string, signature: string): Value | undefined {
    const entry = this.load()[key];
    this.used.add(key);
    return entry?.[0] === signature ? (entry[1] as Value) : undefined;
  }

  set(key: string, signature: string, value: unknown): void {
    this.load()[key] = [signature, value];
    this.used.add(key);
    this.isChanged = true;
  }

  remember<Value>(key: string, signature: string, workOut: () => Value): Value {
    const known = this.get<Value>(key, signature);
    if (known !== undefined) return known;
    const value = workOut();
    this.set(key, signature, value);
    return value;
  }

  save(): void {
    if (!this.isChanged) return;
    this.isChanged = false;
    const entries = this.load();
    const unused = Object.keys(entries).filter((key) => !this.used.has(key));
    for (const key of unused.slice(0, -MAX_UNUSED_ENTRIES)) delete entries[key];

    try {
      // One character outside ASCII would make the whole file several times slower to decode.
      writePrivate(this.path, toAsciiJson({ edition: shortHash(this.cacheVersion), entries }));
    } catch {
      // If the cache cannot be written, the next run is only slower.
    }
  }

  private load(): Record<string, Entry> {
    if (!this.entries) {
      const stored = readCacheFile(this.path, this.problems);
      const isCurrent = stored?.edition === shortHash(this.cacheVersion);
      this.entries = (isCurrent ? asObject(stored.entries) : {}) as Record<string, Entry>;
    }
    return this.entries;
  }
}

/** `undefined` if it is missing or damaged. A damaged one is moved away, so it is reported once. */
export function readCacheFile(path: string, problems?: Problems): JsonObject | undefined {
  // Check for the file first. Otherwise one that another process writes during the read would look damaged.
  if (!isPresent(path)) return undefined;
  const stored = readPrivate(path);
  if (typeof stored?.edition === 'string') return stored;
  if (setAside(path)) problems?.add(`The cache ${path} was damaged, and has been set aside. Nothing is lost`);
  return undefined;
}
