import type { GateStatus } from '../../core/workspace/extensions.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import type { Finding } from '../housekeeping/finding.ts';
import type { Checkpoint } from '../memory/read-checkpoints.ts';
import type { PlanState } from '../plans/declared-status.ts';
import type { Plan } from '../plans/read-plans.ts';
import type { Handoff } from '../sessions/handoff.ts';
import type { Absence } from '../sessions/since-last-session.ts';

export type MemoryStatus = {
  readonly exists: boolean;
  readonly readable: boolean;
  readonly path: string;
  readonly lines: number;
  readonly size: number;
  readonly linesNotLoaded: number;
  readonly summary: string | null;
  /** What switched auto memory off. */
  readonly disabledBy: string | null;
};

export type PlanSummary = Pick<Plan, 'file' | 'path' | 'name' | 'layout' | 'title' | 'done' | 'total'> & {
  readonly state: PlanState;
  readonly status: string;
  readonly next: string | null;
};

export type CheckpointSummary = Pick<Checkpoint, 'name' | 'path'> & {
  readonly branch: string | null;
  readonly savedAt: string;
  readonly leftOff: string | null;
};

export type SessionSummary = Pick<Handoff, 'task' | 'source' | 'path' | 'nextSteps' | 'failed'> & {
  readonly at: string;
  readonly progress: number | null;
  readonly sessionId: string | null;
};

/** What `status --json` prints. Keys may be added, but never renamed or removed. */
export type Status = {
  readonly version: 1;
  readonly root: string;
  readonly project: string;
  readonly memory: MemoryStatus;
  /** The team's index, which Claude Code does not always load. */
  readonly team: { readonly path: string; readonly lines: number } | null;
  readonly lastSession: SessionSummary | null;
  /** Set when the last session is old. */
  readonly absence: Absence | null;
  readonly plans: readonly PlanSummary[];
  readonly currentPlan: PlanSummary | null;
  /** How many plans of other layouts are not listed, because they are over or were not touched lately. */
  readonly restingPlans: number;
  readonly tasks: PlanSummary | null;
  /** Set while the gate is on. */
  readonly gate: GateStatus | null;
  readonly research: ReadonlyArray<{ readonly file: string; readonly path: string; readonly title: string | null }>;
  readonly context: ReadonlyArray<{ readonly file: string; readonly path: string }>;
  readonly checkpoints: readonly CheckpointSummary[];
  readonly guides: readonly string[];
  readonly git: (Omit<GitStatus, 'changedPaths'> & { readonly changed: number }) | null;
  readonly state: 'fresh' | 'continuing' | 'recovered';
  readonly findings: readonly Finding[];
  /** Whether `.claude/plans/active/` exists. */
  readonly usesOurFolders: boolean;
  readonly missingFolders: readonly string[];
  /** One line for each thing that could not be read. */
  readonly problems: readonly string[];
  readonly paths: {
    readonly memory: string;
    readonly transcripts: string;
    readonly planMode: string;
    /** Set in a linked worktree, whose context files are in the main checkout. */
    readonly mainContext: string | null;
    /** Set in a subfolder, from which a pointer to `.claude/context/` does not lead to the files. */
    readonly topContext: string | null;
  };
};
