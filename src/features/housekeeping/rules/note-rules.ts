import { usesOurFolders } from '../../../core/workspace/folders.ts';
import type { Note } from '../../../core/workspace/list-notes.ts';
import { listSome } from '../../../platform/text/phrases.ts';
import { isPutAway } from '../../memory/lint/citations.ts';
import { isMemoryUnreadable } from '../../memory/read-memory.ts';
import { referencesParser, unreachedFromMemory } from '../../memory/references.ts';
import { ResearchOwners } from '../../notes/research-owner.ts';
import { outdatedNotesOf } from '../cited-notes.ts';
import { finding, type Rule, type Survey } from '../finding.ts';
import { instructionSources } from '../instruction-sources.ts';
import { describeLoss } from '../lost-files.ts';
import { unnamedNotes } from '../research-names.ts';

const about = ({ file, path, isPrivate }: Note): { subject: string; path: string } => ({
  subject: isPrivate ? `memory/context/${file}` : file,
  path,
});

export const researchDone: Rule = async (survey) => {
  const { workspace, research } = survey;
  if (research.length === 0 || !usesOurFolders(workspace) || isMemoryUnreadable(workspace)) return [];
  const owners = new ResearchOwners(workspace);
  const served = research.flatMap((note) => {
    const plan = owners.ownerOf(note);
    return plan?.place === 'completed' && !owners.isNamedByActivePlan(note) ? [{ note, plan }] : [];
  });
  return (await unnamedNotes(survey, served)).map(({ note, plan }) => {
    const message = `${note.file} served ${plan.file}, which is completed, and nothing else names it`;
    return finding('research-done', { ...about(note), title: 'Delete used research', message });
  });
};

/** In a project that does not use our folders, `.claude/context/` is somebody else's. */
function ourContext({ workspace, context }: Survey): readonly Note[] {
  return usesOurFolders(workspace) ? context : context.filter(({ isPrivate }) => isPrivate);
}

export const contextOrphan: Rule = (survey) => {
  const { workspace, context } = survey;
  const { files, problems } = workspace;
  const notes = ourContext(survey).filter(({ file }) => !isPutAway(file));
  const pathsOf = (some: readonly Note[]): string[] => some.map(({ path }) => path);
  const unreached = new Set(
    unreachedFromMemory(workspace, pathsOf(notes), pathsOf(context), instructionSources(workspace)),
  );
  const isReadable = ({ path }: Note): boolean =>
    problems.attempt(() => files.parse(referencesParser, path)) !== undefined;
  return notes
    .filter((note) => unreached.has(note.path) && isReadable(note))
    .map((note) => {
      const message = `Nothing that Claude reads names the context file ${note.file}`;
      return finding('context-orphan', { ...about(note), title: 'Link orphaned context', message });
    });
};

export const contextStale: Rule = async (survey) => {
  const notes = ourContext(survey);
  const outdated = notes.length > 0 ? await outdatedNotesOf(survey) : [];
  return outdated.flatMap(({ path, lost, isAllDeleted }) => {
    const note = isAllDeleted && notes.find((candidate) => candidate.path === path);
    if (!note) return [];
    const cited = lost.map((citation) => `${citation.path} (${describeLoss(citation.loss, survey.workspace.now)})`);
    const message = `The project files that ${note.file} cites are all gone: ${listSome(cited, 3)}`;
    const brief = `${note.file}, about ${cited[0]}`;
    return [finding('context-stale', { ...about(note), title: 'Stale context', message, brief })];
  });
};
