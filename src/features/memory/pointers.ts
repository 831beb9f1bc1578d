import { join, resolve } from 'node:path';
import type { Workspace } from '../../core/workspace/workspace.ts';
import { startsAtHome } from '../../platform/files/paths.ts';
import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { findLinks, localTarget } from '../../platform/markdown/inline.ts';
import { contains, type LineRange } from '../../platform/markdown/lines.ts';
import { proseLines } from '../../platform/markdown/sections.ts';

/** A place where MEMORY.md sends the reader to a file. */
export type Pointer = {
  readonly line: number;
  readonly from: number;
  readonly to: number;
  readonly target: string;
  /** A link's text. */
  readonly label?: string;
};

/** A context file: in the repository, or in the memory folder when it is private. */
export type ContextTarget = {
  readonly name: string;
  readonly isPrivate: boolean;
  /** A part of an index of links. It lies beside MEMORY.md, so that its links lead to the same files. */
  readonly isIndex?: boolean;
};

export const INDEX_PREFIX = 'index-';

const SENTENCE = /See `?((?:\.claude\/)?context\/|(?=index-))([^`\n]+?\.md)`?( in the memory folder)? for details\.?/;
const CONTEXT_PATH = /(?<![\w/~])`?(\.claude\/context\/[^\s`'"()<>[\]{}*]+\.md)`?/g;

/** From the memory folder when it is private, else from the project's top. */
function writtenPath({ name, isPrivate, isIndex }: ContextTarget): string {
  return isIndex ? name : `${isPrivate ? '' : '.claude/'}context/${name}`;
}

export function pointerSentence(target: ContextTarget): string {
  return `See ${writtenPath(target)}${target.isPrivate ? ' in the memory folder' : ''} for details`;
}

export function readPointerSentence(line: string): ContextTarget | undefined {
  const [, folder, name, inMemory] = SENTENCE.exec(line) ?? [];
  const isPrivate = !folder?.startsWith('.claude');
  if (!name || (isPrivate && !inMemory) || name.split(/[\\/]/).includes('..')) return undefined;
  return folder ? { name, isPrivate } : { name, isPrivate, isIndex: true };
}

/** What a pointer's line says before its sentence. */
export function pointerSummary(line: string): string {
  return line.slice(0, SENTENCE.exec(line)?.index).replace(/[\s.]+$/, '');
}

export function contextPath({ folders, memoryFolder }: Workspace, { name, isPrivate, isIndex }: ContextTarget): string {
  if (isIndex) return join(memoryFolder, name);
  return isPrivate || !folders ? join(memoryFolder, 'context', name) : join(folders.context, name);
}

/** Links and paths of context files. A file name in prose is not a pointer: it may be an example or history. */
export function findPointers(document: MarkdownDocument, skipped?: LineRange): Pointer[] {
  const lines = proseLines(document).filter(({ index }) => !skipped || !contains(skipped, index));
  const pointers: Pointer[] = findLinks(document, lines).flatMap((link) => {
    const target = localTarget(link.target);
    return target && /\.\w+$|\/$/.test(target) ? [{ ...link, target }] : [];
  });
  for (const { index, line } of lines.filter(({ line }) => line.includes('context/') || line.includes(INDEX_PREFIX))) {
    const add = (match: RegExpExecArray, target: string): void => {
      const [from, to] = [match.index, match.index + match[0].length];
      if (pointers.some((known) => known.line === index && known.from < to && known.to > from)) return;
      pointers.push({ line: index, from, to, target });
    };
    const [sentence, context] = [SENTENCE.exec(line), readPointerSentence(line)];
    if (sentence && context) add(sentence, writtenPath(context));
    for (const match of line.matchAll(CONTEXT_PATH)) add(match, match[1] ?? '');
  }
  return pointers;
}

/** Where a link may lead. People write links relative to the memory folder, its parent or the project's top. */
export function placesOf({ memoryFolder, root, mainRoot, host }: Workspace, target: string): string[] {
  if (startsAtHome(target)) return [join(host.home, target.slice(2))];
  const bases = target.startsWith('.claude/')
    ? [mainRoot, root]
    : [memoryFolder, root, mainRoot, join(memoryFolder, '..')];
  const places = bases.map((base) => resolve(base, target));
  return target.startsWith('/') ? [target, join(root, target)] : places;
}
