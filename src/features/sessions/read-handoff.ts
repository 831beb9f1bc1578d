import { basename, join } from 'node:path';
import { FileFinder, placesToWatch } from '../../core/workspace/find-files.ts';
import { gitCall } from '../../core/workspace/project.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { fileSignature, isInside, relativePosix } from '../../platform/files/paths.ts';
import { committedAtIfUnchanged } from '../../platform/git/file-history.ts';
import { DAY_MS } from '../../platform/text/dates.ts';
import { findWrittenDate } from '../../platform/text/written-dates.ts';
import type { Handoff } from './handoff.ts';
import { saysHandoff, subjectOfTitle } from './written/handoff-task.ts';
import { type HandoffFacts, handoffParser } from './written/parse-handoff.ts';

/** Where people and other tools keep a handoff, as patterns of `FileFinder`. */
const PLACES = [
  'HANDOFF.md',
  '{docs,.claude}/HANDOFF.md',
  '.claude/last-session.md',
  '.claude/memory/last-session.md',
  'memory-bank/activeContext.md',
  '.planning/.continue-here.md',
  '.planning/phases/*/.continue-here.md',
];
/** These hold one for each session, with the date in its name. */
const LOGS = ['thoughts/shared/handoffs/**/*.md', 'thoughts/handoffs/**/*.md'];
const NEWEST_OF_A_LOG = 3;
const SAME_MOMENT_MS = 120_000;

/** Ours comes first, whether or not it exists. */
export function handoffPaths(workspace: Workspace): string[] {
  const finder = new FileFinder(workspace);
  const logged = LOGS.flatMap((pattern) => finder.find(pattern))
    .filter((path) => !/^(readme|index)\.md$|template\.md$/i.test(basename(path)))
    .map((path) => ({ path, at: findWrittenDate(basename(path)) ?? 0 }))
    .sort((left, right) => left.at - right.at)
    .slice(-NEWEST_OF_A_LOG);
  return [
    ...(workspace.folders ? [join(workspace.folders.sessions, 'last-session.md')] : []),
    ...PLACES.flatMap((pattern) => finder.find(pattern)),
    ...logged.map(({ path }) => path),
  ];
}

/** Where a handoff may appear, for a watcher. */
export function handoffPlaces(workspace: Workspace): string[] {
  const places = [...PLACES, ...LOGS].flatMap((pattern) => placesToWatch(workspace.root, pattern));
  return [...handoffPaths(workspace), ...places];
}

/** `undefined` for a file that says nothing, such as a form that nobody filled in. */
export function readHandoffFile(workspace: Workspace, path: string): Handoff | undefined {
  const parsed = workspace.problems.attempt(() => workspace.files.parse(handoffParser, path));
  const task = parsed && taskOf(parsed.value, basename(workspace.mainRoot));
  if (!parsed || !task) return undefined;
  const { taskSources, statedAt, automaticAt, ...account } = parsed.value;
  const at = automaticAt ?? dateOf(workspace, path, parsed.modifiedAt, statedAt ?? findWrittenDate(basename(path)));
  return { ...account, task, source: 'handoff', path, at, writtenPath: automaticAt === undefined ? path : undefined };
}

function taskOf({ taskSources, nextSteps }: HandoffFacts, project: string): string | undefined {
  const { topic, title = '', stated, lead } = taskSources;
  const subject = subjectOfTitle(title, project);
  const named = saysHandoff(title) ? (subject ?? stated) : (stated ?? subject);
  return topic ?? named ?? lead ?? nextSteps[0];
}

/** A stated date counts. Within a day of it, the time when the file was written is the finer one. */
function dateOf(workspace: Workspace, path: string, modifiedAt: number, statedAt: number | undefined): number {
  const { root, checkout, cache } = workspace;
  if (statedAt !== undefined && modifiedAt - statedAt > DAY_MS) return statedAt;
  const isJustAsStated = statedAt !== undefined && Math.abs(modifiedAt - statedAt) < SAME_MOMENT_MS;
  if (isJustAsStated || !checkout || !isInside(root, path)) return modifiedAt;
  // A clone or a checkout gives every file a new time on disk.
  return cache.remember(`written:${path}`, fileSignature(path), () =>
    Math.min(modifiedAt, committedAtIfUnchanged(gitCall(workspace), relativePosix(root, path)) ?? Infinity),
  );
}
