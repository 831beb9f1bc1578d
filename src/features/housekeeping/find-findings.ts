import { listContext, listResearch } from '../../core/workspace/list-notes.ts';
import { gitStatusOf } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { describeError, WsError } from '../../platform/errors.ts';
import { readCheckpoints } from '../memory/read-checkpoints.ts';
import { readMemory } from '../memory/read-memory.ts';
import { readActivePlans } from '../plans/read-plans.ts';
import { mergeConflict, withoutConflicted } from './conflicts.ts';
import { type Finding, KIND_NAMES, type Kind, type Rule, type Survey } from './finding.ts';
import { groupFindings } from './groups.ts';
import { withoutKept } from './kept.ts';
import { foldersMissing } from './rules/folder-rules.ts';
import { agentMemoryOver, agentsUnread, importDead } from './rules/instruction-rules.ts';
import { memoryLint, memoryShared, memoryStranded } from './rules/lint-rules.ts';
import { checkpointIndex, contextLost, footerDrift, linkDead, memoryOver } from './rules/memory-rules.ts';
import { contextOrphan, contextStale, researchDone } from './rules/note-rules.ts';
import { planFinished, planStale, planStatusDrift, planUnclear } from './rules/plan-rules.ts';

const RULES: Readonly<Record<Kind, Rule>> = {
  'memory-over': memoryOver,
  'agent-memory-over': agentMemoryOver,
  'plan-finished': planFinished,
  'plan-status-drift': planStatusDrift,
  'plan-unclear': planUnclear,
  'merge-conflict': mergeConflict,
  'plan-stale': planStale,
  'research-done': researchDone,
  'context-lost': contextLost,
  'context-orphan': contextOrphan,
  'context-stale': contextStale,
  'link-dead': linkDead,
  'import-dead': importDead,
  'agents-unread': agentsUnread,
  'checkpoint-index': checkpointIndex,
  'footer-drift': footerDrift,
  'memory-stranded': memoryStranded,
  'memory-shared': memoryShared,
  'memory-lint': memoryLint,
  'folders-missing': foldersMissing,
};

/** Pass `git` if its status was requested earlier, so that git runs while the files are read. */
export function surveyWorkspace(workspace: Workspace, git = gitStatusOf(workspace)): Survey {
  return {
    workspace,
    git,
    memory: readMemory(workspace),
    plans: readActivePlans(workspace),
    tasks: workspace.problems.attempt(() => workspace.extensions.taskList?.(workspace)),
    research: listResearch(workspace),
    context: listContext(workspace),
    checkpoints: readCheckpoints(workspace),
  };
}

/** Safe ones first, and several of a kind as one. */
export async function findFindings(survey: Survey, kinds: readonly Kind[] = KIND_NAMES): Promise<Finding[]> {
  return worthShowing(await findSingleFindings(survey, kinds));
}

export function worthShowing(singles: readonly Finding[]): Finding[] {
  return groupFindings(singles.filter(({ lint }) => !lint?.isMinor));
}

/** Minor lint is among them. A rule that fails is reported, and the others still run. */
export async function findSingleFindings(survey: Survey, kinds: readonly Kind[] = KIND_NAMES): Promise<Finding[]> {
  const { workspace } = survey;
  const run = async (kind: Kind): Promise<Finding[]> => {
    try {
      return await RULES[kind](survey);
    } catch (error) {
      workspace.problems.add(describeError(error));
      return [];
    }
  };
  const findings = withoutKept(workspace, await withoutConflicted(survey, (await Promise.all(kinds.map(run))).flat()));
  return findings.sort((left, right) => Number(right.safe) - Number(left.safe));
}

export function parseKinds(names: readonly string[]): Kind[] {
  return [...new Set(names.flatMap((name) => name.split(',')))].map((name) => {
    const kind = KIND_NAMES.find((known) => known === name);
    if (kind) return kind;
    throw new WsError('usage', `There is no kind of finding "${name}"`, `The kinds are: ${KIND_NAMES.join(', ')}.`);
  });
}
