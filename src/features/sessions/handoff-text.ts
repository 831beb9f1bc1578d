import { projectTemplate } from '../../core/workspace/templates.ts';
import { displayPath, type Workspace } from '../../core/workspace/workspace.ts';
import { codeSpan, inertLine, inertLines } from '../../platform/markdown/escape.ts';
import { formatMinute } from '../../platform/text/dates.ts';
import { listSome, shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { type Handoff, NOT_RECORDED } from './handoff.ts';

const MAX_FILES = 50;

const bullets = (items: readonly string[] = []): string => items.map((item) => `- ${inertLine(item)}`).join('\n');
const quoted = (text: string | undefined): string | undefined =>
  text &&
  inertLines(text)
    .map((line) => `> ${line}`.trimEnd())
    .join('\n');

export function handoffMarkdown(workspace: Workspace, handoff: Handoff): string {
  const { files, fixed = [] } = handoff;
  const shownFiles =
    files.length > MAX_FILES ? [...files.slice(-MAX_FILES), `and ${files.length - MAX_FILES} more`] : files;
  const evidence = Object.entries({
    'Failed Approaches': bullets(handoff.failed),
    'Failed, Then Passed': bullets(fixed),
    Commits: bullets(handoff.commits),
    Requests: bullets(handoff.requests),
    'Last Reply': quoted(handoff.lastReply),
    'Compaction Summary': quoted(handoff.summary),
  }).flatMap(([title, text]) => (text ? [`## ${title}\n${text}`] : []));
  return projectTemplate(workspace, 'handoff.md', {
    saved: formatMinute(new Date(handoff.at)),
    branch: handoff.branch ? codeSpan(handoff.branch) : NOT_RECORDED,
    session: handoff.sessionId && codeSpan(handoff.sessionId),
    plan: handoff.plan ? codeSpan(handoff.plan) : handoff.lostPlan && `${codeSpan(handoff.lostPlan)}, which is gone`,
    coverage: handoff.isPartial ? 'The transcript is very large, so only its start and its end were read' : undefined,
    task: inertLine(handoff.task),
    progress: handoff.progress === undefined ? NOT_RECORDED : `${handoff.progress}%`,
    decisions: bullets(handoff.decisions) || NOT_RECORDED,
    next: bullets(handoff.nextSteps) || NOT_RECORDED,
    blockers: bullets(handoff.blockers) || NOT_RECORDED,
    files: bullets(shownFiles) || NOT_RECORDED,
    evidence: evidence.join('\n\n') || undefined,
  });
}

/** The text for `session show`. A written handoff is shown whole, since it may say more than our fields hold. */
export function handoffText(workspace: Workspace, handoff: Handoff): string {
  const { path, writtenPath } = handoff;
  if (path === writtenPath) return maskSecrets(workspace.files.read(path)?.text ?? '');
  const pointer = writtenPath
    ? `\nWhat was written during the session is in ${displayPath(workspace, writtenPath)}\n`
    : '';
  return handoffMarkdown(workspace, handoff) + pointer;
}

/** The few lines that a model needs to go on. */
export function handoffLines(handoff: Handoff, heading: string): string[] {
  const line = (label: string, items: readonly string[] | undefined, count: number, length: number): string[] => {
    const shown = (items ?? []).filter(Boolean).map((item) => shorten(oneLine(item), length));
    return shown.length > 0 ? [`- ${label}: ${listSome(shown, count, '; ')}`] : [];
  };
  const requests = handoff.requests?.filter((text) => !handoff.task.includes(text)).toReversed();
  return [
    `${heading} (in full: claude-ws session show):`,
    ...line('Task', [handoff.task], 1, 300),
    ...line('Next steps', handoff.nextSteps, 4, 240),
    ...line('Blockers', handoff.blockers, 2, 160),
    ...line('Failed', handoff.failed.toReversed(), 4, 200),
    ...line('Decisions, latest first', handoff.decisions.toReversed(), 4, 240),
    ...line('Files modified', handoff.files.toReversed(), 6, 80),
    ...line('Also asked, latest first', requests, 3, 120),
    ...line('Last reply', [handoff.lastReply ?? ''], 1, 300),
  ];
}
