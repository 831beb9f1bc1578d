import type { Note } from '../../core/workspace/list-notes.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import type { Parsed } from '../../platform/files/files.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import type { Lint } from '../memory/lint/lint-memory.ts';
import type { Checkpoint } from '../memory/read-checkpoints.ts';
import type { MemoryFacts } from '../memory/read-memory.ts';
import type { Plan } from '../plans/read-plans.ts';

/** Each kind with its actions. The first is what `--fix` does, and for a safe kind what `--yes` does. */
export const KINDS = {
  'memory-over': { safe: true, actions: ['compress'] },
  'agent-memory-over': { safe: true, actions: ['compress'] },
  'plan-finished': { safe: true, actions: ['archive'] },
  'plan-status-drift': { safe: true, actions: ['rewrite'] },
  'plan-unclear': { safe: false, actions: ['archive', 'cancel', 'keep'] },
  'merge-conflict': { safe: false, actions: ['keep'] },
  'plan-stale': { safe: false, actions: ['keep', 'cancel', 'archive'] },
  'research-done': { safe: true, actions: ['delete'] },
  'context-lost': { safe: false, actions: ['restore', 'keep'] },
  'context-orphan': { safe: true, actions: ['link', 'delete'] },
  'context-stale': { safe: false, actions: ['delete', 'keep'] },
  'link-dead': { safe: false, actions: ['remove', 'keep'] },
  'import-dead': { safe: false, actions: ['update', 'keep'] },
  'agents-unread': { safe: false, actions: ['import', 'keep'] },
  'checkpoint-index': { safe: true, actions: ['repair'] },
  'footer-drift': { safe: true, actions: ['rewrite'] },
  'memory-stranded': { safe: false, actions: ['merge', 'keep'] },
  'memory-shared': { safe: false, actions: ['separate', 'keep'] },
  'memory-lint': { safe: false, actions: ['link', 'update', 'remove', 'keep'] },
  'folders-missing': { safe: true, actions: ['create'] },
} as const;

export type Kind = keyof typeof KINDS;
export type Action = (typeof KINDS)[Kind]['actions'][number];

export const KIND_NAMES = Object.keys(KINDS) as Kind[];

export type Finding = {
  /** `kind:subject`, or the kind alone for a group; the same from run to run. */
  readonly id: string;
  readonly kind: Kind;
  readonly safe: boolean;
  readonly subject: string;
  /** A few words, for a list. */
  readonly title: string;
  /** The evidence, as a sentence. */
  readonly message: string;
  /** How a group's message names it, where the subject says too little. */
  readonly brief?: string;
  /** The file that it is about. A group has the folder that holds its members' files. */
  readonly path: string;
  readonly actions: readonly Action[];
  readonly lint?: Lint;
  /** Set on a group: the single findings that it stands for. Each can be fixed or kept by its own id. */
  readonly members?: readonly Finding[];
};

/** What the rules look at. It is read once for all of them, and for the status. */
export type Survey = {
  readonly workspace: Workspace;
  readonly memory?: Parsed<MemoryFacts>;
  readonly plans: readonly Plan[];
  /** tinyTasks.md. It is shown like a plan, but never archived. */
  readonly tasks?: Plan;
  readonly research: readonly Note[];
  readonly context: readonly Note[];
  readonly checkpoints: readonly Checkpoint[];
  readonly git: Promise<GitStatus | null>;
};

export type Rule = (survey: Survey) => Finding[] | Promise<Finding[]>;

type Details = Pick<Finding, 'subject' | 'title' | 'message' | 'path'> & Partial<Pick<Finding, 'actions' | 'brief'>>;

export function finding(kind: Kind, details: Details): Finding {
  return { id: `${kind}:${details.subject}`, kind, ...KINDS[kind], ...details };
}
