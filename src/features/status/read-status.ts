import { basename } from 'node:path';
import { missingFolders, usesOurFolders } from '../../core/workspace/folders.ts';
import { listGuides, noteTitle } from '../../core/workspace/list-notes.ts';
import { describeError } from '../../platform/errors.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { unwritableState } from '../../platform/files/state-folder.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { findFindings } from '../housekeeping/find-findings.ts';
import type { Survey } from '../housekeeping/finding.ts';
import { teamOf } from '../memory/other-indexes.ts';
import type { Checkpoint } from '../memory/read-checkpoints.ts';
import { isMemoryUnreadable, readMemory } from '../memory/read-memory.ts';
import { readOtherPlans } from '../plans/live-plans.ts';
import { currentPlan, type Plan } from '../plans/read-plans.ts';
import { statusLabel } from '../plans/status-line.ts';
import type { Handoff } from '../sessions/handoff.ts';
import { findLastHandoff } from '../sessions/last-session.ts';
import { absenceSince } from '../sessions/since-last-session.ts';
import type { CheckpointSummary, MemoryStatus, PlanSummary, SessionSummary, Status } from './status.ts';

export async function readStatus(
  survey: Survey,
  handoff: Handoff | null = findLastHandoff(survey.workspace) ?? null,
): Promise<Status> {
  const { workspace, tasks, checkpoints } = survey;
  const { root, mainRoot, claude, folders, problems } = workspace;
  // Do the work that needs no git first, while git is still running.
  const findings = findFindings(survey);
  const lastSession = handoff && summarizeSession(handoff);
  const others = readOtherPlans(workspace, survey.git);
  const known = {
    version: 1,
    root,
    project: basename(root) || root,
    memory: memoryStatus(survey),
    team: teamStatus(survey),
    lastSession,
    tasks: tasks ? summarizePlan(tasks) : null,
    gate: workspace.extensions.gateStatus?.(workspace) ?? null,
    research: survey.research.map((note) => ({
      file: note.file,
      path: note.path,
      title: noteTitle(workspace, note) ?? null,
    })),
    context: survey.context.map(({ file, path }) => ({ file, path })),
    checkpoints: checkpoints.map(summarizeCheckpoint),
    guides: listGuides(workspace).map(({ file }) => file),
    usesOurFolders: usesOurFolders(workspace),
    missingFolders: missingFolders(workspace),
    paths: {
      memory: workspace.memoryFolder,
      transcripts: claude.transcriptFolder,
      planMode: claude.planModeFolder,
      mainContext: (mainRoot !== root && folders?.context) || null,
      topContext:
        (workspace.launchFolder !== root && survey.context.some(({ isPrivate }) => !isPrivate) && folders?.context) ||
        null,
    },
  } as const;

  const unwritable = unwritableState(workspace.host, workspace.stateFolder);
  if (unwritable) problems.add(describeError(unwritable));
  const git = await survey.git;
  if (git?.problem) problems.add(git.problem);
  const absence = lastSession && (await absenceSince(workspace, Date.parse(lastSession.at), git));
  const { live, resting } = await others;
  const plans = [...survey.plans, ...(tasks?.next ? [tasks] : []), ...live];
  const current = currentPlan(plans, workspace.now);
  const hasWork = lastSession !== null || plans.length > 0 || checkpoints.length > 0;
  const status = {
    ...known,
    plans: plans.map(summarizePlan),
    currentPlan: current ? summarizePlan(current) : null,
    restingPlans: resting.length,
    state: lastSession?.source === 'transcript' ? 'recovered' : hasWork ? 'continuing' : 'fresh',
    git: git && summarizeGit(git),
    absence: absence ?? null,
    findings: await findings,
  } as const;
  workspace.cache.save();
  return { ...status, problems: problems.all() };
}

function memoryStatus({ workspace, memory }: Survey): MemoryStatus {
  const misnamed =
    !memory &&
    namesIn(workspace.memoryFolder).find((name) => name !== 'MEMORY.md' && name.toLowerCase() === 'memory.md');
  if (misnamed)
    workspace.problems.add(`Claude Code loads only MEMORY.md, so rename ${misnamed} in ${workspace.memoryFolder}`);
  const { memoryPath: path, claude, problems } = workspace;
  const { lines = 0, size = 0, linesNotLoaded = 0, summary = null, foreignEncoding } = memory?.value ?? {};
  if (foreignEncoding) problems.add(`Claude Code reads ${path} as UTF-8, but ${foreignEncoding}. Save it as UTF-8.`);
  const exists = memory !== undefined || isMemoryUnreadable(workspace);
  return {
    exists,
    readable: memory !== undefined,
    path,
    lines,
    size,
    linesNotLoaded,
    summary,
    disabledBy: claude.memoryOffReason ?? null,
  };
}

function teamStatus({ workspace }: Survey): Status['team'] {
  const team = teamOf(workspace);
  const index = readMemory(team);
  return index ? { path: team.memoryPath, lines: index.value.lines } : null;
}

export function summarizePlan(plan: Plan): PlanSummary {
  const { file, path, name, layout, title, state, done, total } = plan;
  return {
    file,
    path,
    name,
    layout,
    title,
    state,
    status: statusLabel(plan),
    done,
    total,
    next: plan.next?.text ?? null,
  };
}

export function summarizeCheckpoint({ name, path, branch, savedAt, leftOff }: Checkpoint): CheckpointSummary {
  return { name, path, branch: branch ?? null, savedAt: new Date(savedAt).toISOString(), leftOff: leftOff ?? null };
}

export function summarizeSession(handoff: Handoff): SessionSummary {
  const { task, source, path, at, nextSteps, failed, progress = null, sessionId = null } = handoff;
  return { task, source, at: new Date(at).toISOString(), path, progress, nextSteps, failed, sessionId };
}

function summarizeGit({ changedPaths, ...git }: GitStatus): Status['git'] {
  return { ...git, changed: changedPaths.length };
}
