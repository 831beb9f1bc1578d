import { dirname, join } from 'node:path';
import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import { isClientState } from '../../platform/claude/host-files.ts';
import { userFolder } from '../../platform/host.ts';
import { asArray, asObject, asString, asStrings, type JsonObject, parseObject, toJson } from '../../platform/json.ts';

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
  /** By file, and then by the dotted path of a list in it: the entries that we put there. */
  private readonly added: Map<string, JsonObject>;
  /** The settings files in which the user wants no allow rules. */
  private readonly declined: Set<string>;

  constructor(private readonly workspace: DraftWorkspace) {
    this.path = join(userFolder(workspace.host, 'state'), 'installs.json');
    const stored = parseObject(workspace.problems.attempt(() => workspace.files.read(this.path))?.text ?? '');
    const { files, folders, added, noPermissions } = stored?.version === FORMAT_VERSION ? stored : {};
    const originOf = ({ blank, empties }: Record<string, unknown>): FileOrigin => ({
      blank: blank === null ? null : asString(blank),
      empties: asArray(empties).map(String),
    });
    this.origins = new Map(Object.entries(asObject(files)).map(([path, origin]) => [path, originOf(asObject(origin))]));
    this.folders = new Set(asArray(folders).map(String));
    this.added = new Map(Object.entries(asObject(added)).map(([path, lists]) => [path, asObject(lists)]));
    this.declined = new Set(asStrings(noPermissions));
  }

  originOf(path: string): FileOrigin | undefined {
    return this.origins.get(path);
  }

  setOrigin(path: string, origin: FileOrigin | undefined): void {
    if (origin) this.origins.set(path, origin);
    else this.origins.delete(path);
  }

  /** The files that hold entries of ours. */
  sharedFiles(): string[] {
    return [...this.origins.keys()];
  }

  hasAdded(path: string): boolean {
    return this.added.has(path);
  }

  addedTo(path: string, list: string): string[] {
    return asStrings(this.added.get(path)?.[list]);
  }

  setAdded(path: string, list: string, entries: readonly string[]): void {
    const lists = Object.entries({ ...this.added.get(path), [list]: entries });
    const filled = lists.filter(([, each]) => asArray(each).length > 0);
    if (filled.length > 0) this.added.set(path, Object.fromEntries(filled));
    else this.added.delete(path);
  }

  isDeclined(path: string): boolean {
    return this.declined.has(path);
  }

  setDeclined(path: string, isDeclined: boolean): void {
    if (isDeclined) this.declined.add(path);
    else this.declined.delete(path);
  }

  write(path: string, text: string): void {
    const { files } = this.workspace;
    for (let folder = dirname(path); !files.exists(folder); folder = dirname(folder)) this.folders.add(folder);
    // Claude Code keeps the mode that it finds, and goes on to put logins and other servers' passwords there.
    if (isClientState(path) && !files.exists(path)) files.writeBytes(path, Buffer.from(text), { mode: 0o600 });
    else files.write(path, text);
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
    const { origins, folders, added, declined } = this;
    const stored = {
      version: FORMAT_VERSION,
      files: Object.fromEntries(origins),
      folders: [...folders],
      added: Object.fromEntries(added),
      noPermissions: [...declined],
    };
    if (origins.size + folders.size + added.size + declined.size > 0) files.write(this.path, `${toJson(stored)}\n`);
    else files.remove(this.path);
  }
}
