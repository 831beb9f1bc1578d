import { join } from 'node:path';
import type { DraftWorkspace, Edit, Outcome } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isInside } from '../../platform/files/paths.ts';
import { findOverstep } from '../tasks/task-changes.ts';
import { type Access, type Block, decide } from './decide.ts';
import { isTaskFile, logged } from './guard.ts';
import type { Gate } from './policy.ts';
import type { GateSession } from './session-state.ts';

/** A command or MCP tool of ours that the agent runs while the gate is on. */
export type AgentCall = {
  readonly gate: Gate;
  readonly session: GateSession;
  readonly name: string;
  readonly access: Access;
};

export function refusalOf({ code, reason, remedy }: Block): WsError {
  return new WsError(code, `${code}: ${reason}`, remedy);
}

/** The edit, made to fail if the gate is against what it turns out to change. */
export function guardChange<Result extends Outcome>(call: AgentCall, edit: Edit<Result>): Edit<Result> {
  return async (draft) => {
    const outcome = await edit(draft);
    const block = blockOfDraft(call, draft);
    if (block) throw refusalOf(block);
    return outcome;
  };
}

function blockOfDraft({ gate, session, name, access }: AgentCall, draft: DraftWorkspace): Block | undefined {
  const { edits, newFolders, oldFolders } = draft.files.toChange();
  const paths = [...edits.map(({ path }) => path), ...newFolders, ...oldFolders];
  if (paths.length === 0) return undefined;
  const isDeclared = access !== 'free' && access !== 'read' && access !== 'export';
  const kind = isDeclared ? access : accessTo(draft, paths);
  const overstep = edits
    .filter(({ path }) => isTaskFile(draft, path))
    .map(({ path, before, after }) => {
      const [old, now] = [before, after].map((bytes) => (bytes ? draft.files.decode(bytes, path).text : undefined));
      return findOverstep({ before: old, after: now });
    })
    .find(Boolean);
  const event = { kind, overstep, at: session.now };
  return logged(
    gate,
    session,
    { tool: name, logsOnlyBlocks: true },
    (policy) => decide(policy, session.read(), event).block,
  );
}

/** For a call that does not say what it changes, such as an undo, the files tell. */
function accessTo({ mainRoot, memoryFolder, folders }: DraftWorkspace, paths: readonly string[]): Access {
  const touches = (folder?: string): boolean => folder !== undefined && paths.some((path) => isInside(folder, path));
  if (touches(join(mainRoot, '.claude', 'knowledge'))) return 'record';
  return touches(memoryFolder) || touches(folders?.context) ? 'memory' : 'workspace';
}
