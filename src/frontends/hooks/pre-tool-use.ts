// It runs before every edit, so it is a bundle of its own and opens no workspace.

import { join, resolve } from 'node:path';
import { cachePathOf, type Project, pathInProject } from '../../core/workspace/project.ts';
import { proposalName, proposalsFolder } from '../../features/plans/plan-mode-places.ts';
import { noteFolderOfCall } from '../../features/sessions/agent-folder.ts';
import { isFirstTime } from '../../features/sessions/session-marks.ts';
import type { Payload } from '../../platform/claude/hook-payload.ts';
import { EDITING_TOOLS, editedPath } from '../../platform/claude/tools.ts';
import { Problems } from '../../platform/files/files.ts';
import { isInside, resolveLinks } from '../../platform/files/paths.ts';
import { claim, readPrivateText, writePrivate } from '../../platform/files/private-files.ts';
import { currentHost } from '../../platform/host.ts';
import { asObject, asString } from '../../platform/json.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { blockText } from '../../protocols/gate/decide.ts';
import { guardTool, type ToolCall } from '../../protocols/gate/guard.ts';
import { readGate } from '../../protocols/gate/policy.ts';
import { GateSession } from '../../protocols/gate/session-state.ts';
import { lookUpCautions, MAX_CAUTIONS } from '../../protocols/knowledge/file-cautions.ts';
import { knowledgeSignature } from '../../protocols/knowledge/places.ts';
import { type HookReply, MAX_INJECTED_LENGTH, sessionIdOf } from './hook.ts';
import { inHookShell } from './hook-shell.ts';

export function runPreToolUse(packageRoot: string): Promise<void> {
  return inHookShell(currentHost(packageRoot), 'pre-tool-use', undefined, preToolUse);
}

/** It never answers `allow`, which would skip the user's own permission prompt. */
export async function preToolUse(project: Project, payload: Payload): Promise<HookReply> {
  const { fields, cwd } = payload;
  const call = { tool: asString(fields.tool_name) ?? '', input: asObject(fields.tool_input), cwd };
  const toolUseId = asString(fields.tool_use_id);
  if (/^mcp__.*claude-ws__/.test(call.tool))
    return void (toolUseId && cwd && noteFolderOfCall(project.host, toolUseId, cwd));
  if (call.tool === 'ExitPlanMode') return void markAsProposed(project, asString(call.input.planFilePath));
  const sessionId = sessionIdOf(project, payload);
  const gate = readGate(project);
  const block = gate && guardTool(gate, new GateSession(project, sessionId), call);
  const hookEventName = 'PreToolUse';
  if (block) {
    const permissionDecisionReason = oneLine(blockText(block)).slice(0, MAX_INJECTED_LENGTH);
    return { hookSpecificOutput: { hookEventName, permissionDecision: 'deny', permissionDecisionReason } };
  }
  // A subagent has not seen what the main agent was told, so it is warned separately.
  const additionalContext = await cautionsFor(project, call, sessionId, asString(fields.agent_id) ?? '');
  return additionalContext ? { hookSpecificOutput: { hookEventName, additionalContext } } : undefined;
}

function markAsProposed(project: Project, given: string | undefined): void {
  const path = given && resolveLinks(given);
  if (path && isInside(project.root, path)) claim(join(proposalsFolder(project), proposalName(path)));
}

async function cautionsFor(
  project: Project,
  { tool, input, cwd }: ToolCall,
  sessionId: string,
  agentId: string,
): Promise<string | undefined> {
  const { host, root } = project;
  const given = EDITING_TOOLS.includes(tool) && editedPath(input);
  const sources = given && knowledgeSignature(project);
  const file = sources && pathInProject(project, resolve(cwd ?? root, given));
  if (!file) return undefined;
  const [path, signature] = [cachePathOf(project, 'cautions'), `${BUILD_ID} ${sources}`];
  const quiet = new Problems();
  let cautions = lookUpCautions(
    quiet.attempt(() => readPrivateText(path)),
    signature,
    file,
  );
  if (!cautions) {
    const index = (await import('./deferred.ts')).buildCautionIndex(project, signature);
    quiet.attempt(() => writePrivate(path, index));
    cautions = lookUpCautions(index, signature, file);
  }
  if (!cautions?.length || !isFirstTime(host, sessionId, `${agentId} ${root} ${file}`)) return undefined;
  return [`On record for ${oneLine(file)}:`, ...cautions.slice(0, MAX_CAUTIONS)].join('\n');
}
