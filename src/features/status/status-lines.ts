import { LOAD_LIMIT } from '../../platform/claude/memory-load.ts';
import { abbreviateHome, stem } from '../../platform/files/paths.ts';
import { formatAgo } from '../../platform/text/dates.ts';
import { listSome, nameSome, plural, shorten, thousands } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { slugify } from '../../platform/text/slug.ts';
import { OWN_LAYOUT } from '../plans/list-plans.ts';
import type { PlanSummary, Status } from './status.ts';

export type DisplayContext = { readonly home: string; readonly now: Date };

export const STATUS_LABELS = [
  'MEMORY.md',
  'Last session',
  'Active plans',
  'Research',
  'Context files',
  'Git',
  'State',
] as const;

export type StatusLabel = (typeof STATUS_LABELS)[number];

const MAX_ITEM_LENGTH = 240;
/** A busy project can have dozens of live plans, of which only the latest are of interest at a session's start. */
const MAX_OTHER_PLANS = 5;
const UNTELLING_NAME = /^(task_plan|plan|todo|progress|roadmap|memory-bank|[a-z]+-[a-z]+ing-[a-z]+)(\.md)?$/i;

export function statusValues(status: Status, display: DisplayContext, listLimit: number): Record<StatusLabel, string> {
  const list = (items: readonly string[], separator: string, limit = listLimit): string =>
    nameSome(items, Math.min(limit, listLimit), (item) => shorten(oneLine(item), MAX_ITEM_LENGTH), separator) || 'none';
  const ownPlans = status.plans.filter(({ layout }) => layout === OWN_LAYOUT);
  return {
    'MEMORY.md': oneLine(describeMemory(status, display)),
    'Last session': status.lastSession ? `EXISTS — ${describeLastSession(status, display)}` : 'MISSING — fresh start',
    'Active plans':
      list(status.plans.map(describePlan), '; ', ownPlans.length + MAX_OTHER_PLANS) + describeRestingPlans(status),
    Research: list(
      status.research.map(({ file, title }) => (title ? `${file} — ${title}` : file)),
      '; ',
    ),
    'Context files': list(
      status.context.map(({ file }) => file),
      ', ',
    ),
    Git: describeGit(status),
    State: status.state,
  };
}

/** The title is added where the name does not tell, as with PLAN.md and the random names of plan mode. */
function describePlan({ name, file, layout, title, status }: PlanSummary): string {
  const addsTitle = layout !== OWN_LAYOUT && UNTELLING_NAME.test(file) && !slugify(title).endsWith(slugify(stem(file)));
  return `${name}${addsTitle ? ` "${shorten(title, 60)}"` : ''} — ${status}`;
}

function describeRestingPlans({ restingPlans, plans }: Status): string {
  if (restingPlans === 0) return '';
  return ` (${plans.length > 0 ? 'besides ' : ''}${plural(restingPlans, 'finished or older plan')})`;
}

function describeMemory({ memory }: Status, { home }: DisplayContext): string {
  const off = memory.disabledBy ? ` (auto memory is switched off by ${memory.disabledBy})` : '';
  if (!memory.exists) return `MISSING — will create after user confirms${off}`;
  const start = `EXISTS at ${abbreviateHome(memory.path, home)}`;
  if (!memory.readable) return `${start} — cannot be read${off}`;
  const size =
    memory.size > LOAD_LIMIT.size * 0.9 ? `, ${thousands(memory.size)}/${thousands(LOAD_LIMIT.size)} characters` : '';
  const lost = memory.linesNotLoaded > 0 ? `, ${memory.linesNotLoaded} not loaded` : '';
  const summary = memory.summary ?? (memory.lines === 0 ? 'empty' : 'no summary');
  return `${start} — ${summary} (${memory.lines}/${LOAD_LIMIT.lines} lines${size}${lost})${off}`;
}

/** The task, its progress and age, and a remark on its source. A screen shortens each as it has room. */
export function lastSessionParts({ lastSession }: Status, { now }: DisplayContext): [string, string, string] {
  if (!lastSession) return ['none', '', ''];
  const { task, progress, at, source } = lastSession;
  const facts = `${progress === null ? '' : `, ${progress}%`}, ${formatAgo(Date.parse(at), now)}`;
  return [shorten(oneLine(task), 120), facts, source === 'transcript' ? ' (rebuilt from the transcript)' : ''];
}

export const describeLastSession = (status: Status, display: DisplayContext): string =>
  lastSessionParts(status, display).join('');

export function describeBranch({ git }: Status): string {
  if (!git) return 'not a git repo';
  const name = git.branch === null ? `detached at ${git.commit?.slice(0, 7) ?? 'an unknown commit'}` : git.branch;
  const isUnborn = git.commit === null && git.dirty !== null;
  const state = git.operation ? ` (${git.operation} in progress)` : isUnborn ? ' (no commits yet)' : '';
  return shorten(oneLine(name), MAX_ITEM_LENGTH) + state;
}

function describeGit(status: Status): string {
  const { git } = status;
  if (!git) return describeBranch(status);
  const counts = (['conflicted', 'staged', 'modified', 'untracked'] as const).filter((kind) => git[kind] > 0);
  const dirty = `dirty (${counts.map((kind) => `${git[kind]} ${kind}`).join(', ')})`;
  return `${describeBranch(status)}, ${git.dirty === null ? 'status unknown' : git.dirty ? dirty : 'clean'}`;
}

export function describeAbsence({ absence }: Status): string | undefined {
  if (!absence) return undefined;
  const { days, commits, latestSubjects, changedManifests } = absence;
  const latest =
    latestSubjects.length > 0 ? ` (latest: ${latestSubjects.map((subject) => shorten(subject, 60)).join('; ')})` : '';
  return [
    `The last session was ${plural(days, 'day')} ago, so its notes may be out of date.`,
    commits !== null && `${plural(commits, 'commit')} since${latest}.`,
    changedManifests.length > 0 && `Dependency manifests changed: ${listSome(changedManifests, 5)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
