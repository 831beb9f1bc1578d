import type { CallToolResult } from '@modelcontextprotocol/server';
import { commitEdit, planEdit } from '../../core/history/commit.ts';
import { requireInProject } from '../../core/workspace/project.ts';
import { claudeConfigFolder } from '../../platform/claude/locations.ts';
import { runningSessions } from '../../platform/claude/running-sessions.ts';
import { toWsError } from '../../platform/errors.ts';
import type { Host } from '../../platform/host.ts';
import { asString, type JsonObject } from '../../platform/json.ts';
import { blockText } from '../../protocols/gate/decide.ts';
import { guardAccess } from '../../protocols/gate/guard.ts';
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

/** The server outlives /clear, so the id in its environment goes stale. The client's own file has the current one. */
function currentSessionId(host: Host): string | undefined {
  const client = runningSessions(claudeConfigFolder(host)).find(({ pid }) => pid === process.ppid);
  return client?.sessionId ?? host.env.CLAUDE_CODE_SESSION_ID;
}

/** Each call opens the workspace anew, and so sees all that was edited since the last. */
export async function callTool(host: Host, flags: PlaceFlags, tool: Tool, args: JsonObject): Promise<CallToolResult> {
  try {
    const sessionId = currentSessionId(host);
    const workspace = workspaceAt(
      { ...host, isAgent: true, env: { ...host.env, CLAUDE_CODE_SESSION_ID: sessionId } },
      flags,
    );
    requireInProject(workspace, asString(args.project_path) ?? '.');
    const [gate, session] = [readGate(workspace), new GateSession(workspace, sessionId ?? `server-${process.pid}`)];
    const block = gate && guardAccess(gate, session, tool.name, tool.access);
    if (block) return resultOf({ status: 'blocked', ...block, error: blockText(block) }, true);
    if (gate && typeof args.preflight_token === 'string') redeemToken(session, 'preflight', args.preflight_token);

    const context: ToolContext = {
      workspace,
      session,
      recordEvent: (event) => gate && session.record(event),
      apply: async (edit, dryRun) => (await (dryRun ? planEdit(workspace, edit) : commitEdit(workspace, edit))).outcome,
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
