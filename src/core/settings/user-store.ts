// The user's settings are kept with conf. Only hooks and `status` read the file without it, because it is slow to load.
import { dirname } from 'node:path';
import type Conf from 'conf';
import type { Files } from '../../platform/files/files.ts';
import { withScratchCopy } from '../../platform/files/private-files.ts';
import type { JsonObject } from '../../platform/json.ts';
import { SETTINGS_VERSION } from './definitions.ts';
import { parseSettings } from './read-settings.ts';

function openStore(file: string, shownPath = file): Conf {
  const { default: Store } = require('conf') as typeof import('conf');
  return new Store({ cwd: dirname(file), deserialize: (text) => parseSettings(text, shownPath) });
}

export function readUserStore(files: Files, path: string): JsonObject {
  // conf would create a missing folder, and it has no size limit and knows no encoding but plain UTF-8.
  const file = files.read(path);
  if (!file) return {};
  return file.form.encoding === 'utf-8' && !file.form.bom ? openStore(path).store : parseSettings(file.text, path);
}

/**
 * The text of the file with these values in it; `undefined` removes a key. conf edits a scratch copy, so that the real
 * file is written like any other: previewed, journaled and replaced under the lock.
 */
export function withUserValues(text: string, path: string, values: JsonObject): string {
  return withScratchCopy('config.json', text, (copy) => {
    const store = openStore(copy, path);
    store.set('version', SETTINGS_VERSION);
    for (const [key, value] of Object.entries(values)) {
      // A person may have written the key whole, as "plans.staleDays".
      store.delete(key.replace('.', '\\.'));
      if (value === undefined) store.delete(key);
      else store.set(key, value);
    }
  });
}
