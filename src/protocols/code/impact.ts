import { basename, dirname, extname } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { isAbout } from '../knowledge/file-cautions.ts';
import { isCaution } from '../knowledge/record.ts';
import { type Result, toResult } from '../knowledge/result.ts';
import { liveRecords, readStore } from '../knowledge/store.ts';
import { type Entity, entitiesOf, readSource, updateCodeIndex } from './code-index.ts';
import { asQualified } from './find-code.ts';
import { languageOf } from './languages.ts';
import { withSyntax } from './syntax.ts';

export type Reference = { readonly file: string; readonly line: number; readonly text: string };

export type Impact = {
  readonly entities: readonly Entity[];
  readonly references: readonly Reference[];
  readonly total_references: number;
  readonly importers: readonly string[];
  readonly tests: readonly string[];
  readonly records: readonly Result[];
  readonly note: string;
};

const MAX_LISTED = 100;
const TEST_PATH = /(^|\/)(tests?|__tests__|spec)\/|(^|\/)test_[^/]*$|[._](test|spec)\.\w+$|Tests?\.\w+$/;
const NOTE = 'References are matched by name, so a namesake counts and an alias or a dynamic call does not.';

const escaped = (text: string): string => text.replace(/[^\w]/g, '\\$&');

export async function analyzeImpact(workspace: Workspace, entityName: string): Promise<Impact> {
  const { index } = await updateCodeIndex(workspace);
  const wanted = asQualified(entityName);
  const entities = entitiesOf(index, (name) => name === wanted || name.endsWith(`.${wanted}`));
  if (!entities[0])
    throw new WsError(
      'not-found',
      `Nothing in the code is named "${entityName}"`,
      'Look for it with "claude-ws code find".',
    );
  const imports = importPattern(entities);
  const [references, importers]: [Reference[], string[]] = [[], []];
  for (const file of Object.keys(index.files)) {
    const text = readSource(workspace, file)?.text ?? '';
    const own = entities.filter((entity) => entity.file === file);
    if (own.length === 0 && imports.test(text)) importers.push(file);
    const found = text.includes(entities[0].name) ? await referencesIn(workspace, file, text, entities[0].name) : [];
    references.push(...found.filter(({ line }) => !own.some((entity) => entity.line === line)));
  }
  const affected = [...new Set([...references.map(({ file }) => file), ...importers])];
  const about = [...entities.map(({ file }) => file), ...affected];
  const store = readStore(workspace);
  const records = liveRecords(store)
    .filter((record) => record.files.length > 0 && about.some((file) => isAbout(record, file)))
    .sort((left, right) => Number(isCaution(right)) - Number(isCaution(left)));
  return {
    entities: entities.slice(0, 20),
    references: references.slice(0, MAX_LISTED),
    total_references: references.length,
    importers: importers.slice(0, MAX_LISTED),
    tests: affected.filter((file) => TEST_PATH.test(file)).slice(0, MAX_LISTED),
    records: records.slice(0, 10).map((record) => toResult(store, record, true)),
    note: NOTE,
  };
}

/** An import names the file without its ending, or for a package's main file and for Go, its folder. */
function importPattern(entities: readonly Entity[]): RegExp {
  const modules = entities.map(({ file }) => {
    const stem = basename(file, extname(file));
    return escaped(/^(index|mod|lib|__init__)$/.test(stem) || file.endsWith('.go') ? basename(dirname(file)) : stem);
  });
  const name = `(?:${[...new Set(modules)].join('|')})`;
  const quoted = String.raw`(?:\b(?:from|import|require\w*)[ (]*|^\t(?:\w+ )?)['"](?:[^'"\n]*/)?${name}(?:/index)?(?:\.\w+)?['"]`;
  return new RegExp(
    String.raw`${quoted}|^\s*(?:pub )?(?:import|from|use|using|mod) (?:[^\n'"]*\W)?${name}\b[^\n'"]*$`,
    'm',
  );
}

/** The syntax tree tells a use from a mention in a comment or a string. */
async function referencesIn(workspace: Workspace, file: string, text: string, name: string): Promise<Reference[]> {
  const language = languageOf(file);
  const offsets = [...text.matchAll(new RegExp(`(?<![\\w$])${escaped(name)}(?![\\w$])`, 'g'))].map(
    (match) => match.index,
  );
  if (!language || offsets.length === 0) return [];
  const rows = await withSyntax(workspace.host, language, text, (root) =>
    offsets.flatMap((offset) => {
      const node = root.descendantForIndex(offset, offset + name.length);
      return node && /identifier|^(name|constant)$/.test(node.type) ? [node.startPosition.row] : [];
    }),
  );
  const lines = text.split('\n');
  return [...new Set(rows)].map((row) => ({
    file,
    line: row + 1,
    text: shorten(oneLine(maskSecrets((lines[row] ?? '').slice(0, 1000))), 120),
  }));
}
