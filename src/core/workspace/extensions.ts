import type { DraftWorkspace, Workspace } from './workspace.ts';

export type GateStatus = {
  readonly path: string;
  readonly preset: string | null;
  /** Why the policy cannot be read. */
  readonly fault: string | null;
  readonly enforces: readonly string[];
  readonly audit: Readonly<Record<'allowed' | 'blocked', number>>;
  readonly summary: string;
};

export type CompletedPlan = { readonly title: string; readonly plan: string; readonly items: readonly string[] };

/**
 * What the protocols add to the daily features, which may not import them. The front ends pass these in when they open
 * a workspace, and every feature works without them. `features/plans` adds a member whose type belongs to it.
 */
export interface Extensions {
  /** `null` while the gate is off. */
  readonly gateStatus?: (workspace: Workspace) => GateStatus | null;
  /** Whether the gate needs its own hooks in the user's settings, or in the project's. */
  readonly needsGateHooks?: (workspace: Workspace, scope: 'user' | 'project') => boolean;
  readonly onPlanCompleted?: (workspace: DraftWorkspace, completed: CompletedPlan) => void;
}
