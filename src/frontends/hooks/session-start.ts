import { builtInTemplate } from '../../core/workspace/templates.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { surveyWorkspace } from '../../features/housekeeping/find-findings.ts';
import { planAt } from '../../features/plans/find-plan.ts';
import { isOver } from '../../features/plans/read-plans.ts';
import { noteMainCheckout } from '../../features/sessions/agent-folder.ts';
import { openingHandoff } from '../../features/sessions/opening-handoff.ts';
import { retentionNotice } from '../../features/sessions/retention-notice.ts';
import { installedHooks } from '../../features/setup/hook-commands.ts';
import { briefingLines } from '../../features/status/briefing.ts';
import { readStatus } from '../../features/status/read-status.ts';
import { statusBlock, statusLines } from '../../features/status/status-block.ts';
import { describeError } from '../../platform/errors.ts';
import { unwritableState } from '../../platform/files/state-folder.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { storeSignature } from '../../protocols/knowledge/places.ts';
import { cautionsForPlan } from '../../protocols/knowledge/plan-cautions.ts';
import { type Hook, MAX_INJECTED_LENGTH } from './hook.ts';
import { keepOpeningPlan } from './plan-mode-hooks.ts';
import { watchMemory } from './watch-memory.ts';

const USER_LIST_LIMIT = 5;
const OPENING = 'Start your first reply with this status block';

export const sessionStart: Hook = async ({ workspace, payload: { sessionId, fields }, flags, git }) => {
  const { host, claude } = workspace;
  const isCompacted = fields.source === 'compact';
  const isAuto = !isCompacted && (flags.auto || installedHooks(claude.settings).some((hook) => hook.isAuto));
  const isHeadless = host.env.CLAUDE_CODE_ENTRYPOINT?.startsWith('sdk') === true;
  // A loss is told once, so it waits for a start that a person sees.
  const losses = await watchMemory(workspace, !isHeadless);
  const tidied = isAuto ? await (await import('./deferred.ts')).tidyUp(workspace) : [];
  const offer = isAuto && !isHeadless ? (await import('./deferred.ts')).offerSuggestions(workspace) : [];

  const whole = surveyWorkspace(workspace, tidied.length > 0 ? undefined : git);
  // A model that has just lost its context would take a finished plan for its task.
  const survey = isCompacted ? { ...whole, plans: whole.plans.filter((plan) => !isOver(plan)) } : whole;
  const { handoff, aside } = openingHandoff(workspace, sessionId, fields.source);
  // That session was killed before a hook could keep the plan that it opened with.
  if (handoff?.source === 'transcript') await keepOpeningPlan(workspace, handoff.sessionId, handoff.path);
  if (sessionId && workspace.root !== workspace.mainRoot)
    workspace.problems.attempt(() => noteMainCheckout(host, sessionId, workspace.mainRoot));
  const retention = isHeadless ? [] : retentionNotice(workspace);
  const unwritable = unwritableState(host, workspace.stateFolder);
  const status = await readStatus(survey, handoff ?? null);
  const cautions = planCautions(workspace, status.currentPlan?.path);
  workspace.cache.save();

  const display = { home: host.home, now: workspace.now };
  const extraLines = [
    ...tidied,
    ...(status.gate?.enforces.map((line) => `Gate: ${line}`) ?? []),
    ...cautions,
    ...offer,
    ...briefingLines(survey, handoff, status.git?.branch, aside),
  ];
  // Claude Code does not load a plugin's rules.
  const rules = host.env.CLAUDE_PLUGIN_ROOT ? `${builtInTemplate(workspace, 'rules.md')}\n` : '';
  // The opening is for a person who is starting work. It is not in the rules, since those reach subagents and scripts too.
  const asksQuestion = !isHeadless && !['resume', 'fork', 'compact'].includes(String(fields.source));
  const opening = asksQuestion ? `${OPENING}${status.state === 'fresh' ? '' : ', and ask its question'}.\n\n` : '';
  const maxLength = MAX_INJECTED_LENGTH - rules.length - opening.length;
  return {
    systemMessage: [
      statusLines(status, display, USER_LIST_LIMIT),
      ...losses,
      ...retention,
      ...(unwritable ? [oneLine(describeError(unwritable))] : []),
      ...tidied,
      ...(status.gate ? [oneLine(`The gate is ${status.gate.summary}`)] : []),
    ].join('\n'),
    hookSpecificOutput: {
      hookEventName: 'SessionStart',
      additionalContext: rules + opening + statusBlock(status, { ...display, asksQuestion, extraLines, maxLength }),
    },
  };
};

function planCautions(workspace: Workspace, path: string | undefined): string[] {
  const { cache, problems } = workspace;
  const sources = path && storeSignature(workspace);
  const plan = path && sources ? problems.attempt(() => planAt(workspace, path)) : undefined;
  if (!plan) return [];
  const signature = `${sources} ${plan.path} ${plan.modifiedAt}`;
  return (
    problems.attempt(() => cache.remember('plan-cautions', signature, () => cautionsForPlan(workspace, plan))) ?? []
  );
}
