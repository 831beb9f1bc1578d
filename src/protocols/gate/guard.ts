import { resolve } from 'node:path';
import { cachePathOf, type Project, pathInProject } from '../../core/workspace/project.ts';
import { planParser } from '../../features/plans/parse-plan.ts';
import { EDITING_TOOLS, editedPath } from '../../platform/claude/tools.ts';
import { describeError } from '../../platform/errors.ts';
import { Boundary } from '../../platform/files/boundary.ts';
import { Cache } from '../../platform/files/cache.ts';
import { Disk } from '../../platform/files/disk.ts';
import { isInside, isPresent, resolveLinks } from '../../platform/files/paths.ts';
import { userFolder } from '../../platform/host.ts';
import { asString, type JsonObject } from '../../platform/json.ts';
import { changesOnlyBoxes, findOverstep } from '../tasks/task-changes.ts';
import { tasksPath } from '../tasks/tiny-tasks.ts';
import { audit } from './audit-log.ts';
import {
  type Access,
  type Block,
  decide,
  type EditEvent,
  FRESH_MS,
  type GateEvent,
  type SessionState,
} from './decide.ts';
import { foreseeEdit } from './foresee-edit.ts';
import type { Policy } from './parse-policy.ts';
import { type Gate, policyPaths } from './policy.ts';
import type { GateSession } from './session-state.ts';

export type ToolCall = { readonly tool: string; readonly input: JsonObject; readonly cwd?: string };

type JudgedEdit = EditEvent & Pick<GateEvent, 'overstep'>;

type LogEntry = {
  readonly tool: string;
  readonly detail?: string;
  readonly isReading?: boolean;
  readonly logsOnlyBlocks?: boolean;
};

const OFF = '"claude-ws gate off"';
const CHANGES_THE_GATE =
  /claude-ws\S* gate (off|init|reset)\b|(>|\b(rm|mv|tee|truncate|sed +-i)\b[^|;&]*) *\S*(\.protocol-enforcer|\.claude\/gate)\.json/;

/** For a tool of Claude Code's own. An edit that is allowed uses up its token or its recall. */
export function guardTool(gate: Gate, session: GateSession, call: ToolCall): Block | undefined {
  const { tool, input } = call;
  const isTampering = tool === 'Bash' && CHANGES_THE_GATE.test(asString(input.command) ?? '');
  if (!isTampering && !EDITING_TOOLS.includes(tool)) return undefined;
  return logged(gate, session, { tool, detail: editedPath(input) }, (policy) => {
    const edit: JudgedEdit = isTampering
      ? { kind: 'edit', tool, file: '', target: 'policy' }
      : editEvent(session.project, call);
    const event = { ...edit, at: session.now };
    const wantsTasks = policy.checks.includes('tasks') || policy.checks.includes('mode');
    const state = {
      ...session.read(),
      hasGrant: session.grantsFor(tool).length > 0,
      tasks: wantsTasks ? taskState(session.project, edit) : undefined,
    };
    const { block, needsToken } = decide(policy, state, event);
    // Another hook may have taken the token since we looked.
    if (needsToken && !session.useGrant(tool)) return decide(policy, { ...state, hasGrant: false }, event).block;
    const isCovered = event.at - (state.recalledFiles?.get(edit.file) ?? 0) <= FRESH_MS;
    if (!block && edit.target === 'other' && state.freshRecallAt && !isCovered)
      session.record({ did: 'covered', file: edit.file });
    return block;
  });
}

/** Checks an MCP tool or a command of ours. Those that only read still work when the policy cannot be read. */
export function guardAccess(gate: Gate, session: GateSession, tool: string, kind: Access): Block | undefined {
  if (kind === 'free') return undefined;
  const check = (policy: Policy): Block | undefined => decide(policy, session.read(), { kind, at: session.now }).block;
  return logged(gate, session, { tool, isReading: kind === 'read' }, check);
}

/** Runs a check and logs its result. A policy or state that cannot be read is a block. */
export function logged(
  gate: Gate,
  session: GateSession,
  { tool, detail, isReading, logsOnlyBlocks }: LogEntry,
  check: (policy: Policy) => Block | undefined,
): Block | undefined {
  let block: Block | undefined;
  try {
    block = gate.policy
      ? check(gate.policy)
      : {
          code: 'POLICY_UNREADABLE',
          reason: `${gate.fault?.replace(/\.$/, '')}.`,
          remedy: `The user must correct that file, or run ${OFF} in a terminal.`,
        };
  } catch (error) {
    const remedy = `The user must run "claude-ws gate reset", or ${OFF}, in a terminal.`;
    block = { code: 'STATE_UNREADABLE', reason: `${describeError(error)}.`, remedy };
  }
  if (isReading && (!block || block.code.endsWith('UNREADABLE'))) return undefined;
  if (logsOnlyBlocks && !block) return undefined;
  audit(session.project, {
    event: block ? 'blocked' : 'allowed',
    session: session.id,
    tool,
    code: block?.code,
    detail,
  });
  return block;
}

function isProtected(project: Project, path: string): boolean {
  const { own, enforcer } = policyPaths(project);
  const guarded = [...own, ...enforcer, userFolder(project.host, 'state'), userFolder(project.host, 'config')];
  // On macOS and Windows, another letter case is the same file.
  const real = resolveLinks(path).toLowerCase();
  return guarded.some((place) => isInside((isPresent(place) ? resolveLinks(place) : place).toLowerCase(), real));
}

export function isTaskFile({ root, mainRoot }: Project, path: string): boolean {
  const real = (place: string): string => resolveLinks(place).toLowerCase();
  return [...new Set([root, mainRoot])].some((folder) => real(tasksPath(folder)) === real(path));
}

function editEvent(project: Project, { tool, input, cwd = project.root }: ToolCall): JudgedEdit {
  const path = resolve(cwd, editedPath(input) ?? '');
  const edit = { kind: 'edit', tool, file: pathInProject(project, path) ?? path } as const;
  if (isProtected(project, path)) return { ...edit, target: 'policy' };
  if (!isTaskFile(project, path)) return { ...edit, target: 'other' };
  const change = foreseeEdit(new Disk().read(path)?.text, input);
  return { ...edit, target: changesOnlyBoxes(change) ? 'tick' : 'tasks', overstep: findOverstep(change) };
}

function taskState(project: Project, { target }: EditEvent): SessionState['tasks'] {
  const { root } = project;
  const cache = new Cache(cachePathOf(project, 'tasks.json'), BUILD_ID);
  const disk = new Disk({ cache, boundary: new Boundary([root]) });
  // The counts are enough, and spare the hook before an edit the code that reads a whole plan.
  const counts = target === 'policy' ? undefined : disk.parse(planParser, tasksPath(root))?.value.counts;
  cache.save();
  if (!counts) return 'absent';
  return counts.boxes === 0 ? 'inert' : counts.boxesDone < counts.boxes ? 'open' : 'done';
}
