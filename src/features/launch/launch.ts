// What Claude Code is started with, for each kind of earlier work.

import { basename, dirname, join } from 'node:path';
import { openWorkspace } from '../../core/workspace/open-workspace.ts';
import { findProject } from '../../core/workspace/project.ts';
import { projectTranscripts } from '../../core/workspace/project-transcripts.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { type RunningSession, runningSessions } from '../../platform/claude/running-sessions.ts';
import { checkpointOpening, handoffOpening, planOpening } from '../../platform/claude/transcripts/continue-prompt.ts';
import { WsError } from '../../platform/errors.ts';
import { Disk } from '../../platform/files/disk.ts';
import { isPresent } from '../../platform/files/paths.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { worktreeOnBranch } from '../../platform/git/checkout.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { printable } from '../../platform/text/printable.ts';
import { findCheckpoint } from '../checkpoints/find-checkpoint.ts';
import { readResumption, resumptionText } from '../checkpoints/resume-checkpoint.ts';
import { planAt } from '../plans/find-plan.ts';
import type { Handoff } from '../sessions/handoff.ts';
import { handoffText } from '../sessions/handoff-text.ts';
import { findSession } from '../sessions/list-sessions.ts';
import { readHandoffFile } from '../sessions/read-handoff.ts';

export type Work =
  | { readonly kind: 'new' }
  /** Without an id it is the last session. `fresh` begins anew from the handoff, even if there is a transcript. */
  | { readonly kind: 'session'; readonly sessionId?: string; readonly fresh?: boolean }
  /** A handoff file that names no session. */
  | { readonly kind: 'handoff'; readonly path: string }
  | { readonly kind: 'checkpoint'; readonly name: string }
  | { readonly kind: 'plan'; readonly path: string };

export type Launch = {
  readonly folder: string;
  /** The session to resume. `text` is then only for a Claude Code that is open already. */
  readonly resumeId?: string;
  /** The first prompt. It begins with words of ours, so it is never taken for a flag or a slash command. */
  readonly text?: string;
  /** Set if the session is open in another terminal. */
  readonly running?: RunningSession;
  /** The checkpoint to clear once Claude has its text. */
  readonly clears?: string;
  /** Why it does not start as the user would expect. */
  readonly note?: string;
};

/** Systems limit the length of one argument, Windows to 32,767 characters. */
const MAX_TEXT = 24_000;

export async function prepareLaunch(workspace: Workspace, work: Work): Promise<Launch> {
  const { launchFolder: folder, files, settings } = workspace;
  if (work.kind === 'new') return { folder };
  if (work.kind === 'session') return sessionLaunch(workspace, work.sessionId, work.fresh);
  if (work.kind === 'handoff') {
    const handoff = readHandoffFile(workspace, work.path);
    if (!handoff) throw new WsError('not-found', `${displayPath(workspace, work.path)} no longer holds a handoff`);
    return { folder: workspace.root, text: handoffPrompt(workspace, handoff) };
  }
  if (work.kind === 'checkpoint') {
    const checkpoint = findCheckpoint(workspace, work.name);
    const there = onBranch(workspace, checkpoint.branch);
    const body = resumptionText(await readResumption(there, checkpoint));
    // The pane pastes this into a Claude Code that may be in another work tree.
    const place = there === workspace ? '' : ` Its branch is checked out in ${there.root}.`;
    const lead =
      checkpointOpening(checkpoint.name, checkpoint.leftOff?.split('\n')[0]?.trim() || checkpoint.name) + place;
    const text = promptOf(lead, body, checkpoint.path);
    return {
      folder: there.launchFolder,
      text,
      clears: settings['checkpoint.clearOnResume'] ? checkpoint.name : undefined,
    };
  }
  const { title, path, next, documents } = planAt(workspace, work.path);
  const step = next ? ` The next step is: ${shorten(next.text, 500)}` : '';
  const lead = planOpening(title, displayPath(workspace, path)) + step;
  const body = documents.map((document) => files.read(document)?.text ?? '').join('\n\n');
  return { folder: workspace.root, text: promptOf(lead, body, path) };
}

/** The work tree that has the branch checked out, since git would refuse to check it out here as well. */
function onBranch(workspace: Workspace, branch: string | undefined): Workspace {
  const { checkout, root, host } = workspace;
  const other = checkout && branch ? worktreeOnBranch(checkout, branch) : undefined;
  return other && other !== root ? openWorkspace(findProject(host, other)) : workspace;
}

function sessionLaunch(workspace: Workspace, wantedId: string | undefined, fresh = false): Launch {
  const clientOf = (id: string | undefined): RunningSession | undefined =>
    fresh ? undefined : runningSessions(workspace.claude.configFolder).find(({ sessionId }) => sessionId === id);
  // A session that has only just begun has no handoff to find.
  const running = clientOf(wantedId);
  if (running) return { folder: running.cwd ?? workspace.root, resumeId: running.sessionId, running };

  const handoff = findSession(workspace, wantedId);
  const { sessionId } = handoff;
  const [transcript] = projectTranscripts(workspace, (file) => file.sessionId === sessionId);
  const isThere = transcript && new Disk().info(transcript.folder)?.isFolder;
  const folder = isThere ? transcript.folder : workspace.root;
  const launch = { folder, text: handoffPrompt(workspace, handoff), running: clientOf(sessionId) };
  if (fresh || !sessionId || !(transcript || hasTranscriptElsewhere(workspace, sessionId))) return launch;
  if (isThere || launch.running) return { ...launch, resumeId: sessionId };
  const note = `The session's folder is gone, so it is resumed in ${folder}. If Claude Code does not find it, add --fresh.`;
  return { ...launch, resumeId: sessionId, note };
}

/** The transcripts of a removed worktree no longer count as the project's, but its handoffs still name them. */
function hasTranscriptElsewhere({ claude }: Workspace, sessionId: string): boolean {
  const projects = dirname(claude.transcriptFolder);
  return namesIn(projects).some((name) => isPresent(join(projects, name, `${basename(sessionId)}.jsonl`)));
}

function handoffPrompt(workspace: Workspace, handoff: Handoff): string {
  return promptOf(handoffOpening(handoff.task), handoffText(workspace, handoff), handoff.path);
}

function promptOf(lead: string, body: string, path: string): string {
  const shown = shorten(body.trim(), MAX_TEXT, `\n\n(Cut short. The rest is in ${path}.)`);
  return printable(`${lead}\n\n${shown}`);
}
