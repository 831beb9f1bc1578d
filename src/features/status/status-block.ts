import { abbreviateHome } from '../../platform/files/paths.ts';
import { formatMonthDay } from '../../platform/text/dates.ts';
import { listSome, plural, shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import type { Status } from './status.ts';
import { type DisplayContext, describeAbsence, STATUS_LABELS, statusValues } from './status-lines.ts';

export const QUESTION = 'Continue previous work or start new?';

export type BlockOptions = DisplayContext & {
  readonly asksQuestion?: boolean;
  readonly maxLength?: number;
  /** Lines that go before the question. */
  readonly extraLines?: readonly string[];
};

const LIST_LIMITS = [20, 10, 5, 2, 1];
const MAX_NOTE_LENGTH = 600;

export function statusLines(status: Status, display: DisplayContext, listLimit: number): string {
  const values = statusValues(status, display, listLimit);
  return ['## Workspace Status', ...STATUS_LABELS.map((label) => `- ${label}: ${values[label]}`)].join('\n');
}

/** The whole block. Its lists get shorter until it fits. */
export function statusBlock(status: Status, options: BlockOptions): string {
  const { asksQuestion = true, maxLength = Infinity, extraLines = [] } = options;
  const ending = asksQuestion && status.state !== 'fresh' ? `\n\n${QUESTION}` : '';
  let text = '';
  for (const limit of LIST_LIMITS) {
    const parts = [
      statusLines(status, options, limit),
      notes(status, options, limit).join('\n'),
      extraLines.join('\n'),
      attention(status, limit).join('\n'),
    ];
    text = parts.filter(Boolean).join('\n\n');
    if (text.length + ending.length <= maxLength) break;
  }
  return shorten(text, maxLength - ending.length) + ending;
}

function notes(status: Status, { home }: DisplayContext, limit: number): string[] {
  const { currentPlan, checkpoints, guides, paths, team, tasks, gate } = status;
  const saved = checkpoints.map(
    ({ name, branch, savedAt }) => `${name} (${branch ? `${branch}, ` : ''}${formatMonthDay(new Date(savedAt))})`,
  );
  const absence = describeAbsence(status);
  const lines = [
    absence && `⚠ ${absence}`,
    currentPlan && `Next step: ${currentPlan.next} (${currentPlan.name})`,
    saved.length > 0 && `Checkpoints: ${listSome(saved, limit)}. Resume one with: claude-ws checkpoint resume NAME`,
    paths.mainContext &&
      `This is a linked worktree; the context files are in ${abbreviateHome(paths.mainContext, home)}`,
    !paths.mainContext &&
      paths.topContext &&
      `This is a subfolder; the context files are in ${abbreviateHome(paths.topContext, home)}`,
    setUpOffer(status),
    tasks &&
      tasks.path !== currentPlan?.path &&
      `Tasks in ${tasks.file}: ${tasks.next ? `next is ${tasks.next}` : tasks.total > 0 ? 'all done' : 'none yet; a person must add the first'}`,
    gate && `The gate is ${gate.summary}`,
    team &&
      `Team memory is not always loaded, so read it now: ${abbreviateHome(team.path, home)} (${plural(team.lines, 'line')})`,
    guides.length > 0 && `Guides in .claude/guides/: ${listSome(guides, limit)}`,
  ];
  return lines.flatMap((line) => (line ? [oneLine(line)] : []));
}

function setUpOffer({ missingFolders, usesOurFolders, memory }: Status): string | undefined {
  if (missingFolders.length === 0) return undefined;
  if (!usesOurFolders) return memory.exists ? undefined : 'To start a MEMORY.md for this project, run: claude-ws init';
  return `Missing folders under .claude/: ${missingFolders.join(', ')}. Create them with: claude-ws init --yes`;
}

function attention({ findings: all, problems }: Status, limit: number): string[] {
  // The missing folders have a line of their own.
  const findings = all.filter(({ kind }) => kind !== 'folders-missing');
  const bullets = (items: readonly string[]): string[] => {
    const shown = items.slice(0, limit).map((item) => `- ${shorten(oneLine(item), MAX_NOTE_LENGTH)}`);
    return items.length > limit ? [...shown, `- and ${items.length - limit} more`] : shown;
  };
  if (findings.length + problems.length === 0) return [];
  const hint = findings.some(({ safe }) => safe)
    ? '"claude-ws housekeep --yes" applies the safe fixes'
    : 'see "claude-ws housekeep"';
  return [
    findings.length > 0 ? `Needs attention (${hint}):` : 'Needs attention:',
    ...bullets(problems),
    ...bullets(findings.map(({ message }) => message)),
  ];
}
