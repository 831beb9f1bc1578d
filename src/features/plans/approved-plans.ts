import { basename, join } from 'node:path';
import { commitEdit } from '../../core/history/commit.ts';
import { markdownFiles, usesOurFolders } from '../../core/workspace/folders.ts';
import type { Edit, Workspace } from '../../core/workspace/workspace.ts';
import { isInside, resolveLinks, stem } from '../../platform/files/paths.ts';
import { removePrivate } from '../../platform/files/private-files.ts';
import { findCheckboxes } from '../../platform/markdown/checkboxes.ts';
import { findTitle } from '../../platform/markdown/lead.ts';
import { parseWithNestedFences } from '../../platform/markdown/nested-fences.ts';
import { formatDay } from '../../platform/text/dates.ts';
import { findSecret } from '../../platform/text/secrets.ts';
import { slugify } from '../../platform/text/slug.ts';
import { originLine } from './adopt-plan.ts';
import { approvedPlansFolder, proposalName, proposalsFolder } from './plan-mode-places.ts';

/** `path` is plan mode's own file, where that is known. */
export type ApprovedPlan = { readonly text: string; readonly path?: string };

const LOCK_WAIT_MS = 1000;

/** Copies a plan that the user approved in plan mode, since Claude Code deletes its own file after 30 days. */
export async function keepApprovedPlan(workspace: Workspace, plan: ApprovedPlan): Promise<void> {
  const path = plan.path && resolveLinks(plan.path);
  if (path) removePrivate(join(proposalsFolder(workspace), proposalName(path)));
  // With `plansDirectory` it is in the project already, where the status finds it and nothing deletes it.
  const isInProject = path && isInside(workspace.root, path) && !isInside(workspace.claude.configFolder, path);
  if (isInProject || !plan.text.trim()) return;
  await commitEdit(workspace, copyOf(plan), { kind: 'automatic', lockWaitMs: LOCK_WAIT_MS });
}

function copyOf({ text, path: origin }: ApprovedPlan): Edit {
  return (workspace) => {
    const { files, folders, now } = workspace;
    const mayShare = folders && usesOurFolders(workspace) && !findSecret(text);
    const folder = mayShare ? folders.active : join(approvedPlansFolder(workspace), 'active');
    const title = findTitle(text) ?? '';
    const slug = (!findSecret(title) && slugify(title.replace(/^plan\s*[:：—–-]\s*/i, ''))) || 'plan';
    const content = `${text.trim()}\n${origin ? `\n${originLine(origin)}\n` : ''}`;
    const description = `Kept the approved plan ${slug}`;

    const namesakes = markdownFiles(workspace, folder).filter(
      (path) => stem(path).slice(11).replace(/-\d+$/, '') === slug.replace(/-\d+$/, ''),
    );
    const textOf = (path: string): string => files.read(path)?.text ?? '';
    if (namesakes.some((path) => textOf(path).includes(text.trim()))) return { description };
    // A revision takes the place of the plan that it revises, unless work on that has been ticked off.
    const revised = namesakes.find((path) => {
      const old = textOf(path);
      return (
        origin &&
        old.includes(originLine(origin)) &&
        !findCheckboxes(parseWithNestedFences(old)).some(({ isDone }) => isDone)
      );
    });
    let path = revised ?? join(folder, `${formatDay(now)}-${slug}.md`);
    const start = join(folder, stem(basename(path)));
    for (let copy = 2; !revised && files.exists(path); copy++) path = `${start}-${copy}.md`;
    files.write(path, content);
    return { description };
  };
}
