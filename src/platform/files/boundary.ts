import { basename, dirname, join, sep } from 'node:path';
import { WsError } from '../errors.ts';
import { isInside, resolveLinks } from './paths.ts';

/** A project's files come from strangers, so a symlink in them may not lead out of the project or into `.git`. */
export class Boundary {
  private readonly realFolders = new Map<string, string>();

  /** `roots` are the real paths of the checkouts. `exempt` are folders in them that are the user's own. */
  constructor(
    private readonly roots: readonly string[],
    private readonly exempt: readonly string[] = [],
  ) {}

  check(path: string, isLink: boolean): void {
    if (this.roots.includes(path) || !this.contains(path)) return;
    if (this.exempt.some((folder) => isInside(folder, path))) return;
    const folder = path.slice(0, path.lastIndexOf(sep));
    if (!isLink && this.realFolder(folder) === folder) return;
    const real = isLink ? resolveLinks(path) : join(this.realFolder(folder), basename(path));
    if (real === path || this.mayReach(real)) return;
    throw new WsError(
      'outside-workspace',
      `${this.linkAbove(path)} leads out of the workspace through a symlink, so it was not followed`,
      'To allow that, run "claude-ws config set files.followSymlinks true".',
    );
  }

  /** The highest folder that leads out, so that one link gives one message and not one for each file below it. */
  private linkAbove(path: string): string {
    const folder = dirname(path);
    return this.contains(folder) && !this.mayReach(this.realFolder(folder)) ? this.linkAbove(folder) : path;
  }

  private mayReach(real: string): boolean {
    return this.contains(real) && !real.toLowerCase().split(sep).includes('.git');
  }

  private contains(path: string): boolean {
    return this.roots.some((root) => isInside(root, path));
  }

  private realFolder(folder: string): string {
    const real = this.realFolders.get(folder) ?? resolveLinks(folder);
    this.realFolders.set(folder, real);
    return real;
  }
}
