import { editedPath } from '../../platform/claude/tools.ts';
import { asObject, asString } from '../../platform/json.ts';
import { plural } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { audit, describeCounts, readAudit, summarizeAudit } from '../../protocols/gate/audit-log.ts';
import { describeRequirements, describeTokenCalls } from '../../protocols/gate/compliance.ts';
import { readGate } from '../../protocols/gate/policy.ts';
import { asksForChange, findSkipRequest } from '../../protocols/gate/read-prompt.ts';
import { GateSession } from '../../protocols/gate/session-state.ts';
import { type Hook, type HookCall, type HookReply, MAX_INJECTED_LENGTH, sessionIdOf } from './hook.ts';

const HOW_TO_TURN_OFF =
  'A prompt cannot lift the gate. The user can turn it off by running "claude-ws gate off" in a terminal.';

function replyWithContext(hookEventName: string, lines: readonly string[], systemMessage?: string): HookReply {
  const additionalContext = lines.map(oneLine).join('\n').slice(0, MAX_INJECTED_LENGTH);
  return lines.length > 0 ? { systemMessage, hookSpecificOutput: { hookEventName, additionalContext } } : undefined;
}

export const userPromptSubmit: Hook = async ({ workspace, payload }) => {
  const gate = readGate(workspace);
  if (!gate) return undefined;
  const [prompt, protocol] = [asString(payload.fields.prompt) ?? '', gate.policy?.protocol];
  const request = findSkipRequest(prompt);
  if (request)
    audit(workspace, { event: 'skip-request', session: sessionIdOf(workspace, payload), detail: maskSecrets(request) });
  const answer = request && HOW_TO_TURN_OFF;
  const lines = [
    ...(asksForChange(prompt) ? describeTokenCalls(protocol) : []),
    ...describeRequirements(protocol, 'user_prompt_submit'),
    ...(answer ? [answer] : []),
  ];
  return replyWithContext('UserPromptSubmit', lines, answer);
};

export const postToolUse: Hook = async ({ workspace, payload }) => {
  const gate = readGate(workspace);
  if (!gate) return undefined;
  const [tool, input] = [asString(payload.fields.tool_name), asObject(payload.fields.tool_input)];
  const detail = editedPath(input) ?? maskSecrets(asString(input.command)?.slice(0, 1000) ?? '');
  audit(workspace, { event: 'tool', session: sessionIdOf(workspace, payload), tool, detail: detail || undefined });
  return replyWithContext('PostToolUse', describeRequirements(gate.policy?.protocol, 'post_tool_use', tool));
};

/** These lines are shown to the user only, because adding context at Stop would start another model turn. */
export function closeGateTurn({ workspace, payload }: HookCall): string[] {
  const gate = readGate(workspace);
  if (!gate) return [];
  const session = new GateSession(workspace, sessionIdOf(workspace, payload));
  const dropped = session.dropTokens();
  const summary = `Gate, this session: ${describeCounts(summarizeAudit(readAudit(workspace, session.id)))}.`;
  return [
    summary + (dropped > 0 ? ` Dropped ${plural(dropped, 'unused token')}.` : ''),
    ...describeRequirements(gate.policy?.protocol, 'stop').map(oneLine),
  ];
}
