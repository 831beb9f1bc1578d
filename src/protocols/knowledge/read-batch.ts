import { basename, join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { causeOf, WsError } from '../../platform/errors.ts';
import { Disk } from '../../platform/files/disk.ts';
import { asArray, asString, isObject, type JsonObject, parseObject } from '../../platform/json.ts';
import { fromMemory, fromRule, type Imported } from './daem0n.ts';
import { fromEntry, listIn } from './goodvibes/entries.ts';
import { entryId, withoutTrailingCommas } from './goodvibes/read-goodvibes.ts';
import { foldLog } from './log.ts';
import { GOODVIBES_FILES } from './places.ts';

const MAX_IMPORT_MEGABYTES = 100;
export type Batch = { readonly entries: readonly Imported[]; readonly errors: readonly string[] };

function collect(items: readonly unknown[], label: string, convert: (entry: JsonObject) => Imported): Batch {
  const errors: string[] = [];
  const entries = items.flatMap((item, index) => {
    try {
      if (!isObject(item)) throw new Error('it is not an object');
      return [convert(item)];
    } catch (error) {
      errors.push(`Entry ${index + 1} of ${label} was skipped: ${causeOf(error)}`);
      return [];
    }
  });
  return { entries, errors };
}

const joined = (batches: readonly Batch[]): Batch => ({
  entries: batches.flatMap(({ entries }) => entries),
  errors: batches.flatMap(({ errors }) => errors),
});

/** A Daem0n export or a goodvibes file, told apart by its shape. */
export function batchFrom(data: unknown, name = 'the data'): Batch {
  if (isObject(data) && (Array.isArray(data.memories) || Array.isArray(data.rules))) {
    const memories = collect(asArray(data.memories), 'memories', (entry) =>
      fromMemory(entry, asString(data.project_path)),
    );
    return joined([memories, collect(asArray(data.rules), 'rules', fromRule)]);
  }
  const list = listIn(
    data,
    GOODVIBES_FILES.find((known) => isObject(data) && known in data),
  );
  if (!list)
    throw new WsError('usage', `${name} is no Daem0n export, goodvibes file or claude-ws log`, 'Nothing was imported.');
  const kind = GOODVIBES_FILES.find((known) => list.key === known || name.includes(known));
  return collect(list.entries, name, (entry) => {
    if (entry.category && entry.content) return fromMemory(entry);
    const fields = fromEntry(entry, kind);
    if (!fields) throw new Error('it has no text that we know');
    return {
      id: entryId(entry, fields.content, () => false),
      fields: { ...fields, origin: { format: 'goodvibes', entry } },
    };
  });
}

/** A file, or a `.goodvibes` folder. */
export function readBatch({ settings }: Workspace, path: string): Batch {
  const disk = new Disk({ maxMegabytes: MAX_IMPORT_MEGABYTES, legacyEncoding: settings['files.legacyEncoding'] });
  const readOne = (file: string): Batch => {
    const { text, encodingWarning } = disk.read(file) ?? {};
    if (text === undefined) throw new WsError('not-found', `${file} does not exist`);
    if (encodingWarning)
      throw new WsError(
        'encoding',
        `Nothing was imported from ${file}, because ${encodingWarning}`,
        'Save it as UTF-8.',
      );
    if (parseObject(text.slice(0, text.indexOf('\n')))?.v) return logBatch(text);
    try {
      return batchFrom(JSON.parse(withoutTrailingCommas(text)), basename(file));
    } catch (error) {
      throw error instanceof WsError
        ? error
        : new WsError('unreadable', `${file} is not valid JSON: ${causeOf(error)}`, 'Nothing was imported.');
    }
  };
  if (!disk.info(path)?.isFolder) return readOne(path);
  const folders = [path, join(path, 'memory'), join(path, '.goodvibes', 'memory')];
  const paths = folders
    .flatMap((folder) => GOODVIBES_FILES.map((name) => join(folder, `${name}.json`)))
    .filter((file) => disk.exists(file));
  if (paths.length === 0)
    throw new WsError('not-found', `${path} holds no goodvibes files`, 'Name the file to import.');
  return joined(paths.map(readOne));
}

function logBatch(text: string): Batch {
  const { records, damaged } = foldLog(text.split('\n'), []);
  const entries = [...records.values()].map(({ id, links, updatedAt: _, ...fields }) => ({
    id,
    links,
    fields: { ...fields, mirror: undefined },
  }));
  return { entries, errors: damaged.map((line) => `Line ${line} was skipped: it is damaged`) };
}
