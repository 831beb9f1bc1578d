// The installed hook does not see shell commands, so the agent's commands ask the gate themselves.

import { findProject } from '../../core/workspace/project.ts';
import type { Edit, Outcome } from '../../core/workspace/workspace.ts';
import { isRunByAgent, refuseAgent } from '../../platform/claude/agent.ts';
import { claudeConfigFolder } from '../../platform/claude/locations.ts';
import { runningSessions } from '../../platform/claude/running-sessions.ts';
import { isPresent } from '../../platform/files/paths.ts';
import type { Host } from '../../platform/host.ts';
import type { Access } from '../../protocols/gate/decide.ts';
import { guardAccess } from '../../protocols/gate/guard.ts';
import { type AgentCall, guardChange, refusalOf } from '../../protocols/gate/guard-change.ts';
import { isGateOn, readGate } from '../../protocols/gate/policy.ts';
import { GateSession } from '../../protocols/gate/session-state.ts';
import type { Arguments } from './command.ts';
import type { CommonFlags } from './invocation.ts';

/** `name` is the command's words, such as `memory add`. */
export type CommandLine = {
  readonly name: string;
  readonly args: Arguments;
  readonly flags: CommonFlags & { readonly format?: string; readonly client?: string };
};

/**
 * What a command needs before it starts, by its name or else its group's. It is that of the matching MCP tool.
 * A command that is not here may start, and is judged by the files that it would change.
 */
const BEFORE_START: Readonly<Record<string, Access | ((line: CommandLine) => Access)>> = {
  knowledge: 'record',
  'knowledge recall': 'read',
  'knowledge recent': 'read',
  'knowledge show': 'read',
  'knowledge trace': 'read',
  'knowledge graph': 'read',
  'knowledge outcome': 'amend',
  'knowledge link': 'amend',
  'knowledge unlink': 'amend',
  'knowledge audit': 'free',
  'knowledge rule': ({ args: [action = 'list'] }) => (/^(list|check)$/i.test(action) ? 'read' : 'record'),
  'knowledge log': ({ args: [title] }) => (title ? 'record' : 'read'),
  'knowledge prune': ({ flags }) => (flags.yes ? 'record' : 'export'),
  'knowledge export': ({ flags }) => (flags.format === 'goodvibes' ? 'record' : 'export'),
  code: 'read',
  // These act before they reach the write path: they run a command or an editor, or send to a remote.
  verify: 'record',
  'memory edit': 'memory',
  'memory sync': 'memory',
};

/** What a group's changes need, where the files would mislead. Saving one's place never waits for a recall. */
const TO_CHANGE: Readonly<Record<string, Access>> = {
  memory: 'memory',
  checkpoint: 'workspace',
  session: 'workspace',
  plan: 'workspace',
  research: 'workspace',
};

/** A dry run changes nothing, so it needs no recall and no mode. */
const IN_DRY_RUN: Partial<Record<Access, Access>> = { record: 'export', amend: 'read', memory: 'free' };

const groupOf = ({ name }: CommandLine): string => name.split(' ')[0] ?? '';

function accessOf(line: CommandLine): Access {
  const entry = BEFORE_START[line.name] ?? BEFORE_START[groupOf(line)] ?? 'free';
  const access = typeof entry === 'function' ? entry(line) : entry;
  return (line.flags.dryRun && IN_DRY_RUN[access]) || access;
}

function agentCall(host: Host, line: CommandLine, access: Access): AgentCall | undefined {
  if (!isRunByAgent(host)) return undefined;
  const project = findProject(host, line.flags.cwd);
  const gate = readGate(project);
  const session = new GateSession(project, host.env.CLAUDE_CODE_SESSION_ID || 'unknown');
  return gate && { gate, session, name: `claude-ws ${line.name}`, access };
}

/** Throws if the agent may not start this command. A person may start any. */
export function admitCommand(host: Host, line: CommandLine): void {
  const { name, flags } = line;
  const liftsGate = !flags.dryRun && (name === 'gate reset' || (name === 'uninstall' && !flags.client));
  if (liftsGate && isRunByAgent(host) && isSessionGated(host, flags.cwd))
    refuseAgent(host, `run "claude-ws ${name}" while the gate is on`);
  const access = accessOf(line);
  const call = access === 'free' ? undefined : agentCall(host, line, access);
  const block = call && guardAccess(call.gate, call.session, call.name, access);
  if (block) throw refusalOf(block);
}

/** The user's hooks serve every project, so the folder in which the command runs is not the only one that counts. */
function isSessionGated(host: Host, cwd: string | undefined): boolean {
  const { CLAUDE_CODE_SESSION_ID: id, CLAUDE_PROJECT_DIR: launched } = host.env;
  const client = runningSessions(claudeConfigFolder(host)).find(({ sessionId }) => sessionId === id);
  const others = [host.cwd, launched, client?.cwd].filter((folder) => folder && isPresent(folder));
  return [cwd, ...others].some((folder) => isGateOn(findProject(host, folder)));
}

/** Every change that a command makes passes through here. */
export function guardCommandEdit<Result extends Outcome>(
  host: Host,
  line: CommandLine,
  edit: Edit<Result>,
): Edit<Result> {
  const call = agentCall(host, line, TO_CHANGE[groupOf(line)] ?? accessOf(line));
  return call ? guardChange(call, edit) : edit;
}
