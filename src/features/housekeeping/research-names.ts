import { join } from 'node:path';
import type { Note } from '../../core/workspace/list-notes.ts';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { describeError } from '../../platform/errors.ts';
import { listDeep, type Parser, Problems } from '../../platform/files/files.ts';
import { fileSignature, isInside, isMarkdown, stem } from '../../platform/files/paths.ts';
import { runGit } from '../../platform/git/run-git.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { findMentions, MentionIndex } from '../../platform/markdown/mentions.ts';
import { shortHash } from '../../platform/text/hash.ts';
import { memoryFolderFiles } from '../memory/references.ts';
import type { PlanEntry } from '../plans/list-plans.ts';
import type { Survey } from './finding.ts';
import { instructionSources } from './instruction-sources.ts';

export type UsedNote = { readonly note: Note; readonly plan: PlanEntry };

const DATED = /^\d{4}-\d\d-\d\d-./;
const NOT_SOURCE = /^(node_modules|vendor|dist|build|target)$/;
const MAX_FILES_OUTSIDE_GIT = 5000;

/** A name that starts with a date is clear even without its ending. */
const namesParser: Parser<string[]> = {
  name: 'note-names',
  parse: ({ text }) => [
    ...findMentions(text),
    ...new Set(text.match(/\d{4}-\d\d-\d\d-[a-z][\w-]*/gi)?.map((name) => `${name.toLowerCase()}.md`)),
  ],
};

/** Those that nothing names, apart from their own plan. Where that cannot be told, a note counts as named. */
export async function unnamedNotes(survey: Survey, used: readonly UsedNote[]): Promise<UsedNote[]> {
  const { workspace } = survey;
  const { cache } = workspace;
  const keyOf = ({ note }: UsedNote): string => `named-by:${note.path}`;
  const without = (notes: readonly UsedNote[], paths: readonly string[]): UsedNote[] =>
    notes.filter((one) => {
      const namer = paths.find((path) => names(workspace, path, one));
      if (namer) cache.set(keyOf(one), '', namer);
      return !namer;
    });
  // A note stays for as long as it is named, so on most days one look at the file that named it settles it.
  let left = used.filter((one) => {
    const namer = cache.get<string>(keyOf(one), '');
    return !namer || !names(workspace, namer, one);
  });
  if (left.length > 0) left = without(left, workspaceNotes(survey));
  if (left.length === 0) return [];
  const hits = await searchProject(workspace, left.flatMap(spellings), await survey.git);
  return hits ? without(left, hits) : [];
}

function names({ files }: Workspace, path: string, { note, plan }: UsedNote): boolean {
  if (path === note.path || isInside(plan.path, path)) return false;
  try {
    return new MentionIndex().add(files.parse(namesParser, path)?.value ?? []).names(note.path);
  } catch {
    return true;
  }
}

/** What git may not search, because it is ignored or lies outside the repository. */
function workspaceNotes({ workspace, context }: Survey): string[] {
  const { files, folders, memoryPath, root, stateFolder } = workspace;
  const attempt = (list: () => string[]): string[] => new Problems().attempt(list) ?? [];
  const inside = (folder: string): string[] => attempt(() => files.list(folder)).map((name) => join(folder, name));
  const below = (path: string): string[] => (isMarkdown(path) ? [path] : attempt(() => listDeep(files, path)));
  const ours = folders ? inside(folders.base).filter((path) => path !== join(folders.base, 'worktrees')) : [];
  const notes = [...[...ours, join(stateFolder, 'handoffs')].flatMap(below), ...inside(root)].filter(isMarkdown);
  const instructions = [...instructionSources(workspace)]
    .flat()
    .filter((path) => new Problems().attempt(() => files.parse(namesParser, path)));
  return [memoryPath, ...memoryFolderFiles(workspace), ...context.map(({ path }) => path), ...notes, ...instructions];
}

function spellings({ note }: UsedNote): string[] {
  const name = stem(note.file);
  const forms = DATED.test(name) ? [name] : [`${name}.md`, `research/${name}`, `[[${name}`];
  return [...new Set(forms.flatMap((form) => [form, encodeURI(form), form.replaceAll(' ', '%20')]))];
}

/** The project's files that hold one of the words, or `null` if the search failed. Cached until git sees a change. */
async function searchProject(workspace: Workspace, words: string[], git: GitStatus | null): Promise<string[] | null> {
  const { cache, root, checkout, gitTimeoutMs } = workspace;
  if (!checkout) return searchFolders(workspace, words);
  // A fix comes with no status, so it never acts on a cached answer.
  if (!git || git.dirty === null) return searchWithGit(workspace, words);
  const changed = git.changedPaths.map((path) => path + fileSignature(join(root, path)));
  const signature = shortHash([git.commit, gitTimeoutMs, ...words, ...changed].join('\n'));
  const known = cache.get<string[] | null>('research-search', signature);
  if (known !== undefined) return known;
  const hits = await searchWithGit(workspace, words);
  cache.set('research-search', signature, hits);
  return hits;
}

async function searchWithGit(workspace: Workspace, words: string[]): Promise<string[] | null> {
  const args = ['-l', '-z', '-I', '-i', '-F', '--no-color', ...words.flatMap((word) => ['-e', word])];
  // git exits with 1 when nothing matches.
  const grep = (scope: string[]): Promise<string | null> =>
    runGit(gitCall(workspace), ['grep', ...scope, ...args]).catch((error) =>
      /: exit code 1\b/.test(describeError(error)) ? '' : null,
    );
  // With --untracked, git skips a tracked file that an ignore rule matches.
  const outputs = await Promise.all([['--recurse-submodules'], ['--no-recurse-submodules', '--untracked']].map(grep));
  if (outputs.includes(null)) return null;
  return [...new Set(outputs.join('').split('\0'))].filter(Boolean).map((path) => join(workspace.root, path));
}

function searchFolders({ files, root }: Workspace, words: string[]): string[] | null {
  const parser: Parser<boolean> = {
    name: `holds-${shortHash(words.join('\n'))}`,
    parse: ({ text }) => words.some((word) => text.includes(word)),
  };
  const [paths, hits, ignored] = [[root], [] as string[], new Problems()];
  for (const path of paths) {
    if (paths.length > MAX_FILES_OUTSIDE_GIT) return null;
    ignored.attempt(() => {
      if (files.info(path)?.isFolder) {
        for (const name of files.list(path)) if (!NOT_SOURCE.test(name)) paths.push(join(path, name));
      } else if (files.parse(parser, path)?.value) hits.push(path);
    });
  }
  return hits;
}
