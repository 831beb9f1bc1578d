import { basename, sep } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { isMarkdown } from '../../platform/files/paths.ts';
import { isGuideOrTemplate } from './layouts.ts';

export const PLAN_PLACES = ['active', 'completed', 'canceled'] as const;

export type PlanPlace = (typeof PLAN_PLACES)[number];

export const OWN_LAYOUT = 'claude-ws';

/** A plan is one Markdown file, or a folder of them. */
export type PlanEntry = {
  readonly file: string;
  readonly path: string;
  /** What it is shown as: one of ours by its file name, any other by its path. */
  readonly name: string;
  readonly layout: string;
  readonly place: PlanPlace;
  /** It belongs to the package in which the session was started, not to the project's top. */
  readonly isOfPackage?: boolean;
  /** Its Markdown files, the main one first. */
  readonly documents: readonly string[];
};

/** For a plan that is one file, wherever it lies. */
export function fileEntry(path: string, layout: string, name = basename(path), place: PlanPlace = 'active'): PlanEntry {
  return { file: basename(path), name, path, layout, place, documents: [path] };
}

const MAIN_DOCUMENTS = ['plan.md', 'tasks.md', 'readme.md', 'index.md'];

export function listPlanEntries(workspace: Workspace, place: PlanPlace): PlanEntry[] {
  const { folders, files, problems } = workspace;
  if (!folders) return [];
  const names = problems.attempt(() => files.list(folders[place])) ?? [];
  return names.flatMap((file) => {
    const path = `${folders[place]}${sep}${file}`;
    const entry = { file, path, name: file, layout: OWN_LAYOUT, place };
    if (isMarkdown(file)) return isGuideOrTemplate(file) ? [] : [{ ...entry, documents: [path] }];
    const isFolder = problems.attempt(() => files.info(path))?.isFolder;
    const documents = isFolder ? markdownFiles(workspace, path).sort((left, right) => rank(left) - rank(right)) : [];
    return documents.length > 0 ? [{ ...entry, documents }] : [];
  });
}

function rank(path: string): number {
  const position = MAIN_DOCUMENTS.indexOf(basename(path).toLowerCase());
  return position < 0 ? MAIN_DOCUMENTS.length : position;
}
