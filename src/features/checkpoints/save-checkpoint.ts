import { basename } from 'node:path';
import { gitStatusOf } from '../../core/workspace/project.ts';
import { projectTemplate } from '../../core/workspace/templates.ts';
import type { Edit, Outcome, Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { isInside, relativePosix } from '../../platform/files/paths.ts';
import { GitHistory } from '../../platform/git/history.ts';
import type { GitStatus } from '../../platform/git/status.ts';
import { codeSpan, inertLine, inertLines } from '../../platform/markdown/escape.ts';
import { joinLines } from '../../platform/markdown/lines.ts';
import { formatMinute } from '../../platform/text/dates.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { checkpointFiles, readCheckpoints } from '../memory/read-checkpoints.ts';
import { planAt } from '../plans/find-plan.ts';
import type { Plan } from '../plans/read-plans.ts';
import { checkpointName, checkpointPath, isSameName } from './checkpoint-name.ts';
import { type CheckpointText, filledFromSession } from './from-session.ts';
import { detachTypedWords, indexCheckpoint } from './index-edits.ts';
import { migratedLinesOf, takeSessionSections } from './migrate-sections.ts';

export type NewCheckpoint = CheckpointText & { readonly name?: string; readonly force?: boolean };

export type SavedCheckpoint = Outcome & { readonly name: string; readonly path: string };

const MAX_MODIFIED_FILES = 50;

export function defaultCheckpointName({ root }: Workspace, git: GitStatus | null): string {
  return checkpointName(git?.branch ?? (git?.commit ? `detached-${git.commit.slice(0, 7)}` : basename(root) || 'work'));
}

/** Asks git first, so that the lock is not held while it runs. */
export async function prepareCheckpoint(workspace: Workspace, given: NewCheckpoint): Promise<Edit<SavedCheckpoint>> {
  const asked = gitStatusOf(workspace);
  const input = { ...given, ...filledFromSession(workspace, given) };
  const git = await asked;
  const hasFolders = git?.changedPaths.some((path) => path.endsWith('/'));
  const modified = hasFolders
    ? await new GitHistory(workspace.root, workspace.host.env).changedFiles()
    : (git?.changedPaths ?? []);
  const name = input.name === undefined ? defaultCheckpointName(workspace, git) : checkpointName(input.name);

  return (draft) => {
    const { files } = draft;
    const path =
      checkpointFiles(draft).find((file) => isSameName(file.name, name))?.path ?? checkpointPath(draft, name);
    const old = files.read(path)?.text;
    if (old !== undefined) assertMayOverwrite(draft, path, input.force);
    for (const known of readCheckpoints(draft)) if (known.path === path) detachTypedWords(draft, known);
    const plan = input.plan === undefined ? undefined : planAt(draft, input.plan);
    const migration = takeSessionSections(draft);
    const text = projectTemplate(draft, 'checkpoint.md', {
      name,
      branch: git?.branch ? codeSpan(git.branch) : `(${git ? 'detached HEAD' : 'not a git repo'})`,
      saved: formatMinute(draft.now),
      plan: plan && describePlan(draft, plan),
      position: positionOf(input, plan),
      done: bullets(input.done),
      failed: bullets(input.failed),
      modified: bullets(modified, MAX_MODIFIED_FILES),
    });
    const kept = [migratedLinesOf(old ?? ''), migration.lines].filter(({ length }) => length > 0);
    files.write(path, text + joinLines(kept.flatMap((lines) => ['', ...lines])));
    const saved = readCheckpoints(draft).find((checkpoint) => checkpoint.path === path);
    if (!saved)
      throw new WsError(
        'refused',
        "The project's checkpoint template does not make a checkpoint",
        'Keep {{position}} in it.',
      );
    indexCheckpoint(draft, saved);

    const focus = shorten(oneLine(maskSecrets(input.next ?? input.leftOff ?? '')) || name, 80);
    const notes = [
      ...(migration.titles.length > 0
        ? [`Moved from MEMORY.md into the checkpoint: ${migration.titles.join(', ')}`]
        : []),
      plan
        ? `The plan holds the context, so run /clear, then say: continue ${name}`
        : `To free context, run: /compact ${focus}`,
    ];
    return { description: `Checkpoint "${name}" saved -> ${basename(path)}`, notes, name, path };
  };
}

function assertMayOverwrite(workspace: Workspace, path: string, force: boolean | undefined): void {
  const old = readCheckpoints(workspace).find((checkpoint) => checkpoint.path === path);
  if (!old) throw new WsError('refused', `${basename(path)} exists and is no checkpoint`, 'Choose another name.');
  if (force) return;
  const leftOff = old.leftOff ? `, left off: ${shorten(oneLine(old.leftOff), 200).replace(/\.$/, '')}` : '';
  const message = `Checkpoint "${old.name}" exists already (saved ${formatMinute(new Date(old.savedAt))}${leftOff})`;
  throw new WsError('exists', message, 'Overwrite it with --force, or give another name.');
}

function describePlan({ root }: Workspace, plan: Plan): string {
  const step =
    plan
      .boxes()
      .filter(({ role }) => role === 'step')
      .findIndex(({ isDone }) => !isDone) + 1 || plan.total;
  const path = codeSpan(isInside(root, plan.path) ? relativePosix(root, plan.path) : plan.path);
  return plan.total > 0 ? `${path} (step ${step} of ${plan.total})` : path;
}

function positionOf({ leftOff, next }: NewCheckpoint, plan: Plan | undefined): string {
  const [title = '', ...details] = next?.trim().split('\n') ?? [];
  const nextAction = title
    ? [`## Next Action: ${inertLine(title)}`, ...inertLines(details.join('\n')).filter(Boolean)]
    : [];
  const text = leftOff?.trim() || (title ? '' : plan?.next ? `Next step: ${plan.next.text}` : 'Not recorded.');
  const sections = [text ? ['## Left Off', ...inertLines(text)] : [], nextAction];
  return sections
    .map((lines) => lines.join('\n'))
    .filter(Boolean)
    .join('\n\n');
}

function bullets(items: readonly string[] = [], limit = Infinity): string {
  const all = items.map((item) => inertLine(item.replace(/^\s*[-*] /, ''))).filter(Boolean);
  const shown = all.length > limit ? [...all.slice(0, limit), `and ${all.length - limit} more`] : all;
  return (shown.length > 0 ? shown : ['None']).map((item) => `- ${item}`).join('\n');
}
