import { type DraftWorkspace, displayPath, type Edit, type Outcome } from '../../core/workspace/workspace.ts';
import { describeError, WsError } from '../../platform/errors.ts';
import { hasConflictMarkers } from '../../platform/markdown/conflict-markers.ts';
import { nameSome } from '../../platform/text/phrases.ts';
import { unmergedFiles, withoutConflicted } from './conflicts.ts';
import { findSingleFindings, surveyWorkspace, worthShowing } from './find-findings.ts';
import { type Finding, KIND_NAMES, KINDS, type Kind } from './finding.ts';
import { type FixChoice, fixFor, inFixOrder, joinOutcomes } from './fixes.ts';
import { groupIdOf, membersOf } from './groups.ts';

export type Housekeeping = Outcome & {
  readonly fixed: readonly string[];
  readonly failed: ReadonlyArray<{ readonly id: string; readonly error: string }>;
};

/** A fix can cause a new finding: archiving a plan leaves its research unused, for example. */
const MAX_ROUNDS = 5;

/** All safe fixes as one change, until none is left. A fix that fails is left out and reported. */
export function fixSafeFindings(kinds: readonly Kind[] = KIND_NAMES): Edit<Housekeeping> {
  return async (workspace) => {
    const batch = new Batch(workspace);
    const safeKinds = kinds.filter((kind) => KINDS[kind].safe);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      // Git's whole status is slow, and of it the safe fixes need only the conflicts.
      const survey = surveyWorkspace(workspace, Promise.resolve(null));
      const findings = await findSingleFindings(survey, safeKinds);
      if (findings.length === 0) break;
      if ((await batch.fix(await withoutConflicted(survey, findings, await batch.unmerged()))) === 0) break;
    }
    return batch.outcome();
  };
}

/** The findings and groups with these ids, as one change, each by its first action. */
export function fixFindings(ids: readonly string[]): Edit<Housekeeping> {
  return async (workspace) => {
    const batch = new Batch(workspace);
    const singles = await findSingleFindings(surveyWorkspace(workspace));
    const members = worthShowing(singles).flatMap((shown) =>
      ids.includes(shown.id) || ids.includes(groupIdOf(shown)) ? membersOf(shown) : [],
    );
    await batch.fix(singles.filter((single) => ids.includes(single.id) || members.includes(single)));
    return batch.outcome();
  };
}

/** The finding is looked for again under the lock, so a fix never acts on what was true a while ago. */
export function fixFinding(id: string, choice: FixChoice = {}): Edit {
  return async (workspace) => {
    const singles = await findSingleFindings(surveyWorkspace(workspace));
    const findings = worthShowing(singles);
    const found = singles.find((single) => single.id === id) ?? pickGroup(findings, id);
    if (found) return fixFor(found, choice)(workspace);
    const hint =
      findings.length > 0 ? `There is: ${nameSome(findings, 10, (finding) => finding.id)}.` : 'Nothing needs doing.';
    throw new WsError('not-found', `There is no finding "${id}"`, hint);
  };
}

/** The id of a group, or the name of a kind, also picks a finding that is the only one of it. */
function pickGroup(findings: readonly Finding[], id: string): Finding | undefined {
  const [only, other] = findings.filter((finding) => [finding.id, finding.kind, groupIdOf(finding)].includes(id));
  return other ? undefined : only;
}

class Batch {
  private readonly done: Array<Outcome & { readonly id: string }> = [];
  private readonly failed = new Map<string, string>();
  private unmergedPaths: Promise<string[]> | undefined;

  constructor(private readonly workspace: DraftWorkspace) {}

  unmerged(): Promise<string[]> {
    this.unmergedPaths ??= unmergedFiles(this.workspace);
    return this.unmergedPaths;
  }

  /** Takes single findings, and returns how many were fixed. */
  async fix(findings: readonly Finding[]): Promise<number> {
    const isTried = ({ id, kind }: Finding): boolean =>
      this.failed.has(id) || (kind !== 'memory-over' && this.done.some((fix) => fix.id === id));
    const before = this.done.length;
    for (const finding of inFixOrder(findings.filter((candidate) => !isTried(candidate)))) {
      try {
        const outcome = await this.workspace.files.transaction(() => this.fixOne(finding));
        this.done.push({ ...outcome, id: finding.id });
      } catch (error) {
        this.failed.set(finding.id, describeError(error));
      }
    }
    return this.done.length - before;
  }

  /** A fix can reach beyond its finding's file, as compression does when it adds to a context file. */
  private async fixOne(finding: Finding): Promise<Outcome> {
    const { workspace } = this;
    const earlier = new Set(workspace.files.toChange().edits.map(({ path }) => path));
    const outcome = await fixFor(finding)(workspace);
    if (!finding.safe) return outcome;
    const unmerged = await this.unmerged();
    for (const { path, before } of workspace.files.toChange().edits) {
      if (earlier.has(path) || !(unmerged.includes(path) || hasConflictMarkers(before?.toString() ?? ''))) continue;
      throw new WsError('refused', `${displayPath(workspace, path)} has a merge conflict`, 'Resolve that first.');
    }
    return outcome;
  }

  outcome(): Housekeeping {
    const { done } = this;
    return {
      ...joinOutcomes(done),
      fixed: [...new Set(done.map(({ id }) => id))],
      failed: [...this.failed].map(([id, error]) => ({ id, error })),
    };
  }
}
