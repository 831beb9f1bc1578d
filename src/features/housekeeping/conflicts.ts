import { join } from 'node:path';
import { gitCall } from '../../core/workspace/project.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { type Parser, Problems } from '../../platform/files/files.ts';
import { isInside, isMarkdown } from '../../platform/files/paths.ts';
import { runGit } from '../../platform/git/run-git.ts';
import { hasConflictMarkers } from '../../platform/markdown/conflict-markers.ts';
import { type Finding, finding, type Rule, type Survey } from './finding.ts';

const markersParser: Parser<boolean> = { name: 'conflict-markers', parse: ({ text }) => hasConflictMarkers(text) };

/** What git lists as unmerged. Such a file may have no markers, as when one side deleted it. */
export async function unmergedFiles(workspace: Workspace): Promise<string[]> {
  if (!workspace.checkout) return [];
  // Without git's answer, the markers still tell of most conflicts.
  const listing = await runGit(gitCall(workspace), ['ls-files', '--unmerged', '-z']).catch(() => '');
  const records = listing.split('\0').filter(Boolean);
  return [...new Set(records.map((record) => join(workspace.root, record.slice(record.indexOf('\t') + 1))))];
}

const unmergedIn = async ({ workspace, git }: Survey): Promise<string[]> =>
  (await git)?.conflicted ? unmergedFiles(workspace) : [];

function hasMarkers({ files }: Workspace, path: string): boolean {
  return isMarkdown(path) && new Problems().attempt(() => files.parse(markersParser, path))?.value === true;
}

export const mergeConflict: Rule = async (survey) => {
  const { workspace, plans, research, context } = survey;
  const { memoryPath, memoryFolder, folders } = workspace;
  const notes = [...research, ...context].map(({ path }) => path);
  const marked = [memoryPath, ...plans.flatMap(({ documents }) => documents), ...notes].filter((path) =>
    hasMarkers(workspace, path),
  );
  const isOurs = (path: string): boolean =>
    isInside(memoryFolder, path) || (folders !== undefined && isInside(folders.base, path) && isMarkdown(path));
  return [...new Set([...marked, ...(await unmergedIn(survey)).filter(isOurs)])].map((path) => {
    const subject = path === memoryPath ? 'MEMORY.md' : displayPath(workspace, path);
    const message = `${subject} has a merge conflict, and no safe fix touches it until that is resolved`;
    return finding('merge-conflict', { subject, title: 'Merge conflict', message, path });
  });
};

/** Leaves out what would be fixed in a file with a conflict, or was concluded from both of its sides at once. */
export async function withoutConflicted(
  survey: Survey,
  findings: readonly Finding[],
  known?: readonly string[],
): Promise<Finding[]> {
  const { workspace, plans } = survey;
  const isAffected = ({ safe, kind }: Finding): boolean => safe || kind === 'plan-unclear';
  const unmerged = known ?? (findings.some(isAffected) ? await unmergedIn(survey) : []);
  const filesOf = ({ kind, path }: Finding): readonly string[] => {
    const plan = plans.find(({ documents }) => documents[0] === path);
    if (plan) return [plan.path, ...plan.documents];
    if (kind === 'folders-missing') return [];
    return kind === 'context-orphan' ? [path, workspace.memoryPath] : [path];
  };
  const isConflicted = (path: string): boolean =>
    unmerged.some((one) => isInside(path, one)) || hasMarkers(workspace, path);
  return findings.filter((one) => !isAffected(one) || !filesOf(one).some(isConflicted));
}
