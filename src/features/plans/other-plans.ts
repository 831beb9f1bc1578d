import { basename, dirname, join, resolve, sep } from 'node:path';
import { FileFinder, placesToWatch } from '../../core/workspace/find-files.ts';
import { markdownFiles } from '../../core/workspace/folders.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { displayPath } from '../../core/workspace/workspace.ts';
import { isInside, relativePosix } from '../../platform/files/paths.ts';
import { namesIn } from '../../platform/files/private-files.ts';
import { asString, parseObject } from '../../platform/json.ts';
import {
  filesIn,
  foldersIn,
  isGuideOrTemplate,
  LAYOUTS,
  type Layout,
  PACKAGE_LAYOUT,
  SUBAGENT_NOTES,
} from './layouts.ts';
import { fileEntry, listPlanEntries, PLAN_PLACES, type PlanEntry } from './list-plans.ts';
import { PLAN_MODE_LAYOUT, proposalName, proposalsFolder, shownPlanFolders } from './plan-mode-places.ts';

/** A layout whose patterns start from another folder than the project's top. */
type PlacedLayout = Layout & { readonly start?: string; readonly isOfPackage?: boolean };

/** Every plan of every layout, the open ones first. */
export function listAllPlans(workspace: Workspace): PlanEntry[] {
  return PLAN_PLACES.flatMap((place) => [
    ...listPlanEntries(workspace, place),
    ...(place === 'canceled' ? [] : listOtherPlans(workspace, place)),
  ]);
}

/** The plans that are not in our own folders. `completed` are those that were put away. No plan is read. */
export function listOtherPlans(workspace: Workspace, place: 'active' | 'completed'): PlanEntry[] {
  const { root, files, folders } = workspace;
  const finder = new FileFinder(workspace);
  const ownFolders = folders ? PLAN_PLACES.map((name) => folders[name] + sep) : [];
  const entries = new Map<string, PlanEntry>();
  for (const placed of layoutsOf(workspace)) {
    const { name: layout, plans, putAway = [], except, exceptPath, exceptBeside, start, isOfPackage } = placed;
    for (const path of (place === 'active' ? plans : putAway).flatMap((pattern) => finder.find(pattern, start))) {
      const name = basename(path);
      if (entries.has(path) || exceptPath?.test(path) || ownFolders.some((folder) => path.startsWith(folder))) continue;
      if (exceptBeside?.[1].test(name) && files.exists(join(start ?? root, exceptBeside[0]))) continue;
      const file = name.toLowerCase() === 'tasks.md' ? basename(dirname(path)) : name;
      if (except?.test(name) || isGuideOrTemplate(file === name ? name : `${file}.md`)) continue;
      entries.set(path, { file, path, name: relativePosix(root, path), layout, place, isOfPackage, documents: [path] });
    }
  }
  const proposals = new Set(namesIn(proposalsFolder(workspace)));
  const approved = (place === 'active' ? [place] : ([place, 'canceled'] as const)).flatMap((name) =>
    shownPlanFolders(workspace)
      .flatMap((folder) => markdownFiles(workspace, join(folder, name)))
      .map((path) => fileEntry(path, PLAN_MODE_LAYOUT, displayPath(workspace, path), name)),
  );
  return [
    ...[...entries.values()].filter(({ path }) => proposals.size === 0 || !proposals.has(proposalName(path))),
    ...approved,
  ];
}

/** The folders in which a new plan may appear, and the plans at the top, for a watcher. */
export function otherPlanPlaces(workspace: Workspace): string[] {
  return layoutsOf(workspace).flatMap(({ start = workspace.root, plans: [pattern = ''] }) =>
    pattern.startsWith('*') ? start : placesToWatch(start, pattern),
  );
}

function layoutsOf(workspace: Workspace): PlacedLayout[] {
  return [...LAYOUTS, ...layoutsFromSettings(workspace), ...packageLayouts(workspace)];
}

/** A session that was started below the top also sees the plans of each folder on the way up. */
function packageLayouts({ root, launchFolder }: Workspace): PlacedLayout[] {
  const starts: string[] = [];
  for (let folder = launchFolder; folder !== root && isInside(root, folder); folder = dirname(folder))
    starts.push(folder);
  return starts.flatMap((start) =>
    [PACKAGE_LAYOUT, ...LAYOUTS].map((layout) => ({ ...layout, start, isOfPackage: true })),
  );
}

function layoutsFromSettings(workspace: Workspace): PlacedLayout[] {
  const { root, settings, problems } = workspace;
  const named = settings['plans.folders'].flatMap((folder): PlacedLayout[] => {
    const start = resolve(root, folder);
    if (isInside(root, start)) return [filesIn(''), foldersIn('')].map((rest) => ({ name: 'custom', start, ...rest }));
    problems.add(`"${folder}" in the setting plans.folders is ignored, because it is outside the project`);
    return [];
  });
  const start = planModeFolder(workspace);
  return start ? [{ name: 'plansDirectory', start, ...filesIn(''), except: SUBAGENT_NOTES }, ...named] : named;
}

/** Claude Code's `plansDirectory`, if that is in the project. Its default folder is shared by all projects. */
function planModeFolder({ root, launchFolder, claude, files, folders, problems }: Workspace): string | undefined {
  const isUsable = (folder: string): boolean =>
    folder !== root && isInside(root, folder) && !isInside(claude.configFolder, folder);
  if (isUsable(claude.planModeFolder)) return claude.planModeFolder;
  if (launchFolder === root || !folders) return undefined;
  // From a subfolder Claude Code does not read the project's settings, but the plans are the project's all the same.
  const text = problems.attempt(() => files.read(join(folders.base, 'settings.json')))?.text;
  const folder = resolve(root, asString(parseObject(text ?? '{}')?.plansDirectory) ?? '.');
  return isUsable(folder) ? folder : undefined;
}
