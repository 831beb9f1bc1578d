import { basename, dirname, join, resolve } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import { type DraftWorkspace, requireFolders } from '../../core/workspace/workspace.ts';
import { describeError } from '../../platform/errors.ts';
import { comparablePath, isInside, isMarkdown, relativePosix, stem } from '../../platform/files/paths.ts';
import { hasConflictMarkers } from '../../platform/markdown/conflict-markers.ts';
import { findLinks, localTarget } from '../../platform/markdown/inline.ts';
import { joinLines } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { proseLines } from '../../platform/markdown/sections.ts';
import { listSome } from '../../platform/text/phrases.ts';
import { fitFileName } from '../../platform/text/slug.ts';
import { updateCopies } from '../memory/context-copies.ts';
import type { Plan } from './read-plans.ts';

const MAX_PATH_LENGTH = 1000;

type Relocation = { readonly from: string; readonly to: string };

/** Moves a plan out of `active/`, and updates what points at it. Nothing in the new folder is overwritten. */
export function movePlan(
  workspace: DraftWorkspace,
  plan: Plan,
  place: 'completed' | 'canceled',
): { path: string; notes: string[] } {
  const { files, memoryFolder } = workspace;
  const folders = requireFolders(workspace);
  const ending = isMarkdown(plan.file) ? plan.file.slice(-3) : '';
  // Beside active/, which for a plan from plan mode may be in private state.
  const folder = join(plan.path, '..', '..', place);
  let to = join(folder, plan.file);
  for (let copy = 2; files.exists(to); copy++) to = join(folder, fitFileName(stem(plan.file), `-${copy}${ending}`));
  const relocation = { from: plan.path, to };

  const searched = [memoryFolder, dirname(folders.active), folders.context, folders.research, folders.sessions];
  const handoffs = ['last-session.md', 'HANDOFF.md'].map((name) => join(folders.base, name));
  const updated: string[] = [];
  const notes: string[] = [];
  for (const path of new Set([...searched.flatMap((folder) => markdownFiles(workspace, folder)), ...handoffs])) {
    const text = workspace.problems.attempt(() => files.read(path))?.text;
    const isOwn = isInside(plan.path, path);
    if (!text || !(isOwn || spellings(plan.file).some((name) => text.includes(name)))) continue;
    if (hasConflictMarkers(text)) {
      notes.push(`${basename(path)} has a merge conflict, so its references were not updated.`);
      continue;
    }
    try {
      files.write(path, withPathsUpdated(workspace, path, withLinksUpdated(workspace, path, relocation), relocation));
      if (!isOwn && files.read(path)?.text !== text) updated.push(basename(path));
    } catch (error) {
      notes.push(`A reference to the plan was not updated. ${describeError(error)}`);
    }
  }
  files.move(plan.path, to);
  updateCopies(workspace);
  return {
    path: to,
    notes: updated.length > 0 ? [`Updated the references in ${listSome(updated, 5)}.`, ...notes] : notes,
  };
}

function spellings(name: string): string[] {
  return [name, encodeURIComponent(name), name.replaceAll(' ', '%20')];
}

/** Relative links: those to the plan, and the plan's own to its neighbours. */
function withLinksUpdated({ files }: DraftWorkspace, path: string, { from, to }: Relocation): string {
  const relocated = (place: string): string => (isInside(from, place) ? join(to, relativePosix(from, place)) : place);
  const document = readDocument(files, path);
  const lines = [...(document?.lines ?? [])];
  for (const link of document ? findLinks(document, proseLines(document)).toReversed() : []) {
    const target = localTarget(link.target);
    const place = target && join(dirname(path), target);
    if (!place || !files.exists(place) || join(dirname(relocated(path)), target) === relocated(place)) continue;
    const line = lines[link.line] ?? '';
    const at = line.lastIndexOf(link.target, link.to - link.target.length);
    const updated = relativePosix(dirname(relocated(path)), relocated(place)).replace(
      /[ #%()]/g,
      (character) => `%${character.charCodeAt(0).toString(16)}`,
    );
    const anchor = /#.*/.exec(link.target)?.[0] ?? '';
    if (at >= link.from) lines[link.line] = line.slice(0, at) + updated + anchor + line.slice(at + link.target.length);
  }
  return joinLines(lines);
}

/** Paths in prose and backticks. Another project or folder can have an `active/` with a plan of the same name. */
function withPathsUpdated(workspace: DraftWorkspace, holder: string, text: string, { from, to }: Relocation): string {
  const { root, host, files } = workspace;
  const plans = dirname(dirname(from));
  const leadsToPlan = (lead: string): boolean => {
    if (comparablePath(lead).endsWith(comparablePath(`${plans}/`))) return true;
    const folder = (/[\p{L}\p{N}_.~/${}%+-]*$/u.exec(lead)?.[0] ?? '')
      .replace(/^_+(?=\.)/, '')
      .replace(/^(~|\$\{?HOME\}?)\//, `${host.home}/`)
      .replace(/^(\$\{?CLAUDE_PROJECT_DIR\}?)?\/(?=\.claude\/)/, '');
    const places = [dirname(holder), root, dirname(plans), plans, dirname(root)].map((base) => resolve(base, folder));
    return places.find((place) => files.exists(join(place, 'active', basename(from)))) === plans;
  };
  const newNames = spellings(basename(to));
  return spellings(basename(from)).reduce((current, name, form) => {
    const path = new RegExp(`(?<![\\w-])active/${name.replace(/[^\w]/g, '\\$&')}(?![\\w-]|\\.\\w)`, 'g');
    return current.replace(path, (found, at: number) =>
      leadsToPlan(current.slice(Math.max(0, at - MAX_PATH_LENGTH), at))
        ? `${basename(dirname(to))}/${newNames[form]}`
        : found,
    );
  }, text);
}
