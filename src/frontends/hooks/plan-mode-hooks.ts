import type { Workspace } from '../../core/workspace/workspace.ts';
import { isFirstTime } from '../../features/sessions/session-marks.ts';
import { openingPlan } from '../../platform/claude/transcripts/opening-plan.ts';
import { describeError } from '../../platform/errors.ts';
import { isPresent } from '../../platform/files/paths.ts';
import { asObject, asString } from '../../platform/json.ts';
import type { Hook } from './hook.ts';

/** Claude Code calls this only when the user has approved the plan. */
export const planApproved: Hook = async ({ workspace, payload: { fields } }) => {
  const [response, input] = [asObject(fields.tool_response), asObject(fields.tool_input)];
  const path = asString(response.filePath) ?? asString(input.planFilePath);
  const text = asString(response.plan) ?? asString(input.plan) ?? '';
  if (fields.tool_name === 'ExitPlanMode')
    await (await import('./deferred.ts')).keepApprovedPlan(workspace, { text, path });
  return undefined;
};

/** For a plan that was approved with "clear context". Each session's transcript is looked at once. */
export async function keepOpeningPlan(workspace: Workspace, sessionId?: string, transcript?: string): Promise<void> {
  try {
    if (!sessionId || !transcript || !isPresent(transcript) || !isFirstTime(workspace.host, sessionId, 'opening plan'))
      return;
    const plan = openingPlan(transcript);
    if (plan) await (await import('./deferred.ts')).keepApprovedPlan(workspace, plan);
  } catch (error) {
    workspace.problems.add(`The approved plan was not kept. ${describeError(error)}`);
  }
}
