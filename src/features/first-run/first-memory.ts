import { basename, join } from 'node:path';
import { markdownFiles } from '../../core/workspace/folders.ts';
import { projectTemplate } from '../../core/workspace/templates.ts';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { relativePosix } from '../../platform/files/paths.ts';
import { codeSpan, inertLine } from '../../platform/markdown/escape.ts';
import { listSome, shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { aboutProject } from './about.ts';
import { commandsOf, dependenciesOf, labelOf, stackOf } from './describe-stack.ts';
import { findParts, type Part } from './find-parts.ts';
import { toolEntries } from './mcp-servers.ts';
import { sampleTree, type TreeSample } from './sample-tree.ts';

const MAX_PACKAGES = 20;

const entry = (text: string): string => `- ${inertLine(shorten(maskSecrets(text), 300, '...'))}`;
const section = (title: string, entries: readonly string[]): string | undefined =>
  entries.length > 0 ? [`## ${title}`, ...entries].join('\n') : undefined;

/** The first MEMORY.md. Every statement in it comes from the project's files. */
export function firstMemory(workspace: Workspace): string {
  const tree = sampleTree(workspace);
  const parts = findParts(workspace, tree);
  const top = parts.filter(({ folder, language }) => folder === '' && language);
  const stack = stackOf(parts, tree);
  const dependencies = dependenciesOf(top, parts);
  const about = aboutProject(workspace, parts, tree);
  const reference = [
    ...(stack ? [`Stack: ${stack}`] : []),
    ...(dependencies.length > 0 ? [`Uses: ${listSome(dependencies, 12)}`] : []),
    ...commandsOf(parts),
  ];
  return projectTemplate(workspace, 'MEMORY.md', {
    name: inertLine(shorten(top.find(({ name }) => name)?.name ?? basename(workspace.mainRoot), 100, '...')),
    about: about ? entry(about).slice(2) : undefined,
    reference: section('Quick Reference', reference.map(entry)),
    packages: section('Packages', packages(parts).map(entry)),
    docs: section('Documentation', documentation(workspace, tree).map(entry)),
    tools: section('Available Tools', toolEntries(workspace)),
  });
}

/** One line for each folder below the top that has a manifest. */
function packages(parts: readonly Part[]): string[] {
  const nested = parts.filter(({ folder, language }) => folder && language);
  const folders = [...new Set(nested.map(({ folder }) => folder))];
  const lines = folders.slice(0, MAX_PACKAGES).map((folder) => {
    const own = nested.filter((part) => part.folder === folder);
    const languages = [...new Set(own.flatMap(({ language }) => language ?? []))];
    const stack = languages.map((language) =>
      labelOf(
        language,
        own.filter((part) => part.language === language),
      ),
    );
    const [name, uses] = [own.find((part) => part.name)?.name, listSome(dependenciesOf(own, parts), 5)];
    return `${codeSpan(`${folder}/`)}${name ? ` (${name})` : ''}: ${stack.join(', ')}${uses && `; uses ${uses}`}`;
  });
  return folders.length > MAX_PACKAGES ? [...lines, 'and more'] : lines;
}

function documentation(workspace: Workspace, folders: TreeSample): string[] {
  const { root, files } = workspace;
  const atTop = (folders.get('') ?? []).filter((name) =>
    /^(readme|contributing|claude|agents|architecture)(\.\w+)?$/i.test(name),
  );
  const tucked = ['.claude/CLAUDE.md', '.github/CONTRIBUTING.md'].filter((path) => files.exists(join(root, path)));
  const inFolders = ['docs', 'doc', '.claude/guides', '.claude/rules'].flatMap((folder) => {
    const isThere =
      files.exists(join(root, folder)) && workspace.problems.attempt(() => files.info(join(root, folder)))?.isFolder;
    const paths = folder.startsWith('.')
      ? markdownFiles(workspace, join(root, folder)).map((path) => relativePosix(join(root, folder), path))
      : folders.get(folder);
    return isThere && paths?.length ? [`${codeSpan(`${folder}/`)}: ${listSome(paths, 8)}`] : [];
  });
  return [...[...atTop, ...tucked].map(codeSpan), ...inFolders];
}
