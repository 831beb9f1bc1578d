import { join } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { WsError } from '../../platform/errors.ts';
import { Problems } from '../../platform/files/files.ts';
import { isInside } from '../../platform/files/paths.ts';
import { MANIFEST_KINDS } from './manifests/kinds.ts';
import type { Manifest, Place, Reader } from './manifests/manifest.ts';
import { pathsBelow, type TreeSample } from './sample-tree.ts';

export type Part = Manifest & { readonly folder: string; readonly family: string };

type Candidate = { readonly folder: string; readonly name: string; readonly family: string; readonly reader: Reader };

const MAX_MANIFESTS = 80;
const MAX_DEPTH = 4;
/** What is in these serves the project, and is not what it is made of. */
const ASIDE =
  /(^|\/)(tests?|e2e|fuzz|bench(marks?|es)?|docs?|samples?|demos?|templates?|scripts|support|archived?|buildSrc|build-logic)(\/|$)/i;
const GENERATED_RUNNER = /^(android|ios|macos|linux|windows)(\/|$)/;

/** The project's own manifests, shallowest first. */
export function findParts(workspace: Workspace, tree: TreeSample): Part[] {
  const candidates = [...tree]
    .filter(([folder]) => folder.split('/').length <= MAX_DEPTH)
    .flatMap(([folder, names]) =>
      MANIFEST_KINDS.flatMap(([family, pattern, reader]) =>
        names.filter((name) => pattern.test(name)).map((name) => ({ folder, name, family, reader })),
      ),
    );
  return candidates
    .filter((candidate) => isOwn(candidate, tree))
    .slice(0, MAX_MANIFESTS)
    .flatMap((candidate) => workspace.problems.attempt(() => readPart(workspace, tree, candidate)) ?? []);
}

function isOwn({ folder, family }: Pick<Part, 'folder' | 'family'>, tree: TreeSample): boolean {
  if (family === 'tasks') return folder === '';
  // .NET keeps tests in projects of their own, which is how we learn that there are any.
  if (ASIDE.test(family === 'dotnet' ? folder.replace(/tests?/gi, '') : folder)) return false;
  return foldersUpFrom(folder).every((top) => {
    const names = tree.get(top) ?? [];
    const rest = folder.slice(top.length).replace(/^\//, '');
    // Unity writes the solution and the projects in its folder, and fills it with other people's packages.
    if (names.includes('ProjectSettings') && names.includes('Assets')) return rest === '' && family !== 'dotnet';
    if (family === 'xcode' && names.includes('Package.swift') && rest !== '') return false;
    if (rest === '') return true;
    if (family === 'cmake' && names.includes('CMakeLists.txt')) return false;
    const hasRunners = names.some((name) => /^(pubspec\.yaml|(metro|capacitor)\.config\.\w+|app\.json)$/.test(name));
    return !(hasRunners && GENERATED_RUNNER.test(rest));
  });
}

function foldersUpFrom(folder: string): string[] {
  return folder === '' ? [''] : [folder, ...foldersUpFrom(folder.replace(/\/?[^/]+$/, ''))];
}

function readPart({ files, root }: Workspace, tree: TreeSample, { folder, name, family, reader }: Candidate): Part {
  const path = join(root, folder, name);
  const text = files.info(path)?.isFolder ? '' : (files.read(path)?.text ?? '');
  const readQuietly = (other: string): string =>
    (isInside(root, other) ? new Problems().attempt(() => files.read(other))?.text : undefined) ?? '';
  const place: Place = {
    fileName: name,
    beside: tree.get(folder) ?? [],
    around: foldersUpFrom(folder).flatMap((top) => tree.get(top) ?? []),
    below: pathsBelow(tree, folder),
    read: (other) => readQuietly(join(root, folder, other)),
    readAround: (other) => foldersUpFrom(folder).map((top) => readQuietly(join(root, top, other))),
  };
  try {
    return { ...reader(text, place), folder, family };
  } catch {
    throw new WsError('unreadable', `${path} does not parse, so MEMORY.md says nothing of it`);
  }
}

/** The sampled paths without those that are set aside or generated. */
export function ownPaths(tree: TreeSample): string[] {
  const folders = [...tree].filter(([folder]) => isOwn({ folder, family: '' }, tree));
  return pathsBelow(new Map(folders), '');
}
