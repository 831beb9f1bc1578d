import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import picomatch from 'picomatch';
import { WsError } from '../errors.ts';
import type { System } from '../host.ts';
import { retryWhileBusy } from './busy-files.ts';
import { comparablePath } from './paths.ts';

type Kept = { readonly mode: number; readonly bytes?: Buffer; readonly link?: string };

const MAX_BYTES = 256 * 1024 * 1024;

/** What the files that match some patterns hold, whether or not git ignores them. No symlink is followed. */
export class Snapshot {
  private readonly kept = new Map<string, Kept>();

  /** A pattern is relative to `root`. One without a slash is a name at any depth. A folder stands for all in it. */
  constructor(
    private readonly root: string,
    private readonly patterns: readonly string[],
    private readonly system: System = process.platform,
  ) {
    let size = 0;
    for (const path of this.list()) {
      size += fs.lstatSync(join(root, path)).size;
      if (size > MAX_BYTES)
        throw new WsError('limit', 'The forbidden paths hold over 256 MB, too much to restore', 'Name fewer.');
      this.kept.set(path, this.read(path));
    }
  }

  /** Puts all back, and returns the paths that had changed. What was found in their place is moved to `aside`. */
  restore(aside: string): string[] {
    const now = new Set(this.list());
    const isSame = (path: string): boolean => {
      const old = this.kept.get(path);
      if (!old || !now.has(path) || (old.bytes && fs.lstatSync(join(this.root, path)).size !== old.bytes.length))
        return false;
      const { mode, link, bytes } = this.read(path);
      return mode === old.mode && link === old.link && (!old.bytes || bytes?.equals(old.bytes) === true);
    };
    const changed = [...new Set([...now, ...this.kept.keys()])].filter((path) => !isSame(path));
    for (const path of changed) this.moveAside(path, aside);
    for (const [path, { mode, bytes = '', link }] of [...this.kept].filter(([name]) => changed.includes(name))) {
      const target = join(this.root, path);
      fs.mkdirSync(dirname(target), { recursive: true });
      if (link !== undefined) fs.symlinkSync(link, target);
      else {
        fs.writeFileSync(target, bytes);
        fs.chmodSync(target, mode);
      }
    }
    return changed;
  }

  /** Moves a file aside. If a parent folder was replaced by a link or a file, that is moved in its place. */
  private moveAside(path: string, aside: string): void {
    let place = '';
    for (const part of path.split('/')) {
      place = join(place, part);
      const stats = fs.lstatSync(join(this.root, place), { throwIfNoEntry: false });
      if (!stats) return;
      if (!stats.isDirectory()) break;
    }
    fs.mkdirSync(dirname(join(aside, place)), { recursive: true, mode: 0o700 });
    fs.cpSync(join(this.root, place), join(aside, place), { recursive: true, verbatimSymlinks: true });
    retryWhileBusy(() => fs.rmSync(join(this.root, place), { recursive: true }), this.system);
  }

  private read(path: string): Kept {
    const whole = join(this.root, path);
    const stats = fs.lstatSync(whole);
    return stats.isSymbolicLink()
      ? { mode: 0, link: fs.readlinkSync(whole) }
      : { mode: stats.mode & 0o7777, bytes: fs.readFileSync(whole) };
  }

  private list(): string[] {
    const comparable = (path: string): string => comparablePath(path, this.system);
    const globs = this.patterns
      .map(comparable)
      .map((pattern) => (pattern.includes('/') ? pattern.replace(/^\.\/|\/$/g, '') : `**/${pattern}`));
    const matches = picomatch(globs, { dot: true });
    const bases = globs.map((glob) => picomatch.scan(glob).base);
    const mayHold = (folder: string, name: string): boolean =>
      bases.some(
        (base) =>
          `${base}/`.startsWith(`${folder}/`) ||
          (`${folder}/`.startsWith(base && `${base}/`) && name !== '.git' && name !== 'node_modules'),
      );
    const walk = (folder: string, isWanted: boolean): string[] =>
      fs.readdirSync(join(this.root, folder), { withFileTypes: true }).flatMap((entry) => {
        const path = folder ? `${folder}/${entry.name}` : entry.name;
        const isMatch = isWanted || matches(comparable(path));
        if (entry.isDirectory()) return isMatch || mayHold(comparable(path), entry.name) ? walk(path, isMatch) : [];
        return isMatch && (entry.isFile() || entry.isSymbolicLink()) ? [path] : [];
      });
    return globs.length > 0 ? walk('', false) : [];
  }
}
