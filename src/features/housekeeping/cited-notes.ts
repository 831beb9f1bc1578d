import { dirname, join } from 'node:path';
import { usesOurFolders } from '../../core/workspace/folders.ts';
import type { Note } from '../../core/workspace/list-notes.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { Problems } from '../../platform/files/files.ts';
import { relativePosix } from '../../platform/files/paths.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { type Citation, citationsParser, isPutAway } from '../memory/lint/citations.ts';
import type { Lint } from '../memory/lint/lint-memory.ts';
import { memoryFolderFiles, referencesParser } from '../memory/references.ts';
import type { Survey } from './finding.ts';
import { describeLoss, findLostFiles, type Loss } from './lost-files.ts';

type NoteFile = Pick<Note, 'file' | 'path'>;

/** A note that cites files which git shows as gone. */
export type OutdatedNote = NoteFile & {
  readonly lost: ReadonlyArray<Citation & { readonly loss: Loss }>;
  /** Whether every path in it leads to a deleted file. */
  readonly isAllDeleted: boolean;
};

/** Plans and notes move and go in the course of things, and other findings look after the pointers to them. */
const WORKSPACE_PATH = /^(\.claude\/(plans|research|sessions|context)|context|memory|team)\//;

const bySurvey = new WeakMap<Survey, Promise<OutdatedNote[]>>();

/** Of memory and our own folders. Two rules need it, and git is asked once for both. */
export function outdatedNotesOf(survey: Survey): Promise<OutdatedNote[]> {
  const { workspace, context, research, checkpoints, git } = survey;
  const known = bySurvey.get(survey);
  if (known) return known;
  const shared = context.filter((note) => !note.isPrivate && !isRecord(note));
  const inProject = usesOurFolders(workspace) ? [...shared, ...research] : [];
  const inMemory = memoryNotes(workspace).filter((note) => !checkpoints.some(({ file }) => file === note.file));
  const found = findOutdatedNotes(workspace, [...inMemory, ...inProject], git);
  bySurvey.set(survey, found);
  return found;
}

/** A note named for a day or a session tells how things were then. Research has a date by convention. */
function isRecord({ file }: NoteFile): boolean {
  return /\d{4}[-_]?\d\d[-_]?\d\d|(^|[/_-])(session|sprint|phase)[_-]?\d/i.test(file);
}

export function memoryNotes(workspace: Workspace): NoteFile[] {
  const { memoryFolder, memoryPath } = workspace;
  return [memoryPath, ...memoryFolderFiles(workspace)]
    .map((path) => ({ path, file: relativePosix(memoryFolder, path) }))
    .filter((note) => !isRecord(note));
}

export async function findOutdatedNotes(
  workspace: Workspace,
  notes: readonly NoteFile[],
  git: Promise<GitStatus | null>,
): Promise<OutdatedNote[]> {
  const { files, problems } = workspace;
  const citing = notes
    .filter(({ file }) => !isPutAway(file))
    .map((note) => {
      const all = problems.attempt(() => files.parse(citationsParser, note.path))?.value ?? [];
      return { ...note, citations: all.filter(({ path }) => !WORKSPACE_PATH.test(path)) };
    });
  const paths = citing.flatMap(({ citations }) => citations.map(({ path }) => path));
  const losses = await findLostFiles(workspace, paths, git);

  return citing.flatMap(({ file, path, citations }) => {
    const lost = citations.flatMap((citation) => {
      const loss = losses.get(citation.path);
      if (!loss || files.exists(join(dirname(path), citation.path))) return [];
      return citations.some((other) => other.path === loss.to) ? [] : [{ ...citation, loss }];
    });
    if (lost.length === 0) return [];
    const deleted = new Set(lost.filter(({ loss }) => !loss.to).map((citation) => citation.path));
    const all = new Problems().attempt(() => files.parse(referencesParser, path))?.value.citedPaths ?? [];
    const own = all.filter((cited) => !WORKSPACE_PATH.test(cited));
    return [{ file, path, lost, isAllDeleted: own.length > 0 && own.every((cited) => deleted.has(cited)) }];
  });
}

export function lostFileLints({ memoryPath, now }: Workspace, { file, path, lost }: OutdatedNote): Lint[] {
  return lost.map(({ path: cited, line, isEntry, loss }) => {
    const fate = describeLoss(loss, now);
    return {
      rule: 'file-gone',
      path,
      line,
      subject: path === memoryPath ? cited : file === 'team/MEMORY.md' ? `team/${cited}` : `${file}:${cited}`,
      message: `${file} cites ${cited} on line ${line}, which was ${fate}`,
      brief: `${cited} (${fate})`,
      move: loss.to === undefined ? undefined : { from: cited, to: loss.to },
      isRemovable: isEntry && (path === memoryPath || file === 'team/MEMORY.md'),
    };
  });
}
