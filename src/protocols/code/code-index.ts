import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { cachePathOf, requireInProject } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { readCacheFile } from '../../platform/files/cache.ts';
import { fileSignature } from '../../platform/files/paths.ts';
import { writePrivate } from '../../platform/files/private-files.ts';
import { isObject } from '../../platform/json.ts';
import { daysSince } from '../../platform/text/dates.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { type EntityType, languageOf } from './languages.ts';
import { listSourceFiles, type Scope, scopeMatcher } from './source-files.ts';
import { definitionsIn, withSyntax } from './syntax.ts';

type Row = readonly [name: string, type: EntityType, line: number, endLine: number];
type IndexedFile = { readonly signature: string; readonly sha256: string; readonly rows: readonly Row[] };

export type CodeIndex = {
  readonly at: string;
  /** The paths that the user has asked to index. */
  readonly scopes: readonly Scope[];
  readonly files: Readonly<Record<string, IndexedFile>>;
};

export type Entity = {
  /** From the file and the name, so it stays when lines move. */
  readonly id: string;
  readonly name: string;
  readonly qualified_name: string;
  readonly type: EntityType;
  readonly file: string;
  readonly line: number;
  readonly end_line: number;
};

export type IndexRun = {
  readonly files: number;
  readonly parsed: number;
  readonly entities: number;
  readonly skipped: readonly string[];
};

/** Larger files are skipped, because they are almost always generated. */
const MAX_FILE_BYTES = 2 * 1024 * 1024;

const indexPath = (workspace: Workspace): string => cachePathOf(workspace, 'code.json');

export const hasCodeIndex = (workspace: Workspace): boolean => workspace.files.exists(indexPath(workspace));

function readCodeIndex(workspace: Workspace): CodeIndex | undefined {
  const stored = readCacheFile(indexPath(workspace), workspace.problems);
  return stored?.edition === BUILD_ID && isObject(stored.files) && Array.isArray(stored.scopes)
    ? (stored as CodeIndex)
    : undefined;
}

/** Parses the files whose content changed. A scope adds to the earlier ones; without one, they are refreshed. */
export async function updateCodeIndex(
  workspace: Workspace,
  scope?: Scope,
  onProgress?: (done: number, total: number) => void,
): Promise<{ readonly index: CodeIndex; readonly run: IndexRun }> {
  const old = readCodeIndex(workspace);
  const asked = scope ? [{ path: requireInProject(workspace, scope.path ?? '.'), patterns: scope.patterns }] : [];
  if (asked.some(({ path }) => !workspace.files.exists(join(workspace.root, path))))
    throw new WsError('not-found', `${scope?.path} does not exist`, 'Name a file or folder of the project.');
  const scopes = [...new Map([...(old?.scopes ?? []), ...asked].map((each) => [JSON.stringify(each), each])).values()];
  const matchers = (scopes.length > 0 ? scopes : [{}]).map(scopeMatcher);
  const paths = (await listSourceFiles(workspace)).filter((path) => matchers.some((matches) => matches(path)));
  const files: Record<string, IndexedFile> = {};
  const skipped: string[] = [];
  let [parsed, isChanged] = [0, paths.length !== Object.keys(old?.files ?? {}).length];
  for (const [done, path] of paths.entries()) {
    const [known, signature] = [old?.files[path], fileSignature(join(workspace.root, path))];
    const file = known?.signature === signature ? known : await indexFile(workspace, path, signature, known);
    if (file) files[path] = file;
    else if (signature) skipped.push(path);
    parsed += Number(file !== undefined && file.rows !== known?.rows);
    isChanged ||= file !== known;
    if (file !== known) onProgress?.(done + 1, paths.length);
  }
  const index = { at: workspace.now.toISOString(), scopes, files };
  if (isChanged || scope || !old)
    workspace.problems.attempt(() => writePrivate(indexPath(workspace), { edition: BUILD_ID, ...index }));
  const entities = Object.values(files).reduce((total, { rows }) => total + rows.length, 0);
  return { index, run: { files: Object.keys(files).length, parsed, entities, skipped } };
}

export function readSource({ disk, root }: Workspace, path: string): { bytes: Buffer; text: string } | undefined {
  try {
    const whole = join(root, path);
    const bytes = (disk.info(whole)?.size ?? Infinity) <= MAX_FILE_BYTES ? disk.readBytes(whole) : undefined;
    return bytes && { bytes, text: disk.decode(bytes, whole).text };
  } catch {
    return undefined;
  }
}

async function indexFile(
  workspace: Workspace,
  path: string,
  signature: string,
  known: IndexedFile | undefined,
): Promise<IndexedFile | undefined> {
  const [source, language] = [readSource(workspace, path), languageOf(path)];
  if (!source || !language) return undefined;
  const sha256 = createHash('sha256').update(source.bytes).digest('base64');
  if (known?.sha256 === sha256) return { ...known, signature };
  const definitions = await withSyntax(workspace.host, language, source.text, (root) => definitionsIn(root, language));
  return (
    definitions && {
      signature,
      sha256,
      rows: definitions.map(({ name, type, line, endLine }) => [name, type, line, endLine]),
    }
  );
}

export function entitiesOf({ files }: CodeIndex, isWanted: (qualifiedName: string) => boolean): Entity[] {
  return Object.entries(files).flatMap(([file, { rows }]) =>
    rows.flatMap(([qualified, type, line, endLine], position) => {
      if (!isWanted(qualified)) return [];
      const overload = rows.slice(0, position).filter(([other]) => other === qualified).length;
      const name = qualified.slice(qualified.lastIndexOf('.') + 1);
      return [
        {
          id: shortHash(`${file} ${qualified} ${overload}`),
          name,
          qualified_name: qualified,
          type,
          file,
          line,
          end_line: endLine,
        },
      ];
    }),
  );
}

export function codeHealth(workspace: Workspace): object {
  const index = readCodeIndex(workspace);
  const types = Object.values(index?.files ?? {}).flatMap(({ rows }) => rows.map(([, type]) => type));
  const byType: Record<string, number> = {};
  for (const type of types) byType[type] = (byType[type] ?? 0) + 1;
  return {
    code_entities_count: types.length,
    entities_by_type: byType,
    last_indexed_at: index?.at ?? null,
    index_stale: !index || daysSince(Date.parse(index.at), workspace.now) > 1,
  };
}
