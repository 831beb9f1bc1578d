import { projectTranscripts } from '../../core/workspace/project-transcripts.ts';
import { isCompressionDue, readMemory } from '../../features/memory/read-memory.ts';
import { readLivePlans } from '../../features/plans/live-plans.ts';
import { pruneFoldersOfCalls } from '../../features/sessions/agent-folder.ts';
import { keepHandoff, pruneHandoffs } from '../../features/sessions/keep-handoff.ts';
import { handoffFiles } from '../../features/sessions/last-session.ts';
import { noteCleared } from '../../features/sessions/opening-handoff.ts';
import { readStoredHandoff } from '../../features/sessions/session-handoff.ts';
import { isFirstTime, pruneSessionState } from '../../features/sessions/session-marks.ts';
import { storedPath } from '../../features/sessions/stored-handoffs.ts';
import { compactionAdvice } from '../../features/status/briefing.ts';
import { transcriptAt } from '../../platform/claude/transcripts/transcript-files.ts';
import { asString } from '../../platform/json.ts';
import { plural, thousands } from '../../platform/text/phrases.ts';
import { closeGateTurn } from './gate-hooks.ts';
import { type Hook, type HookCall, sessionIdOf } from './hook.ts';
import { keepOpeningPlan } from './plan-mode-hooks.ts';
import { watchMemory } from './watch-memory.ts';

/** Returns the session's id. A session with no prompt has no transcript. */
async function saveHandoff({ workspace, payload }: HookCall): Promise<string | undefined> {
  const { transcriptPath, sessionId, fields } = payload;
  const file =
    (transcriptPath && transcriptAt(transcriptPath)) ||
    projectTranscripts(workspace, (found) => found.sessionId === sessionId).next().value;
  const id = sessionId ?? file?.sessionId;
  await keepOpeningPlan(workspace, id, file?.path);
  if (file) await keepHandoff(workspace, { ...file, sessionId: id }, asString(fields.last_assistant_message));
  return id;
}

export const stop: Hook = async (call) => {
  const gateLines = closeGateTurn(call);
  await watchMemory(call.workspace);
  await saveHandoff(call);
  const lines = [...memoryNotice(call), ...gateLines];
  call.workspace.cache.save();
  return lines.length > 0 ? { systemMessage: lines.join('\n') } : undefined;
};

function memoryNotice({ workspace, payload }: HookCall): string[] {
  const memory = readMemory(workspace)?.value;
  if (!memory || !isCompressionDue(memory, workspace.settings)) return [];
  if (!isFirstTime(workspace.host, sessionIdOf(workspace, payload), `over:${workspace.memoryPath}`)) return [];
  const { lines, size, linesNotLoaded } = memory;
  const loss =
    linesNotLoaded > 0
      ? `Claude will not load the last ${plural(linesNotLoaded, 'line')}`
      : 'It is close to what Claude loads';
  return [
    `MEMORY.md has ${plural(lines, 'line')} and ${thousands(size)} characters. ${loss}. Run: claude-ws memory compress`,
  ];
}

export const preCompact: Hook = async (call) => {
  const { workspace } = call;
  // Ignore a failure to save: the next turn saves again, and the summariser needs the advice now.
  const sessionId = await saveHandoff(call).catch(() => undefined);
  const path = sessionId && storedPath(workspace, sessionId, 'json');
  const handoff = path ? readStoredHandoff(workspace, path, handoffFiles(workspace)) : undefined;
  const advice = compactionAdvice({ workspace, plans: await readLivePlans(workspace) }, handoff);
  workspace.cache.save();
  return advice;
};

export const sessionEnd: Hook = async (call) => {
  const { sessionId, fields } = call.payload;
  if (sessionId && fields.reason === 'clear') noteCleared(call.workspace, sessionId);
  await saveHandoff(call);
  // Stop does not fire after Esc.
  await watchMemory(call.workspace);
  pruneHandoffs(call.workspace);
  pruneSessionState(call.workspace.host);
  pruneFoldersOfCalls(call.workspace.host);
  return undefined;
};
