import { createFolders, usesOurFolders } from '../../core/workspace/folders.ts';
import { listContext } from '../../core/workspace/list-notes.ts';
import type { Edit, Outcome } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { plural } from '../../platform/text/phrases.ts';
import { repairCheckpointIndex } from '../checkpoints/clear-checkpoint.ts';
import { compressAgentMemory } from '../loaded/agent-memories.ts';
import { importAgentsFile } from '../loaded/instruction-faults.ts';
import { compressMemory } from '../memory/compression/compress.ts';
import { restoreContext } from '../memory/context-copies.ts';
import { fixLint, updateCitation } from '../memory/lint/fix-lint.ts';
import { withMemoryIn } from '../memory/other-indexes.ts';
import { requireMemory, writeMemory } from '../memory/write-memory.ts';
import { relinkMemory } from '../moved-memory/relink.ts';
import { separateMemory } from '../moved-memory/separate.ts';
import { referenceContext, removeContext } from '../notes/context.ts';
import { putResearchAway } from '../notes/research-copies.ts';
import { cancelPlan, completePlan } from '../plans/archive-plan.ts';
import { findPlan } from '../plans/find-plan.ts';
import { statusFromBoxes, writeStatusLine } from '../plans/status-line.ts';
import { correctImport } from './correct-import.ts';
import type { Finding, KINDS, Kind } from './finding.ts';
import { keepFinding } from './kept.ts';

export type FixChoice = {
  /** Defaults to the finding's first action. */
  readonly action?: string;
  readonly learnings?: string;
  readonly reason?: string;
};

type Fix = (finding: Finding, choice: FixChoice) => Edit;

const archive: Fix = ({ subject }, { learnings }) => completePlan(subject, { learnings, force: true });
const cancel: Fix = ({ subject }, { reason }) => cancelPlan(subject, reason);
const deleteContext: Fix = ({ path }) => removeContext(path);

/** Nothing is put into a repository that does not use our folders, so there the text stays in the memory folder. */
const compress: Fix = () => (workspace) =>
  compressMemory(usesOurFolders(workspace) ? workspace : withMemoryIn(workspace, workspace.memoryFolder));

const rewriteStatus: Fix =
  ({ subject }) =>
  (workspace) => {
    const plan = findPlan(workspace, subject);
    writeStatusLine(workspace, plan, statusFromBoxes(plan));
    return { description: `Set the status of ${subject} to ${statusFromBoxes(plan)}` };
  };

const linkContext: Fix =
  ({ path, subject }) =>
  (workspace) => {
    for (const note of listContext(workspace)) if (note.path === path) referenceContext(workspace, note);
    return { description: `Named ${subject} in MEMORY.md` };
  };

const removeLink: Fix = ({ subject, path, message }) => fixLint({ rule: 'dead-link', subject, path, message });
const mendLint: Fix = (finding) => (finding.lint ? fixLint(finding.lint) : keepFinding(finding));

const followMove: Fix = (finding) =>
  finding.lint?.move ? updateCitation(finding.path, finding.lint.move) : keepFinding(finding);

const rewriteFooter: Fix = () => (workspace) => {
  writeMemory(workspace, requireMemory(workspace).lines);
  return { description: 'Corrected the footer of MEMORY.md' };
};

const FIXES: { readonly [Name in Kind]: Readonly<Record<(typeof KINDS)[Name]['actions'][number], Fix>> } = {
  'memory-over': { compress },
  'agent-memory-over': { compress: ({ path }) => compressAgentMemory(path) },
  'plan-finished': { archive },
  'plan-status-drift': { rewrite: rewriteStatus },
  'plan-unclear': { archive, cancel, keep: keepFinding },
  'merge-conflict': { keep: keepFinding },
  'plan-stale': { archive, cancel, keep: keepFinding },
  'research-done': { delete: ({ path }) => putResearchAway(path) },
  'context-lost': { restore: ({ path }) => restoreContext(path), keep: keepFinding },
  'context-orphan': { link: linkContext, delete: deleteContext },
  'context-stale': { delete: deleteContext, keep: keepFinding },
  'link-dead': { remove: removeLink, keep: keepFinding },
  'import-dead': { update: ({ subject }) => correctImport(subject), keep: keepFinding },
  'agents-unread': { import: ({ path }) => importAgentsFile(path), keep: keepFinding },
  'checkpoint-index': { repair: () => repairCheckpointIndex },
  'footer-drift': { rewrite: rewriteFooter },
  'memory-stranded': { merge: ({ path }) => relinkMemory(path), keep: keepFinding },
  'memory-shared': { separate: () => separateMemory, keep: keepFinding },
  'memory-lint': { link: mendLint, update: followMove, remove: mendLint, keep: keepFinding },
  'folders-missing': { create: () => createFolders },
};

/** In a group, the chosen action goes to the members that have it. With none chosen, each takes its own first. */
export function fixFor(finding: Finding, choice: FixChoice = {}): Edit {
  const action = finding.actions.find((known) => known === (choice.action ?? known));
  const fixes: Readonly<Record<string, Fix>> = FIXES[finding.kind];
  const fix = action && fixes[action];
  if (fix) return finding.members ? fixEach(finding.members, choice) : fix(finding, choice);
  throw new WsError(
    'usage',
    `"${choice.action}" is no action for ${finding.kind}`,
    `Choose from: ${finding.actions.join(', ')}.`,
  );
}

/** A member that can only be kept is not silenced along with the mending of the others. */
function membersFor(members: readonly Finding[], { action }: FixChoice): readonly Finding[] {
  const able = members.filter(({ actions }) =>
    action === undefined ? actions[0] !== 'keep' : actions.some((known) => known === action),
  );
  return able.length > 0 ? able : members;
}

function fixEach(members: readonly Finding[], choice: FixChoice): Edit {
  return async (workspace) => {
    const outcomes: Outcome[] = [];
    for (const member of inFixOrder(membersFor(members, choice)))
      outcomes.push(await fixFor(member, choice)(workspace));
    return joinOutcomes(outcomes);
  };
}

/**
 * Entries are removed by their line, so those go first, from the bottom up.
 * Compression goes last, so that it counts the lines that the others add.
 */
export function inFixOrder(findings: readonly Finding[]): Finding[] {
  const isLast = ({ kind }: Finding): number => Number(kind === 'memory-over');
  const lineOf = ({ lint }: Finding): number => lint?.line ?? 0;
  return findings.toSorted((left, right) => isLast(left) - isLast(right) || lineOf(right) - lineOf(left));
}

export function joinOutcomes(outcomes: readonly Outcome[]): Outcome {
  const [first, second] = outcomes;
  if (!first) return { description: 'Nothing was fixed', notes: [] };
  if (!second) return { description: first.description, notes: first.notes };
  return {
    description: `Housekeeping: ${plural(outcomes.length, 'fix', 'fixes')}`,
    notes: outcomes.flatMap(({ description, notes = [] }) => [description, ...notes.map((note) => `  ${note}`)]),
  };
}
