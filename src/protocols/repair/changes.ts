import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { gitOutput } from '../../platform/git/git-client.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';

const MAX_DIFF_LENGTH = 12_000;

/** Returns the function that tells what has changed since. Neither touches the index or the work tree. */
export async function watchChanges(workspace: Workspace): Promise<() => Promise<string>> {
  if (!workspace.checkout) return async () => '';
  const git = (...args: string[]): Promise<string> => gitOutput(gitCall(workspace), args).catch(() => '');
  const untracked = async (): Promise<string[]> =>
    (await git('ls-files', '-z', '--others', '--exclude-standard')).split('\0');
  const base = ((await git('stash', 'create')) || (await git('rev-parse', '--verify', 'HEAD'))).trim();
  const known = new Set(await untracked());
  return async () => {
    const added = (await untracked()).filter((path) => !known.has(path)).map((path) => `new file: ${path}\n`);
    const diff = base ? await git('diff', '--no-color', '--no-ext-diff', '--no-textconv', base, '--') : '';
    return shorten(maskSecrets((added.join('') + diff).slice(0, MAX_DIFF_LENGTH * 2)), MAX_DIFF_LENGTH);
  };
}
