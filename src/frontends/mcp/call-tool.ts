import type { CallToolResult } from '@modelcontextprotocol/server';
import { commitEdit, planEdit } from '../../core/history/commit.ts';
import { type Project, requireInProject, sessionProject } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { takeFolderOfCall } from '../../features/sessions/agent-folder.ts';
import { claudeConfigFolder } from '../../platform/claude/locations.ts';
import { runningSessions } from '../../platform/claude/running-sessions.ts';
import { toWsError } from '../../platform/errors.ts';
import { isPresent } from '../../platform/files/paths.ts';
import { asString, type JsonObject } from '../../platform/json.ts';
import { blockText } from '../../protocols/gate/decide.ts';
import { guardAccess } from '../../protocols/gate/guard.ts';
import { guardChange } from '../../protocols/gate/guard-change.ts';
import { readGate } from '../../protocols/gate/policy.ts';
import { GateSession } from '../../protocols/gate/session-state.ts';
import { redeemToken } from '../../protocols/gate/tokens.ts';
import { type PlaceFlags, workspaceAt } from '../place-flags.ts';
import { bounded } from './bounded.ts';
import type { Tool, ToolContext } from './tool.ts';

function resultOf(value: object, isError = false): CallToolResult {
  const structuredContent = bounded(value);
  return { content: [{ type: 'text', text: JSON.stringify(structuredContent) }], structuredContent, isError };
}

/** `launched` is the project that the server started in. */
export type Caller = { readonly launched: Project; readonly flags: PlaceFlags; readonly toolUseId?: string };

/** The workspace that the agent is in now. The server outlives /clear, a `cd` and even its own worktree. */
function workspaceOfCaller({ launched, flags, toolUseId }: Caller): Workspace {
  const { host, launchFolder, mainRoot, gitTimeoutMs } = launched;
  const client = runningSessions(claudeConfigFolder(host)).find(({ pid }) => pid === process.ppid);
  const start = isPresent(launchFolder) ? launchFolder : mainRoot;
  const current = (toolUseId && takeFolderOfCall(host, toolUseId)) || client?.cwd;
  const cwd = flags.cwd ? start : sessionProject(host, start, current, gitTimeoutMs).launchFolder;
  const env = { ...host.env, CLAUDE_CODE_SESSION_ID: client?.sessionId ?? host.env.CLAUDE_CODE_SESSION_ID };
  return workspaceAt({ ...host, isAgent: true, env }, { ...flags, cwd });
}

/** Each call opens the workspace anew, and so sees all that was edited since the last. */
export async function callTool(caller: Caller, tool: Tool, args: JsonObject): Promise<CallToolResult> {
  try {
    const workspace = workspaceOfCaller(caller);
    const sessionId = workspace.host.env.CLAUDE_CODE_SESSION_ID;
    requireInProject(workspace, asString(args.project_path) ?? '.');
    const [gate, session] = [readGate(workspace), new GateSession(workspace, sessionId ?? `server-${process.pid}`)];
    const block = gate && guardAccess(gate, session, tool.name, tool.access);
    if (block) return resultOf({ status: 'blocked', ...block, error: blockText(block) }, true);
    if (gate && typeof args.preflight_token === 'string') redeemToken(session, 'preflight', args.preflight_token);

    const context: ToolContext = {
      workspace,
      session,
      recordEvent: (event) => gate && session.record(event),
      apply: async (edit, dryRun) => {
        if (dryRun) return (await planEdit(workspace, edit)).outcome;
        const guarded = gate ? guardChange({ gate, session, name: tool.name, access: tool.access }, edit) : edit;
        return (await commitEdit(workspace, guarded)).outcome;
      },
    };
    const result = await tool.run(args as never, context);
    workspace.cache.save();
    const problems = workspace.problems.all().slice(0, 5);
    return resultOf(problems.length > 0 ? { problems, ...result } : result);
  } catch (error) {
    const { code, message, hint } = toWsError(error);
    return resultOf({ error: message, code, hint: hint && inToolWords(hint) }, true);
  }
}

const TOOL_WORDS: ReadonlyArray<readonly [RegExp, string]> = [
  [/"?claude-ws session (list|show)"?/, 'session_show'],
  [/"claude-ws init"/, 'memory_add'],
  [/"?claude-ws (plan|checkpoint|memory|session) (new|complete|clear|resume|show|compress|save)( [A-Z]+)?"?/, '$1_$2'],
  [/"claude-ws code find"/, 'find_code'],
  [/--force\b/, 'force: true'],
  [/--no-plan\b/, 'plan: ""'],
  [/--(plan|task|step)( [A-Z]+)?/, '"$1"'],
];

/** A hint names commands and flags. This puts the names of tools and parameters in their place. */
function inToolWords(hint: string): string {
  return TOOL_WORDS.reduce((text, [command, name]) => text.replace(command, name), hint);
}
