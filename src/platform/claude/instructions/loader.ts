import { join } from 'node:path';
import { describeError, WsError } from '../../errors.ts';
import type { Files, Problems } from '../../files/files.ts';
import { isInside, resolveLinks } from '../../files/paths.ts';
import { namesIn } from '../../files/private-files.ts';
import { importedPath, isImportable, MAX_IMPORT_HOPS } from './imports.ts';
import { type InstructionText, instructionParser } from './instruction-text.ts';

export type InstructionScope = 'managed' | 'user' | 'project' | 'local';

/** Why a file is not in the first request. */
export type Holdback =
  'paths' | 'subfolder' | 'claude-md' | 'excluded' | 'external' | 'too-deep' | 'file-type' | 'switched-off';

export type InstructionFile = InstructionText & {
  readonly path: string;
  /** With symlinks resolved. Its imports start from here. */
  readonly realPath: string;
  readonly scope: InstructionScope;
  readonly importedBy?: string;
  readonly holdback?: Holdback;
};

export type LoaderOptions = {
  readonly files: Files;
  readonly problems: Problems;
  readonly home: string;
  /** The project's top. A file outside it that is out of reach is not opened, since a stranger chose its path. */
  readonly root: string;
  readonly isExcluded: (path: string) => boolean;
  /** Whether a project's file may import this path, or link to it. */
  readonly isWithinReach: (path: string) => boolean;
};

type Arrival = {
  readonly scope: InstructionScope;
  readonly holdback?: Holdback;
  readonly importedBy?: string;
  readonly hops?: number;
  readonly isRule?: boolean;
};

const UNREAD: InstructionText = { lines: 0, size: 0, imports: [], paths: [] };
const MAX_RULE_DEPTH = 12;

/** Gathers instruction files with their imports, each once and in the order in which Claude gets them. */
export class InstructionLoader {
  private readonly found = new Map<string, InstructionFile>();

  constructor(private readonly options: LoaderOptions) {}

  all(): InstructionFile[] {
    return [...this.found.values()];
  }

  /** Gives whether the file has text, and nothing bars it. */
  add(path: string, arrival: Arrival): boolean {
    const { files, problems } = this.options;
    if (!files.exists(path)) return false;
    return problems.attempt(() => this.addExisting(path, arrival)) ?? false;
  }

  addRules(folder: string, arrival: Arrival, visited = new Set<string>()): void {
    const { files, problems } = this.options;
    if (!files.exists(folder)) return;
    problems.attempt(() => {
      const real = resolveLinks(folder);
      if (visited.has(real) || !files.info(folder)?.isFolder) return;
      const above = new Set([...visited, real]);
      // Hidden rules load too. `files.list` leaves them out, but it reports a folder that cannot be read.
      for (const name of [...new Set([...files.list(folder), ...namesIn(folder)])].sort()) {
        const path = join(folder, name);
        if (name.endsWith('.md')) this.add(path, { ...arrival, isRule: true });
        else if (above.size < MAX_RULE_DEPTH) this.addRules(path, arrival, above);
      }
    });
  }

  private addExisting(path: string, arrival: Arrival): boolean {
    const { files, home, root } = this.options;
    const { scope, importedBy, hops = 0, isRule } = arrival;
    const realPath = resolveLinks(path);
    const known = this.found.get(realPath);
    if (known && (!known.holdback || arrival.holdback)) return !known.holdback || known.holdback === 'subfolder';

    const refusal = this.refusalOf(path, realPath, arrival);
    const isClosed = refusal === 'file-type' || (refusal === 'external' && !isInside(root, realPath));
    if (files.info(realPath)?.isFolder) return false;
    const text = isClosed ? UNREAD : this.read(path);
    if (!text || (text.size === 0 && text !== UNREAD)) return false;
    const holdback = refusal ?? arrival.holdback ?? (isRule && text.paths.length > 0 ? 'paths' : undefined);
    if (known && holdback) return false;
    this.found.delete(realPath);
    this.found.set(realPath, { ...text, path, realPath, scope, importedBy, holdback });
    if (refusal) return false;

    for (const { target } of text.imports) {
      const imported = importedPath(target, realPath, home);
      // The imports of a rule that waits for `paths:` do not wait with it.
      const next = { scope, holdback: arrival.holdback, importedBy: path, hops: hops + 1, isRule };
      this.add(imported, next);
    }
    return true;
  }

  /** A symlink that we may not follow is one that the client does follow, so the file is kept without figures. */
  private read(path: string): InstructionText | undefined {
    try {
      return this.options.files.parse(instructionParser, path)?.value;
    } catch (error) {
      if (!(error instanceof WsError) || error.code !== 'outside-workspace') throw error;
      this.options.problems.add(describeError(error));
      return UNREAD;
    }
  }

  private refusalOf(path: string, realPath: string, arrival: Arrival): Holdback | undefined {
    const { isExcluded, isWithinReach } = this.options;
    const { scope, importedBy, hops = 0, isRule } = arrival;
    const isLedAway = importedBy !== undefined || (isRule && path !== realPath);
    if (scope !== 'user' && isLedAway && !isWithinReach(realPath)) return 'external';
    if (scope !== 'managed' && (isExcluded(path) || isExcluded(realPath))) return 'excluded';
    if (!isImportable(path)) return 'file-type';
    return hops > MAX_IMPORT_HOPS ? 'too-deep' : undefined;
  }
}
