import { dirname, join } from 'node:path';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { Problems } from '../../platform/files/files.ts';
import { isInside, resolveLinks } from '../../platform/files/paths.ts';
import { runGit } from '../../platform/git/run-git.ts';

const PATTERNS = ['CLAUDE.md', 'CLAUDE.local.md', 'AGENTS.md', '.claude/rules/**'].map((name) => `:(glob)**/${name}`);
const INSTALLED = /^(node_modules|vendor|target|dist|build|venv|__pycache__)$/;
const MAX_FOLDERS = 5000;

/** The folders below the launch folder that may hold instruction files. Ignored folders are left out. */
export async function subfoldersOf(workspace: Workspace): Promise<string[]> {
  const { launchFolder, checkout } = workspace;
  const folders = (checkout && (await knownToGit(workspace))) ?? walk(workspace);
  return [...new Set(folders)].filter((folder) => folder !== launchFolder && isInside(launchFolder, folder)).sort();
}

async function knownToGit(workspace: Workspace): Promise<string[] | undefined> {
  const list = (...flags: string[]): Promise<string> =>
    runGit(gitCall(workspace), ['ls-files', '-z', '--others', '--exclude-standard', ...flags, '--', ...PATTERNS]);
  try {
    // A CLAUDE.local.md is nearly always ignored; `--directory` keeps git out of the ignored folders.
    const lists = await Promise.all([list('--cached'), list('--ignored', '--directory')]);
    const names = lists.flatMap((text) => text.split('\0')).filter((name) => name.endsWith('.md'));
    return names.map((name) => dirname(join(workspace.root, name.replace(/(^|\/)\.claude\/.*/, '$1.claude'))));
  } catch {
    return undefined;
  }
}

function walk({ files, launchFolder }: Workspace): string[] {
  const quiet = new Problems();
  const folders = [launchFolder];
  for (const folder of folders) {
    if (folders.length > MAX_FOLDERS) break;
    for (const name of quiet.attempt(() => files.list(folder)) ?? []) {
      const path = join(folder, name);
      const isPlainFolder = (): boolean => Boolean(files.info(path)?.isFolder) && resolveLinks(path) === path;
      if (!INSTALLED.test(name) && quiet.attempt(isPlainFolder)) folders.push(path);
    }
  }
  return folders;
}
