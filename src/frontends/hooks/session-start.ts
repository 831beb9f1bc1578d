import { builtInTemplate } from '../../core/workspace/templates.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { surveyWorkspace } from '../../features/housekeeping/find-findings.ts';
import { planAt } from '../../features/plans/find-plan.ts';
import { isOver } from '../../features/plans/read-plans.ts';
import { findLastHandoff } from '../../features/sessions/last-session.ts';
import { currentSession } from '../../features/sessions/list-sessions.ts';
import { installedHooks } from '../../features/setup/hook-commands.ts';
import { briefingLines } from '../../features/status/briefing.ts';
import { readStatus } from '../../features/status/read-status.ts';
import { statusBlock, statusLines } from '../../features/status/status-block.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { storeSignature } from '../../protocols/knowledge/places.ts';
import { cautionsForPlan } from '../../protocols/knowledge/plan-cautions.ts';
import { type Hook, MAX_INJECTED_LENGTH } from './hook.ts';
import { watchMemory } from './watch-memory.ts';

const USER_LIST_LIMIT = 5;

export const sessionStart: Hook = async ({ workspace, payload: { sessionId, fields }, flags, git }) => {
  const { host, claude } = workspace;
  const isCompacted = fields.source === 'compact';
  const isAuto = !isCompacted && (flags.auto || installedHooks(claude.settings).some((hook) => hook.isAuto));
  const isHeadless = host.env.CLAUDE_CODE_ENTRYPOINT?.startsWith('sdk') === true;
  // A loss is told once, so it waits for a start that a person sees.
  const losses = await watchMemory(workspace, !isHeadless);
  const tidied = isAuto ? await (await import('./deferred.ts')).tidyUp(workspace) : [];

  const whole = surveyWorkspace(workspace, tidied.length > 0 ? undefined : git);
  // A model that has just lost its context would take a finished plan for its task.
  const survey = isCompacted ? { ...whole, plans: whole.plans.filter((plan) => !isOver(plan)) } : whole;
  const own = isCompacted && sessionId ? currentSession(workspace, sessionId) : undefined;
  const handoff = own ? { ...own, source: 'handoff' as const } : findLastHandoff(workspace, sessionId);
  const status = await readStatus(survey, handoff ?? null);
  const cautions = planCautions(workspace, status.currentPlan?.path);
  workspace.cache.save();

  const display = { home: host.home, now: workspace.now };
  const extraLines = [
    ...tidied,
    ...(status.gate?.enforces.map((line) => `Gate: ${line}`) ?? []),
    ...cautions,
    ...briefingLines(survey, handoff, status.git?.branch),
  ];
  // Claude Code does not load a plugin's rules.
  const rules = host.env.CLAUDE_PLUGIN_ROOT ? `${builtInTemplate(workspace, 'rules.md')}\n` : '';
  const asksQuestion = !isCompacted && !isHeadless;
  const maxLength = MAX_INJECTED_LENGTH - rules.length;
  return {
    systemMessage: [
      statusLines(status, display, USER_LIST_LIMIT),
      ...losses,
      ...tidied,
      ...(status.gate ? [oneLine(`The gate is ${status.gate.summary}`)] : []),
    ].join('\n'),
    hookSpecificOutput: {
      hookEventName: 'SessionStart',
      additionalContext: rules + statusBlock(status, { ...display, asksQuestion, extraLines, maxLength }),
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
