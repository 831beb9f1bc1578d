import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { Problems } from '../../platform/files/files.ts';
import { resolveLinks } from '../../platform/files/paths.ts';

/** Relative folders with the names in them, shallowest first. The top is ''. */
export type TreeSample = ReadonlyMap<string, readonly string[]>;

const MAX_FOLDERS = 2000;
const MAX_CHILDREN = 60;
const MAX_NAMES = 50_000;
const NOT_SOURCE =
  /^(node_modules|vendor|third[_-]?party|3rdparty|external|_?deps|Pods|PackageCache|target|dist|_?build|out|obj|coverage|venv|__pycache__|fixtures|testdata|examples?|.*\.(xc\w+|app|framework))$/i;
/** Such a name is nearly always a file, which spares asking the disk. `Shop.Api` and `shop.api` are not such. */
const PLAIN_FILE = /\.(md|json|ya?ml|[jt]sx?|py|go|rs|cs|java|kt|rb|php|swift|dart|[ch]|cpp|png|jpg|svg|meta)$/;

/** Breadth first, and bounded, so that a huge tree takes no longer than a small one. */
export function sampleTree({ files, root }: Workspace): TreeSample {
  const quiet = new Problems();
  const gitignore = quiet.attempt(() => files.read(join(root, '.gitignore')))?.text ?? '';
  const ignored = new Set(gitignore.split('\n').map((line) => line.trim().replace(/^\/|\/$/g, '')));
  const isPlainFolder = (path: string): boolean | undefined =>
    quiet.attempt(() => files.info(path)?.isFolder && resolveLinks(path) === path);
  const folders = new Map<string, string[]>();
  const waiting = [''];
  let seen = 0;
  for (const folder of waiting) {
    if (seen > MAX_NAMES) break;
    const names = quiet.attempt(() => files.list(join(root, folder))) ?? [];
    folders.set(folder, names);
    seen += names.length;
    if (waiting.length >= MAX_FOLDERS) continue;
    // In `src/main/java/com/example`, the name of a package is no sign of what the folder holds.
    const isPackage = /(^|\/)(java|kotlin)\//.test(folder);
    const children = names
      .filter((name) => !PLAIN_FILE.test(name) && (isPackage || !NOT_SOURCE.test(name)))
      .map((name) => (folder ? `${folder}/${name}` : name))
      .slice(0, MAX_CHILDREN * 5)
      .filter((path) => !ignored.has(path) && isPlainFolder(join(root, path)));
    waiting.push(...children.slice(0, MAX_CHILDREN));
  }
  return folders;
}

/** Whether `folder` is `top` or lies below it. */
export function isWithin(top: string, folder: string): boolean {
  return top === '' || folder === top || folder.startsWith(`${top}/`);
}

/** The paths below a folder, relative to it. */
export function pathsBelow(tree: TreeSample, top: string): string[] {
  return [...tree]
    .filter(([folder]) => isWithin(top, folder))
    .flatMap(([folder, names]) => names.map((name) => `${folder.slice(top.length)}/${name}`.replace(/^\//, '')));
}
