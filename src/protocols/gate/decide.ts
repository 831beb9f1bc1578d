import type { GateCode } from '../../platform/errors.ts';
import type { Overstep } from '../tasks/task-changes.ts';
import { INERT_MESSAGE, TASKS_FILE } from '../tasks/tiny-tasks.ts';
import { requirementsAt, verifyCall } from './compliance.ts';
import type { Check, Mode, Policy } from './parse-policy.ts';

/** What a session has done so far. Times are in milliseconds. */
export type SessionState = {
  readonly isBriefed?: boolean;
  readonly counseledAt?: number;
  readonly hasRecalled?: boolean;
  /** The time of the last recall, if no edit has used it yet. */
  readonly freshRecallAt?: number;
  /** For each edited file, the time of the recall that allowed its edit. */
  readonly recalledFiles?: ReadonlyMap<string, number>;
  readonly mode?: Mode;
  /** Whether the session holds an authorised token for this tool. */
  readonly hasGrant?: boolean;
  readonly tasks?: 'absent' | 'inert' | 'done' | 'open';
};

/**
 * What an MCP tool or a command needs. A `free` one may always start, and is judged by the files that it would change.
 * A change to `memory` waits for the recall and the mode, and one to the `workspace` is blocked only in PASSIVE mode.
 * `amend` adds an outcome or a link to a record, which unlike `record` needs no context check.
 */
export type Access = 'free' | 'read' | 'export' | 'record' | 'amend' | 'memory' | 'workspace';

export type EditEvent = {
  readonly kind: 'edit';
  readonly tool: string;
  readonly file: string;
  /** A `tick` changes only the boxes of the task file. */
  readonly target: 'policy' | 'tasks' | 'tick' | 'other';
};

/** `overstep` is set when the call would do to the task file what task authority leaves to a person. */
export type GateEvent = { readonly at: number; readonly overstep?: Overstep } & (EditEvent | { readonly kind: Access });

export type Block = { readonly code: GateCode; readonly reason: string; readonly remedy: string };

/** Without a block, `needsToken` says whether the edit uses one up. */
export type Decision = { readonly block?: Block; readonly needsToken?: boolean };

export const FRESH_MS = 5 * 60_000;

const block = (code: GateCode, reason: string, remedy: string): Decision => ({ block: { code, reason, remedy } });

const BRIEFING = block('COMMUNION_REQUIRED', 'This session has not had its briefing.', 'Call get_briefing() first.');

const TOKEN_HINT =
  'then authorize_file_operation({"operation_token": …}) with its token. A token lasts 60 seconds and covers one edit.';

/** Decides whether a call may go ahead. The checks are ordered so that the remedy for a block is never blocked. */
export function decide(policy: Policy, state: SessionState, event: GateEvent): Decision {
  const has = (check: Check): boolean => policy.checks.includes(check);
  const isFresh = (at: number | undefined): boolean => at !== undefined && event.at - at <= FRESH_MS;
  const isUnbriefed = has('briefing') && !state.isBriefed;
  const { kind } = event;
  const edit = event.kind === 'edit' ? event : undefined;
  // An agent may choose a stricter mode than the policy's, but not leave STRICT for GUARDED.
  const declared = policy.mode === 'STRICT' && state.mode === 'GUARDED' ? 'STRICT' : state.mode;
  const mode = has('mode') ? (declared ?? policy.mode) : undefined;

  if (kind === 'free') return {};
  if (edit?.target === 'policy') {
    return block(
      'POLICY_PROTECTED',
      'The agent may not change the gate while it is on.',
      'Ask the user to make this change, or to run "claude-ws gate off" in a terminal.',
    );
  }
  if (!edit && kind !== 'workspace' && kind !== 'memory' && isUnbriefed) return BRIEFING;
  if (has('counsel') && (kind === 'record' || kind === 'export') && !isFresh(state.counseledAt)) {
    return block(
      'COUNSEL_REQUIRED',
      'There was no context check in the last five minutes.',
      'Call context_check({"description": "what you are about to do"}).',
    );
  }
  if (kind === 'read' || kind === 'export') return {};
  const declare = `Call memory_set_mode({"mode": "${policy.mode === 'STRICT' ? 'STRICT' : 'GUARDED'}"}).`;
  if (mode === 'PASSIVE') return block('MODE_REQUIRED', 'Nothing may be changed in PASSIVE mode.', declare);
  if (has('tasks') && edit && state.tasks === 'inert')
    return block('TASKS_REQUIRED', INERT_MESSAGE, 'Only the user may write the first task. Ask them to.');
  if (has('tasks') && event.overstep) return block('TASKS_REQUIRED', event.overstep.reason, event.overstep.remedy);
  if (kind === 'workspace' || edit?.target === 'tick') return {};
  if (has('tasks') && edit && state.tasks === 'done')
    return block('TASKS_REQUIRED', `Every task in ${TASKS_FILE} is done.`, 'Ask the user to add the next one.');
  // Creating the task file needs no open task. Nor does adding one, which only gets this far without task authority.
  if (edit?.target === 'tasks' && (has('tasks') || mode === 'STRICT') && state.tasks !== 'open') return {};
  if ((has('recall') || mode) && !state.hasRecalled) {
    const remedy = 'Call memory_query({"query": "what you are about to change"}), or recall.';
    return isUnbriefed ? BRIEFING : block('RECALL_REQUIRED', 'Memory has not been consulted in this session.', remedy);
  }
  if (mode && !state.mode) return block('MODE_REQUIRED', 'No mode has been declared.', declare);
  if (!edit) return {};

  if (mode === 'STRICT' && state.tasks !== 'open') {
    const remedy = `${has('tasks') ? 'Ask the user to add' : 'Add'} one to ${TASKS_FILE}, as "- [ ] the task".`;
    return block('MODE_REQUIRED', 'STRICT mode needs an open task.', remedy);
  }
  if (mode === 'STRICT' && !isFresh(state.recalledFiles?.get(edit.file)) && !isFresh(state.freshRecallAt)) {
    const remedy = `Call recall_for_file(${JSON.stringify({ file_path: edit.file })}).`;
    return isUnbriefed ? BRIEFING : block('MODE_REQUIRED', 'STRICT mode needs a fresh recall for each file.', remedy);
  }
  const { protocol } = policy;
  const needed = protocol && requirementsAt(protocol, 'pre_tool_use', edit.tool);
  if (!protocol || !needed || needed.steps.length + needed.items.length === 0) return {};
  if (state.hasGrant) return { needsToken: true };
  const remedy = `Once its steps are really done, call ${verifyCall(protocol, 'pre_tool_use', edit.tool)}, ${TOKEN_HINT}`;
  return block('AUTHORIZATION_REQUIRED', 'This edit needs a token.', remedy);
}

export const blockText = ({ code, reason, remedy }: Block): string => `${code}: ${reason} ${remedy}`;
