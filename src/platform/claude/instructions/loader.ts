import { join } from 'node:path';
import type { Files, Problems } from '../../files/files.ts';
import { resolveLinks } from '../../files/paths.ts';
import { importedPath, isImportable, MAX_IMPORT_HOPS } from './imports.ts';
import { type InstructionText, instructionParser } from './instruction-text.ts';

export type InstructionScope = 'managed' | 'user' | 'project' | 'local';

/** Why a file is not in the first request. */
export type Holdback = 'paths' | 'subfolder' | 'claude-md' | 'excluded' | 'external' | 'too-deep';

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

  /** Gives whether the file has text that reaches Claude, by this way or an earlier one. */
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
      for (const name of files.list(folder)) {
        const path = join(folder, name);
        if (name.endsWith('.md')) this.add(path, { ...arrival, isRule: true });
        else if (above.size < MAX_RULE_DEPTH) this.addRules(path, arrival, above);
      }
    });
  }

  private addExisting(path: string, arrival: Arrival): boolean {
    const { files, home } = this.options;
    const { scope, importedBy, hops = 0, isRule } = arrival;
    const realPath = resolveLinks(path);
    const known = this.found.get(realPath);
    if (known && (!known.holdback || arrival.holdback)) return !known.holdback && known.size > 0;

    const refusal = this.refusalOf(path, realPath, arrival);
    // A file out of reach is not opened: a stranger's project chose its path.
    const source = refusal === 'external' ? realPath : path;
    if (files.info(source)?.isFolder) return false;
    const text = refusal === 'external' ? UNREAD : files.parse(instructionParser, path)?.value;
    if (!text || (text.size === 0 && text !== UNREAD)) return false;
    const holdback = refusal ?? arrival.holdback ?? (isRule && text.paths.length > 0 ? 'paths' : undefined);
    if (known && holdback) return false;
    this.found.delete(realPath);
    this.found.set(realPath, { ...text, path, realPath, scope, importedBy, holdback });
    if (refusal) return false;

    for (const { target } of text.imports) {
      const imported = importedPath(target, realPath, home);
      // The imports of a rule that waits for `paths:` do not wait with it.
      const next = { scope, holdback: arrival.holdback, importedBy: path, hops: hops + 1 };
      if (isImportable(imported)) this.add(imported, next);
    }
    return !holdback;
  }

  private refusalOf(path: string, realPath: string, arrival: Arrival): Holdback | undefined {
    const { isExcluded, isWithinReach } = this.options;
    const { scope, importedBy, hops = 0, isRule } = arrival;
    const isLedAway = importedBy !== undefined || (isRule && path !== realPath);
    if (scope !== 'user' && isLedAway && !isWithinReach(realPath)) return 'external';
    if (scope !== 'managed' && (isExcluded(path) || isExcluded(realPath))) return 'excluded';
    return hops > MAX_IMPORT_HOPS ? 'too-deep' : undefined;
  }
}
