import { join, resolve } from 'node:path';
import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import { sameBytes } from '../../platform/changes/change.ts';
import { withLock } from '../../platform/changes/lock.ts';
import { WsError } from '../../platform/errors.ts';
import { listDeep } from '../../platform/files/files.ts';
import { isMarkdown, relativePosix, resolveLinks } from '../../platform/files/paths.ts';
import { Mirror, type Tree } from '../../platform/git/mirror.ts';
import { asString, parseObject, toJson } from '../../platform/json.ts';
import { listSome, plural } from '../../platform/text/phrases.ts';
import { locateSecret, maskSecrets } from '../../platform/text/secrets.ts';
import { teamFolder } from './other-indexes.ts';

const FORMAT_VERSION = 1;
/** Team memory has its own branch, so that it can share the project's remote. */
const DEFAULT_BRANCH = 'team-memory';
const PUSH_ATTEMPTS = 3;
const LOCK_WAIT_MS = 10_000;

export type SyncOptions = { readonly remote?: string; readonly branch?: string; readonly dryRun?: boolean };

export type Synced = Outcome & { readonly conflicts: readonly string[] };

/** `synced` is the last commit that was synced. It is saved in the same change as the files, so undo reverts both. */
type Link = { readonly remote?: string; readonly branch?: string; readonly synced?: string };

const linkPath = ({ stateFolder }: Workspace): string => join(stateFolder, 'team.json');

export function readTeamLink(workspace: Workspace): Link {
  const stored = parseObject(workspace.files.read(linkPath(workspace))?.text ?? '');
  const { remote, branch, synced } = stored?.version === FORMAT_VERSION ? stored : {};
  return { remote: asString(remote), branch: asString(branch), synced: asString(synced)?.match(/^[0-9a-f]+$/)?.[0] };
}

/** Sends `team/` and fetches the others' changes. The edit brings those into `team/`. */
export async function prepareSync(workspace: Workspace, options: SyncOptions): Promise<Edit<Synced>> {
  const { host, stateFolder } = workspace;
  const known = readTeamLink(workspace);
  const remote = options.remote === undefined ? known.remote : addressOf(workspace, options.remote);
  const branch = options.branch ?? known.branch ?? DEFAULT_BRANCH;
  if (!remote)
    throw new WsError('usage', 'Team memory has no remote yet', 'Name one once: claude-ws memory sync --remote URL');
  if (!/^\w[\w./-]*$/.test(branch)) throw new WsError('usage', `"${branch}" is not the name of a branch`);
  const local = readTeamFiles(workspace);

  return withLock(join(stateFolder, 'team'), LOCK_WAIT_MS, async () => {
    const mirror = new Mirror(join(stateFolder, 'team', 'mirror'), host.env);
    // Treat an empty team/ as a first sync. Otherwise the sync would delete all of the team's notes on the remote.
    const isSameLink = remote === known.remote && branch === known.branch && local.size > 0;
    const base = await mirror.resetTo(isSameLink ? known.synced : undefined);
    refuseSecrets(workspace, base, local);
    await mirror.commit(local, 'Update team memory');
    const conflicts = await exchange(mirror, remote, branch, options.dryRun);
    const [merged, synced] = [await mirror.files(), await mirror.head()];
    return (draft) => {
      const received = differences(local, merged);
      for (const name of received) {
        const [path, bytes] = [join(teamFolder(draft), name), merged.get(name)];
        if (!sameBytes(draft.files.readBytes(path), local.get(name) ?? null)) {
          throw new WsError(
            'refused',
            `team/${name} changed during the sync, so nothing was brought in`,
            'Sync again.',
          );
        }
        if (bytes) draft.files.writeBytes(path, bytes);
        else draft.files.remove(path);
      }
      draft.files.write(linkPath(draft), `${toJson({ version: FORMAT_VERSION, remote, branch, synced })}\n`);
      const counts = `sent ${plural(differences(base, local).length, 'file')}, received ${received.length}`;
      const notes =
        conflicts.length > 0 ? [`Conflict in ${listSome(conflicts, 10)}: both sides are kept. Read them over.`] : [];
      return { description: `Synced team memory with ${maskSecrets(remote)}: ${counts}`, notes, conflicts };
    };
  });
}

function addressOf({ host, files }: Workspace, remote: string): string {
  if (!remote.trim() || /^-|^\w+::/.test(remote))
    throw new WsError('usage', `"${remote}" is not the address of a git remote`);
  return files.exists(resolve(host.cwd, remote)) ? resolve(host.cwd, remote) : remote;
}

/** A symlink could lead to personal memory, so none is followed. */
function readTeamFiles(workspace: Workspace): Tree {
  const { files, disk, memoryFolder, problems } = workspace;
  const folder = teamFolder(workspace);
  const entries = listDeep(files, folder, 20).flatMap((path): Array<[string, Buffer]> => {
    const name = relativePosix(folder, path);
    const isOwn = isMarkdown(name) && resolveLinks(path) === join(resolveLinks(memoryFolder), 'team', name);
    const bytes = isOwn ? disk.readBytes(path) : undefined;
    if (!bytes) problems.add(`team/${name} is not shared, as it is a symlink or no Markdown file`);
    return bytes ? [[name, bytes]] : [];
  });
  return new Map(entries);
}

function differences(before: Tree, after: Tree): string[] {
  const names = new Set([...before.keys(), ...after.keys()]);
  return [...names].filter((name) => !sameBytes(before.get(name) ?? null, after.get(name) ?? null));
}

/** Checks only new lines, so that a secret which a teammate pushed does not block the sync that removes it. */
function refuseSecrets({ disk }: Workspace, base: Tree, local: Tree): void {
  const linesIn = (tree: Tree, name: string): string[] =>
    disk.decode(tree.get(name) ?? Buffer.alloc(0), `team/${name}`).text.split('\n');
  for (const name of differences(base, local)) {
    const old = new Set(linesIn(base, name));
    const secret = locateSecret(
      linesIn(local, name)
        .map((line) => (old.has(line) ? '' : line))
        .join('\n'),
    );
    if (!secret) continue;
    const message = `Nothing was pushed: team/${name} seems to hold a secret (${secret.kind}) on line ${secret.line}`;
    throw new WsError('refused', message, 'Take it out, and sync again.');
  }
}

/** Fetches, merges and pushes. It retries, because a teammate may push between our fetch and our push. */
async function exchange(
  mirror: Mirror,
  remote: string,
  branch: string,
  dryRun: boolean | undefined,
): Promise<string[]> {
  const conflicts = new Set<string>();
  for (let attempt = 1; ; attempt++) {
    for (const name of await mirror.mergeFrom(remote, branch)) conflicts.add(name);
    try {
      if (!dryRun && (await mirror.head())) await mirror.push(remote, branch);
      return [...conflicts];
    } catch (error) {
      if (attempt === PUSH_ATTEMPTS) throw error;
    }
  }
}
