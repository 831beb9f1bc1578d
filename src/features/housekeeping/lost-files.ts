import { basename, join } from 'node:path';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { Problems } from '../../platform/files/files.ts';
import { type FileFates, type Removal, readFileFates } from '../../platform/git/file-fates.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { formatAgo, formatDay } from '../../platform/text/dates.ts';
import { isLeftOutOfClones } from '../loaded/left-out-of-clones.ts';

/** `time` is absent while the deletion is not committed. `to` is where a renamed file is now. */
export type Loss = Partial<Removal>;

/** What git said about `asked`, up to `commit`. */
type Answer = {
  readonly commit: string;
  readonly asked: readonly string[];
  readonly fates: ReadonlyArray<readonly [string, Removal | null]>;
};

const ANSWER = ['file-fates', ''] as const;
const MAX_RENAMES = 10;
const MAX_PACKAGES = 100;
const PACKAGE_PARENTS = ['.', 'packages', 'apps', 'crates', 'services', 'libs'];

/**
 * Those of the cited paths that git shows as deleted or renamed. Much that looks like a path is a branch, an address
 * or another project's file, so being absent proves nothing. A path may start from a package, and is not lost while
 * any file ends in it.
 */
export async function findLostFiles(
  workspace: Workspace,
  cited: readonly string[],
  status: Promise<GitStatus | null>,
): Promise<Map<string, Loss>> {
  const isHere = (path: string): boolean => workspace.files.exists(join(workspace.root, path));
  const missing = [...new Set(cited)].filter((path) => !isHere(path));
  const git = missing.length > 0 ? await status : null;
  if (!git?.commit || git.problem) return new Map();

  const fates = await fatesOf(workspace, missing, git.commit);
  const uncommitted = new Set(git.changedPaths);
  const namesakes = byName(fates.keys());
  const lossOf = (path: string): Loss | undefined => {
    const places = (namesakes.get(basename(path)) ?? []).filter((place) => endsIn(place, path));
    if (places.some(isHere)) return undefined;
    if (uncommitted.has(path)) return {};
    // A file that git still has, and the disk has not, is outside a sparse checkout.
    if (places.some((place) => fates.get(place) === null)) return undefined;
    // A bare name is too easily another file's, unless it stood at the top.
    const place = places.includes(path) ? path : path.includes('/') && places.length === 1 ? places[0] : undefined;
    return place === undefined || isLeftOutOfClones(workspace, join(workspace.root, place))
      ? undefined
      : lastRemoval(fates, place);
  };
  const lost = missing.flatMap((path) => {
    const loss = lossOf(path);
    return loss ? [[path, loss] as const] : [];
  });
  // A package's file may be older than the commits that were read.
  const packages = lost.length > 0 ? packageFolders(workspace) : [];
  return new Map(lost.filter(([path]) => !packages.some((folder) => isHere(join(folder, path)))));
}

/** `deleted 3 days ago`. */
export function describeLoss({ time, to }: Loss, now: Date): string {
  if (time === undefined) return 'deleted since the last commit';
  return `${to ? `moved to ${to}` : 'deleted'} ${formatAgo(time, now)}`;
}

/** Git is asked only about new commits, unless a path is new. After a failure it is left alone for the day. */
async function fatesOf(workspace: Workspace, paths: readonly string[], commit: string): Promise<FileFates> {
  const { cache, now, gitTimeoutMs } = workspace;
  const known = cache.get<Answer>(...ANSWER);
  const asked = new Set(known?.asked);
  const usable = paths.every((path) => asked.has(path)) ? known : undefined;
  const failure = [`file-fates-failed:${gitTimeoutMs}`, formatDay(now)] as const;
  if (usable?.commit === commit || cache.get(...failure)) return new Map(usable?.fates);

  const recent = await readFileFates(gitCall(workspace), usable?.commit).catch(() => undefined);
  if (!recent) {
    cache.set(...failure, true);
    return new Map(usable?.fates);
  }
  const fates = onlyAbout(paths, new Map([...(usable?.fates ?? []), ...recent]));
  cache.set(...ANSWER, { commit, asked: paths, fates: [...fates] } satisfies Answer);
  return fates;
}

/** The files that end in one of the paths, and those that they were renamed to. */
function onlyAbout(paths: readonly string[], all: FileFates): FileFates {
  const namesakes = byName(all.keys());
  const places = new Set(
    paths.flatMap((path) => (namesakes.get(basename(path)) ?? []).filter((place) => endsIn(place, path))),
  );
  for (const place of places) places.add(all.get(place)?.to ?? place);
  return new Map([...places].map((place) => [place, all.get(place) ?? null]));
}

function lastRemoval(fates: FileFates, path: string): Removal | undefined {
  let removal = fates.get(path) ?? undefined;
  for (let step = 0; step < MAX_RENAMES && removal?.to; step++) {
    const next = fates.get(removal.to);
    if (!next) break;
    removal = next;
  }
  return removal;
}

function endsIn(place: string, path: string): boolean {
  return place === path || place.endsWith(`/${path}`);
}

function byName(paths: Iterable<string>): Map<string, string[]> {
  const named = new Map<string, string[]>();
  for (const path of paths) {
    const known = named.get(basename(path));
    if (known) known.push(path);
    else named.set(basename(path), [path]);
  }
  return named;
}

function packageFolders({ files, root }: Workspace): string[] {
  return PACKAGE_PARENTS.flatMap((parent) =>
    (new Problems().attempt(() => files.list(join(root, parent))) ?? [])
      .filter((name) => !name.includes('.') && name !== 'node_modules')
      .slice(0, MAX_PACKAGES)
      .map((name) => join(parent, name)),
  );
}
