import { gitStatusOf } from '../../../core/workspace/project.ts';
import { displayPath, type Workspace } from '../../../core/workspace/workspace.ts';
import { type Lint, lintMemory } from '../../memory/lint/lint-memory.ts';
import { teamFolder, teamOf } from '../../memory/other-indexes.ts';
import { listTopics } from '../../memory/topics.ts';
import { identify } from '../../moved-memory/identity.ts';
import { projectsSharingMemory } from '../../moved-memory/shared-folder.ts';
import { findLeftBehind } from '../../moved-memory/stranded.ts';
import { findOutdatedNotes, lostFileLints, memoryNotes, outdatedNotesOf } from '../cited-notes.ts';
import { type Action, type Finding, finding, type Rule } from '../finding.ts';
import { instructionSources } from '../instruction-sources.ts';

const CASES: Readonly<Record<Lint['rule'], readonly [title: string, ...actions: Action[]]>> = {
  unindexed: ['Unindexed topic', 'link', 'keep'],
  'dead-link': ['Dead link', 'remove', 'keep'],
  repeated: ['Repeated entry', 'remove', 'keep'],
  'file-gone': ['Cites a lost file', 'keep', 'update', 'remove'],
  overlong: ['Overlong entries', 'keep'],
  'bad-type': ['Bad type', 'keep'],
  malformed: ['Broken frontmatter', 'keep'],
  'commented-rule': ['Rule in a comment', 'keep'],
  secret: ['Likely secret', 'keep'],
};

type IndexLint = Lint & { readonly isTeam: boolean };

/** Lints MEMORY.md, and the team's index if there is one. */
function indexLints(workspace: Workspace, topics = listTopics(workspace)): IndexLint[] {
  const team = workspace.files.exists(teamFolder(workspace)) ? lintMemory(teamOf(workspace), 'team/') : [];
  return [
    ...lintMemory(workspace, '', topics, instructionSources(workspace)).map((lint) => ({ ...lint, isTeam: false })),
    ...team.map((lint) => ({ ...lint, isTeam: true })),
  ];
}

/** All that is wrong in a memory folder, minor faults included. */
export async function allLints(workspace: Workspace): Promise<IndexLint[]> {
  const outdated = await findOutdatedNotes(workspace, memoryNotes(workspace), gitStatusOf(workspace));
  const lost = outdated.flatMap((note) =>
    lostFileLints(workspace, note).map((lint) => ({ ...lint, isTeam: note.file.startsWith('team/') })),
  );
  return [...indexLints(workspace), ...lost];
}

/** The dead links of MEMORY.md are a kind of their own, and so is a context file that cites nothing but deleted files. */
export const memoryLint: Rule = async (survey) => {
  const { workspace, checkpoints, context } = survey;
  const own = indexLints(workspace, listTopics(workspace, checkpoints))
    .filter(({ rule, isTeam }) => isTeam || rule !== 'dead-link')
    .map((lint) => lintFinding(lint, lint.isTeam ? 'team/' : ''));
  const lost = (await outdatedNotesOf(survey))
    .filter((note) => !note.isAllDeleted || !context.some(({ path }) => path === note.path))
    .flatMap((note) => lostFileLints(workspace, note));
  return [...own, ...lost.map((lint) => lintFinding(lint, ''))];
};

function lintFinding(lint: Lint, prefix: string): Finding {
  const { rule, message, path, isRemovable, move } = lint;
  const [title, ...all] = CASES[rule];
  const actions = all.filter((action) => (action === 'update' ? move : action !== 'remove' || isRemovable !== false));
  const [subject, brief] = [prefix + lint.subject, lint.brief && prefix + lint.brief];
  return {
    ...finding('memory-lint', { subject, title, message, brief, path, actions }),
    id: `memory-lint:${rule}:${subject}`,
    lint,
  };
}

export const memoryStranded: Rule = async ({ workspace, git }) =>
  (await findLeftBehind(workspace, await git))
    .filter(({ evidence }) => evidence)
    .map(({ path, memoryFolder, evidence }) => {
      const subject = displayPath(workspace, path);
      const message = `This project seems to have moved from ${subject} (${evidence}), and its memory is still under that name. Merge it with: claude-ws memory relink`;
      return finding('memory-stranded', { subject, title: 'Stranded memory', message, path: memoryFolder });
    });

export const memoryShared: Rule = async ({ workspace, git }) => {
  const title = 'Shared memory folder';
  const namesakes = projectsSharingMemory(workspace).map((path) => {
    const subject = displayPath(workspace, path);
    const message = `${subject} shares this project's memory folder, because Claude Code turns all but ASCII letters and digits in a path into "-"`;
    return finding('memory-shared', { subject, title, message, path });
  });
  const { predecessors = [], path } = await identify(workspace, await git);
  const earlier = predecessors.map(({ remote, firstCommit = '' }) => {
    const subject = remote ?? `first commit ${firstCommit.slice(0, 7)}`;
    const message = `Another repository (${subject}) has been at ${displayPath(workspace, path)} too. Claude Code keeps memory by path, so this memory may be that project's`;
    return finding('memory-shared', { subject, title, message, path: workspace.memoryFolder });
  });
  return [...namesakes, ...earlier];
};
