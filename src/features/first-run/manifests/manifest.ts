import { asObject, asString, type JsonObject } from '../../../platform/json.ts';

export const PURPOSES = ['Build', 'Test', 'Lint', 'Run'] as const;

export type Commands = Readonly<Partial<Record<(typeof PURPOSES)[number], string | false>>>;

export type Manifest = {
  /** Absent when the file tells nothing of the stack, as a Makefile does. */
  readonly language?: string;
  readonly version?: string;
  /** What follows the language: `on Node.js`, `with Maven`. */
  readonly platform?: string;
  readonly name?: string;
  readonly description?: string;
  readonly dependencies?: readonly string[];
  /** Each works in the manifest's own folder. */
  readonly commands?: Commands;
  /** Its commands stand for the whole family, wherever the other manifests lie. */
  readonly isUmbrella?: boolean;
};

/** Where a manifest lies. Paths are relative to its folder. */
export type Place = {
  readonly fileName: string;
  readonly beside: readonly string[];
  /** The names in its folder and then in each one above, where a workspace keeps its lock file. */
  readonly around: readonly string[];
  readonly below: readonly string[];
  /** Another file of the project; empty if it cannot be read. */
  readonly read: (path: string) => string;
  /** The files of this name in its folder and each one above, nearest first. */
  readonly readAround: (name: string) => string[];
};

export type Reader = (text: string, place: Place) => Manifest;

export function keysOf(...tables: unknown[]): string[] {
  return tables.flatMap((table) => Object.keys(asObject(table)));
}

export function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1] ?? '');
}

export function named(table: JsonObject): Pick<Manifest, 'name' | 'description'> {
  return { name: asString(table.name), description: asString(table.description) };
}
