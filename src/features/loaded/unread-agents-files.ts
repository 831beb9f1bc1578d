import { basename, dirname, join } from 'node:path';
import { displayPath, type Edit, type Workspace } from '../../core/workspace/workspace.ts';
import type { InstructionFile } from '../../platform/claude/instructions/loader.ts';
import { WsError } from '../../platform/errors.ts';
import { fileSignature, isInside, relativePosix } from '../../platform/files/paths.ts';
import { parseMarkdown } from '../../platform/markdown/document.ts';
import { insertBlock, joinLines } from '../../platform/markdown/lines.ts';
import { projectInstructions } from './project-instructions.ts';

export type UnreadAgentsFile = {
  readonly path: string;
  readonly lines: number;
  /** The CLAUDE.md that is read in its place, and that `importAgentsFile` edits. */
  readonly shadowedBy: string;
};

/** With this share of its phrases in what Claude does get, a file is a copy that has drifted a little. */
const COPY_SHARE = 0.5;
const MAX_POINTER_SIZE = 1000;
const MIN_GUIDE_SIZE = 2000;

/** The project's AGENTS.md files that say something which Claude is never given. */
export function unreadAgentsFiles(workspace: Workspace): UnreadAgentsFile[] {
  const { files, cache } = workspace;
  const all = projectInstructions(workspace);
  const loaded = all.filter(({ holdback }) => !holdback);
  // Beside a main one, an AGENTS.md in `.claude/` is what other tools read about that folder.
  const isAboutFolder = ({ path }: InstructionFile): boolean =>
    basename(dirname(path)) === '.claude' && files.exists(join(path, '../../AGENTS.md'));
  return all.flatMap((file) => {
    const shadow = isShadowed(workspace, file) && !isAboutFolder(file) ? shadowOf(workspace, file, loaded) : undefined;
    if (!shadow || isSeparateGuide(file, loaded)) return [];
    // A symlink that was not followed may lead to the very same text.
    if ([file, ...loaded].some(({ size }) => size === 0)) return [];
    const signature = [file, ...loaded].map(({ path }) => fileSignature(path)).join();
    const isMissed = cache.remember(`unread:${file.path}`, signature, () => {
      const [own = '', ...given] = [file, ...loaded].map(({ path }) => files.read(path)?.text ?? '');
      return !isPointer(own) && sharedPart(own, given.join('\n')) < COPY_SHARE;
    });
    return isMissed ? [{ path: file.path, lines: file.lines, shadowedBy: shadow.path }] : [];
  });
}

function isShadowed({ root }: Workspace, { path, holdback, importedBy }: InstructionFile): boolean {
  return holdback === 'claude-md' && !importedBy && isInside(root, path);
}

/** The nearest of the files that keep AGENTS.md out: one of the project's before one above it, a shared one first. */
function shadowOf(
  { root }: Workspace,
  agents: InstructionFile,
  loaded: readonly InstructionFile[],
): InstructionFile | undefined {
  const distance = ({ path, scope }: InstructionFile): number =>
    (isInside(root, path) ? 0 : 1000) +
    (scope === 'local' ? 100 : 0) +
    relativePosix(path, agents.path).split('/').length;
  return loaded
    .filter(({ path, scope }) => scope !== 'user' && /^CLAUDE(\.local)?\.md$/.test(basename(path)))
    .sort((left, right) => distance(left) - distance(right))[0];
}

/** Whoever keeps a full guide for Claude beside the one for other tools chose that, and an import would say much twice. */
function isSeparateGuide(agents: InstructionFile, loaded: readonly InstructionFile[]): boolean {
  const size = loaded.filter(({ scope }) => scope === 'project').reduce((sum, file) => sum + file.size, 0);
  return size >= Math.max(MIN_GUIDE_SIZE, agents.size / 4);
}

function isPointer(text: string): boolean {
  return text.length <= MAX_POINTER_SIZE && text.includes('CLAUDE.md');
}

/** The share of the text's three-word phrases that the other has too. */
function sharedPart(text: string, other: string): number {
  const [own, known] = [phrasesOf(text), new Set(phrasesOf(other))];
  return own.length === 0 ? 1 : own.filter((phrase) => known.has(phrase)).length / own.length;
}

function phrasesOf(text: string): string[] {
  const words = text.toLowerCase().match(/[a-z0-9\u00c0-\u1fff]+|[\u3040-\ud7ff]/g) ?? [];
  return words.slice(2).map((word, index) => `${words[index]} ${words[index + 1]} ${word}`);
}

/** Adds the import under the title of the CLAUDE.md that keeps `path` out. */
export function importAgentsFile(path: string): Edit {
  return (workspace) => {
    const { files, root } = workspace;
    const all = projectInstructions(workspace);
    const agents = all.find((file) => file.path === path);
    const name = displayPath(workspace, path);
    if (!agents) throw new WsError('not-found', `${name} is missing or empty`, 'Run "claude-ws loaded".');
    const loaded = all.filter(({ holdback }) => !holdback);
    const shadow = agents.holdback && shadowOf(workspace, agents, loaded);
    if (!shadow) return { description: `Claude Code reads ${name} already` };

    // A CLAUDE.md above the project serves other projects too, so the project gets its own.
    const [importer, from] = isInside(root, shadow.path)
      ? [shadow.path, dirname(shadow.realPath)]
      : [path.replace(/AGENTS\.md$/, 'CLAUDE.md'), dirname(path)];
    const line = `@${relativePosix(from, path).replaceAll(' ', '\\ ')}`;
    const { lines, blocks, bodyStart } = parseMarkdown(files.read(importer)?.text ?? '');
    const at = blocks[0]?.kind === 'heading' ? blocks[0].end : bodyStart;
    files.write(importer, joinLines(insertBlock(lines, at, [line])));
    return { description: `Added ${line} to ${displayPath(workspace, importer)}` };
  };
}
