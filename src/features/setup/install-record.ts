import { dirname, join } from 'node:path';
import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import { userFolder } from '../../platform/host.ts';
import { asArray, asObject, asString, parseObject, toJson } from '../../platform/json.ts';

const FORMAT_VERSION = 1;

export type FileOrigin = {
  /** The text of a file that held no JSON; `null` if there was no file. */
  readonly blank?: string | null;
  /** The empty objects and lists that were there before us, as dotted paths. */
  readonly empties: readonly string[];
};

/** Records the state of things before `install`, so that `uninstall` can restore the files byte for byte. */
export class InstallRecord {
  private readonly path: string;
  private readonly origins: Map<string, FileOrigin>;
  private readonly folders: Set<string>;

  constructor(private readonly workspace: DraftWorkspace) {
    this.path = join(userFolder(workspace.host, 'state'), 'installs.json');
    const stored = parseObject(workspace.problems.attempt(() => workspace.files.read(this.path))?.text ?? '');
    const { files, folders } = stored?.version === FORMAT_VERSION ? stored : {};
    const originOf = ({ blank, empties }: Record<string, unknown>): FileOrigin => ({
      blank: blank === null ? null : asString(blank),
      empties: asArray(empties).map(String),
    });
    this.origins = new Map(Object.entries(asObject(files)).map(([path, origin]) => [path, originOf(asObject(origin))]));
    this.folders = new Set(asArray(folders).map(String));
  }

  originOf(path: string): FileOrigin | undefined {
    return this.origins.get(path);
  }

  setOrigin(path: string, origin: FileOrigin | undefined): void {
    if (origin) this.origins.set(path, origin);
    else this.origins.delete(path);
  }

  write(path: string, text: string): void {
    const { files } = this.workspace;
    for (let folder = dirname(path); !files.exists(folder); folder = dirname(folder)) this.folders.add(folder);
    files.write(path, text);
  }

  /** The folders that were made for the file go with it, once they are empty. */
  remove(path: string): void {
    const { files } = this.workspace;
    files.remove(path);
    for (
      let folder = dirname(path);
      this.folders.has(folder) && files.list(folder).length === 0;
      folder = dirname(folder)
    ) {
      files.removeFolder(folder);
      this.folders.delete(folder);
    }
  }

  save(): void {
    const { files } = this.workspace;
    const stored = { version: FORMAT_VERSION, files: Object.fromEntries(this.origins), folders: [...this.folders] };
    if (this.origins.size + this.folders.size > 0) files.write(this.path, `${toJson(stored)}\n`);
    else files.remove(this.path);
  }
}
