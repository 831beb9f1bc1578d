import type { Note } from '../../core/workspace/list-notes.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { stem } from '../../platform/files/paths.ts';
import { MentionIndex } from '../../platform/markdown/mentions.ts';
import { referencesParser } from '../memory/references.ts';
import { listPlanEntries, PLAN_PLACES, type PlanEntry } from '../plans/list-plans.ts';

/** Tells which plan a research note serves. Plans are read only when a name does not settle it. */
export class ResearchOwners {
  private readonly plans: readonly PlanEntry[];
  private readonly mentions = new Map<PlanEntry, MentionIndex>();

  constructor(private readonly workspace: Workspace) {
    this.plans = PLAN_PLACES.flatMap((place) => listPlanEntries(workspace, place));
  }

  /** The plan with the longest name that starts the note's, else one that links to it. Active plans win ties. */
  ownerOf(note: Note): PlanEntry | undefined {
    const name = note.file.toLowerCase().replace(/\.md$/, '');
    const starts = (plan: PlanEntry): boolean => {
      const planName = stem(plan.file).toLowerCase();
      const hasDateAndTask = /^\d{4}-\d\d-\d\d-./.test(planName);
      return hasDateAndTask && name.startsWith(planName) && /^($|[-_./ ])/.test(name.slice(planName.length));
    };
    const [byName] = this.plans.filter(starts).sort((left, right) => stem(right.file).length - stem(left.file).length);
    return byName ?? this.plans.find((plan) => this.namedBy(plan, note));
  }

  /** An active plan that cannot be read counts as naming the note, because we cannot tell that it does not. */
  isNamedByActivePlan(note: Note): boolean {
    const { files } = this.workspace;
    const isUnreadable = (path: string): boolean => {
      try {
        return !files.parse(referencesParser, path);
      } catch {
        return true;
      }
    };
    const active = this.plans.filter(({ place }) => place === 'active');
    return active.some((plan) => this.namedBy(plan, note) || plan.documents.some(isUnreadable));
  }

  private namedBy(plan: PlanEntry, note: Note): boolean {
    const { files, problems } = this.workspace;
    const mentionsIn = (path: string): readonly string[] =>
      problems.attempt(() => files.parse(referencesParser, path))?.value.mentions ?? [];
    const index = this.mentions.get(plan) ?? new MentionIndex().add(plan.documents.flatMap(mentionsIn));
    this.mentions.set(plan, index);
    return index.names(note.path);
  }
}
