import { join } from 'node:path';
import picomatch from 'picomatch';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { asGlob } from '../../platform/files/paths.ts';
import { gitOutput } from '../../platform/git/git-client.ts';
import { userFolder } from '../../platform/host.ts';
import { languageOf } from './languages.ts';

export type Scope = { readonly path?: string; readonly patterns?: readonly string[] };

/** The source files that git would not ignore, also outside a repository. */
export async function listSourceFiles(workspace: Workspace): Promise<string[]> {
  const { checkout, host, root, files } = workspace;
  const call = gitCall(workspace);
  // Outside a repository, git needs an empty one of ours before it applies .gitignore files.
  const emptyRepository = join(userFolder(host, 'cache'), 'empty.git');
  if (!checkout && !files.exists(join(emptyRepository, 'HEAD')))
    await gitOutput(call, ['init', '--bare', '--template=', emptyRepository]);
  const repository = checkout ? [] : [`--git-dir=${emptyRepository}`, `--work-tree=${root}`];
  const listFiles = ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '--exclude=node_modules'];
  const listing = await gitOutput(call, [...repository, ...listFiles]);
  return [...new Set(listing.split('\0'))].filter((path) => languageOf(path));
}

export function scopeMatcher({ path = '.', patterns = [] }: Scope): (file: string) => boolean {
  const prefix = path === '.' ? '' : `${path}/`;
  const matchers = patterns
    .filter(Boolean)
    .map((pattern) => asGlob(pattern))
    .map((pattern) => picomatch(pattern, { dot: true, basename: !pattern.includes('/') }));
  return (file) =>
    (file === path || file.startsWith(prefix)) &&
    (matchers.length === 0 || matchers.some((matches) => matches(file) || matches(file.slice(prefix.length))));
}
