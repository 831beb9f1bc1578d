import { join, resolve } from 'node:path';
import * as z from 'zod';
import { requireInProject } from '../../../core/workspace/project.ts';
import type { Workspace } from '../../../core/workspace/workspace.ts';
import { clearAllCheckpoints, clearCheckpoint } from '../../../features/checkpoints/clear-checkpoint.ts';
import { findCheckpoint } from '../../../features/checkpoints/find-checkpoint.ts';
import { readResumption, resumptionText } from '../../../features/checkpoints/resume-checkpoint.ts';
import { prepareCheckpoint } from '../../../features/checkpoints/save-checkpoint.ts';
import { findFindings, surveyWorkspace } from '../../../features/housekeeping/find-findings.ts';
import { fixFinding, fixSafeFindings } from '../../../features/housekeeping/housekeep.ts';
import { compressMemoryEarly } from '../../../features/memory/compression/compress.ts';
import { forgetMemory } from '../../../features/memory/forget.ts';
import { readCheckpoints } from '../../../features/memory/read-checkpoints.ts';
import { addMemory, addTopic, correctMemory } from '../../../features/memory/remember.ts';
import { findMemoryPart, viewMemory } from '../../../features/memory/show-memory.ts';
import { TOPIC_TYPES } from '../../../features/memory/topics.ts';
import { addContext } from '../../../features/notes/context.ts';
import { addResearch } from '../../../features/notes/research.ts';
import { cancelPlan, completePlan } from '../../../features/plans/archive-plan.ts';
import { checkStep } from '../../../features/plans/check-step.ts';
import { findPlan } from '../../../features/plans/find-plan.ts';
import { PLAN_PLACES } from '../../../features/plans/list-plans.ts';
import { readLivePlans } from '../../../features/plans/live-plans.ts';
import { newPlan } from '../../../features/plans/new-plan.ts';
import { handoffText } from '../../../features/sessions/handoff-text.ts';
import { findSession } from '../../../features/sessions/list-sessions.ts';
import { prepareHandoff } from '../../../features/sessions/save-handoff.ts';
import { searchSessions } from '../../../features/sessions/search-sessions.ts';
import { readStatus, summarizeCheckpoint, summarizePlan } from '../../../features/status/read-status.ts';
import { statusBlock } from '../../../features/status/status-block.ts';
import { WsError } from '../../../platform/errors.ts';
import { isInside, resolveLinks } from '../../../platform/files/paths.ts';
import { undoChange } from '../../file-rules.ts';
import { count, maybeFlag, maybeList, maybeText, optional, refuseWithout, type Tool, text, tool } from '../tool.ts';

const plan = text.describe('Any unambiguous part of its name');

/** The only files outside the project that a tool reads are the plans of Claude Code's plan mode. */
function assertMayReadPlan(workspace: Workspace, given: string): void {
  const { claude, host, root } = workspace;
  const path = given.replace(/^~/, host.home);
  const isPlanIn = (folder: string): boolean => isInside(resolveLinks(folder), resolveLinks(resolve(root, path)));
  if (![claude.planModeFolder, join(claude.configFolder, 'plans')].some(isPlanIn)) requireInProject(workspace, path);
}

export const WORKSPACE_TOOLS: readonly Tool[] = [
  tool('workspace_status', 'free', 'The Workspace Status block', {}, async (_, { workspace }) => {
    const status = await readStatus(surveyWorkspace(workspace));
    return {
      text: statusBlock(status, { home: workspace.host.home, now: workspace.now, asksQuestion: false }),
      state: status.state,
    };
  }),
  tool(
    'checkpoint_save',
    'workspace',
    'Save where the work stands, to resume after /clear. With no text it fills itself from the session',
    {
      name: maybeText,
      left_off: maybeText,
      next: maybeText,
      done: maybeList,
      failed: maybeList,
      plan: maybeText,
      force: maybeFlag,
    },
    async ({ left_off, ...input }, { workspace, apply }) => {
      if (input.plan) assertMayReadPlan(workspace, input.plan);
      return apply(await prepareCheckpoint(workspace, { ...input, leftOff: left_off }));
    },
  ),
  tool(
    'checkpoint_resume',
    'free',
    'Read a checkpoint with its next step and what failed. Without a name: the only one, or the list',
    { name: maybeText },
    async ({ name }, { workspace }) => {
      const all = name ? [findCheckpoint(workspace, name)] : readCheckpoints(workspace);
      const [only] = all;
      if (!only || all.length > 1) return { checkpoints: all.map(summarizeCheckpoint) };
      const resumed = resumptionText(await readResumption(workspace, only));
      // This tool only reads, so that it works in plan mode. The clearing is therefore left to the agent.
      const clearing = `The user clears a checkpoint once it is resumed. Call checkpoint_clear(${JSON.stringify({ name: only.name })}) now.`;
      return { text: workspace.settings['checkpoint.clearOnResume'] ? `${resumed}\n\n${clearing}` : resumed };
    },
  ),
  tool(
    'checkpoint_clear',
    'workspace',
    'Delete a checkpoint, or all',
    { name: maybeText, all: maybeFlag },
    ({ name, all }, { apply }) => {
      if (!name && !all)
        throw new WsError('usage', 'No checkpoint is named', 'Pass name, or all: true. checkpoint_resume lists them.');
      if (name && all) throw new WsError('usage', 'Both name and all are given', 'Pass only one of them.');
      return apply(name ? clearCheckpoint(name) : clearAllCheckpoints);
    },
  ),
  tool(
    'plan_new',
    'workspace',
    'Create a plan',
    { title: text, goal: maybeText, steps: maybeList, files: maybeList, criteria: maybeList },
    (input, { apply }) => apply(newPlan(input)),
  ),
  tool(
    'plan_show',
    'free',
    'Read a plan. Without a name, list the active ones',
    { plan: optional(plan) },
    async ({ plan: name }, { workspace }) => {
      if (!name) return { plans: (await readLivePlans(workspace)).map(summarizePlan) };
      const found = findPlan(workspace, name, PLAN_PLACES);
      return {
        ...summarizePlan(found),
        text: found.documents.map((path) => workspace.files.read(path)?.text).join('\n'),
      };
    },
  ),
  tool(
    'plan_check',
    'workspace',
    'Check a step, by number or part of its text; the next one by default',
    { plan, step: optional(z.union([text, z.number()])), uncheck: maybeFlag },
    ({ plan: name, step, uncheck }, { apply }) => apply(checkStep(name, step?.toString(), !uncheck)),
  ),
  tool(
    'plan_complete',
    'workspace',
    'Archive a finished plan with what it taught',
    { plan, learnings: maybeText, force: maybeFlag },
    ({ plan: name, ...options }, { apply }) => apply(completePlan(name, options)),
  ),
  tool('plan_cancel', 'workspace', 'Drop a plan', { plan, reason: text }, ({ plan: name, reason }, { apply }) =>
    apply(cancelPlan(name, reason)),
  ),
  tool(
    'session_save',
    'workspace',
    'Write the handoff for the next session. What you leave out comes from this one',
    {
      task: maybeText,
      progress: optional(z.number()),
      decisions: maybeList,
      next_steps: maybeList,
      blockers: maybeList,
      failed: maybeList,
    },
    async ({ next_steps, ...account }, { workspace, apply }) =>
      apply(await prepareHandoff(workspace, { ...account, nextSteps: next_steps })),
  ),
  tool(
    'session_show',
    'free',
    "Read a session's handoff; the last one by default",
    { id: maybeText },
    ({ id }, { workspace }) => ({ text: handoffText(workspace, findSession(workspace, id)) }),
  ),
  tool(
    'session_search',
    'free',
    'Search past sessions with a question or a "phrase"',
    { words: text, limit: count(10) },
    ({ words, limit }, { workspace }) => ({ results: searchSessions(workspace, words, limit) }),
  ),
  tool(
    'research_add',
    'workspace',
    'Save a temporary note that serves a plan',
    { topic: text, text, plan: maybeText, step: maybeText },
    (note, { apply }) => apply(addResearch({ ...note, plan: note.plan === '' ? false : note.plan })),
  ),
  tool(
    'context_add',
    'memory',
    'Save a lasting note, and name it in MEMORY.md',
    { topic: text, text },
    (note, { apply }) => apply(addContext(note.topic, note.text)),
  ),
  tool(
    'memory_show',
    'free',
    'Read MEMORY.md, or one section or topic',
    { name: maybeText },
    ({ name }, { workspace }) => (name ? findMemoryPart(workspace, name) : viewMemory(workspace)),
  ),
  tool(
    'memory_add',
    'memory',
    'Add an entry to MEMORY.md. With a type, write a topic file and its index line',
    { text, section: maybeText, type: optional(z.enum(TOPIC_TYPES)), title: maybeText, description: maybeText },
    ({ type, ...entry }, { apply }) => {
      if (type) return apply(addTopic({ ...entry, type }));
      refuseWithout('type', { title: entry.title, description: entry.description });
      return apply(addMemory(entry.text, entry.section));
    },
  ),
  tool('memory_correct', 'memory', 'Record what the user corrected', { text }, (entry, { apply }) =>
    apply(correctMemory(entry.text)),
  ),
  tool(
    'memory_forget',
    'memory',
    'Remove the one entry of MEMORY.md with these words, or a topic',
    { words: text },
    ({ words }, { apply }) => apply(forgetMemory(words)),
  ),
  tool(
    'memory_compress',
    'memory',
    'Shorten MEMORY.md from 160 lines on, without loss. Use it instead of a rewrite',
    {},
    (_, { apply }) => apply(compressMemoryEarly),
  ),
  tool(
    'housekeep',
    'free',
    'List what needs tidying. With apply, make the safe fixes; with fix, the one of that id',
    { apply: maybeFlag, fix: maybeText, action: maybeText, learnings: maybeText, reason: maybeText },
    async ({ apply: isApplying, fix, ...choice }, { workspace, apply }) => {
      if (!fix) refuseWithout('fix', choice);
      if (fix || isApplying) return apply(fix ? fixFinding(fix, choice) : fixSafeFindings());
      return {
        findings: (await findFindings(surveyWorkspace(workspace))).map(({ id, safe, message, actions, members }) => ({
          id,
          safe,
          message,
          actions,
          members: members?.map((member) => member.id),
        })),
      };
    },
  ),
  tool('undo', 'free', 'Take back the last change', {}, (_, { apply }) => apply(undoChange())),
];
