import { basename, dirname } from 'node:path';
import { listContext } from '../../../core/workspace/list-notes.ts';
import { pickByName } from '../../../core/workspace/pick-by-name.ts';
import { type DraftWorkspace, displayPath, type Edit } from '../../../core/workspace/workspace.ts';
import { WsError } from '../../../platform/errors.ts';
import { isInside, stem } from '../../../platform/files/paths.ts';
import { parseMarkdown } from '../../../platform/markdown/document.ts';
import { inertLine } from '../../../platform/markdown/escape.ts';
import {
  contains,
  isBlank,
  joinLines,
  linesOf,
  replaceLines,
  splitLines,
  trimLines,
} from '../../../platform/markdown/lines.ts';
import { proseLines, titleOf } from '../../../platform/markdown/sections.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { slugify } from '../../../platform/text/slug.ts';
import { appendBlock } from '../add-entry.ts';
import { completeFromCopy, hasCopy, keepCopy } from '../context-copies.ts';
import { contextPath, readPointerSentence } from '../pointers.ts';
import { isCompressionDue, readMemory } from '../read-memory.ts';
import { requireMemory, writeMemory } from '../write-memory.ts';
import { findBlocks, movedLines, ORIGIN_NOTE, type Part, readParts, withoutBlocks } from './moved-text.ts';
import { isGroup } from './rewrite-index.ts';
import { pointersOf, type Segment, segmentMemory } from './segments.ts';
import { groupedSections, levelOf, ungroup, withSections } from './ungroup.ts';
import { weaveLines } from './weave.ts';

type Restored = { readonly path: string; readonly lines: number; readonly keepsFile?: boolean };
type PlacedPointer = { readonly index: number; readonly path: string; readonly segment: Segment };

/** Brings a context file's text back into MEMORY.md. `topic` is the file's name or the section's title. */
export function expandMemory(topic: string): Edit {
  return (workspace) => {
    const restored = restoreTopic(workspace, topic);
    const after = readMemory(workspace)?.value;
    const notes = [
      ...restored
        .filter(({ keepsFile }) => keepsFile)
        .map(({ path }) => `${displayPath(workspace, path)} stays, with the text that did not come from MEMORY.md.`),
      ...(after && isCompressionDue(after, workspace.settings)
        ? [`MEMORY.md has ${plural(after.lines, 'line')} now, so compression is due.`]
        : []),
    ];
    const count = restored.reduce((total, { lines }) => total + lines, 0);
    const names = [...new Set(restored.map(({ path }) => basename(path)))].join(' and ');
    return { description: `Brought ${plural(count, 'line')} from ${names} back into MEMORY.md`, notes };
  };
}

function restoreTopic(workspace: DraftWorkspace, topic: string): Restored[] {
  const isTitle = (title: string): boolean =>
    title === topic || (!!slugify(topic) && slugify(title) === slugify(topic));
  const pointers = pointersIn(workspace);
  const notes = [...pointers.map(({ path }) => ({ path, file: basename(path) })), ...listContext(workspace)].filter(
    (note, at, all) => all.findIndex(({ path }) => path === note.path) === at,
  );
  const known =
    notes.find(({ file, path }) => path === topic || file === topic || file === `${topic}.md`) ??
    pointers.find(({ segment }) => isTitle(segment.title));
  const grouped = known ? [] : restoreGrouped(workspace, isTitle);
  if (grouped.length > 0) {
    const inner = pointersIn(workspace).find(({ segment }) => isTitle(segment.title) && !isGroup(segment));
    return [...grouped, ...(inner ? restoreSection(workspace, inner.path) : [])];
  }
  const { path } = known ?? pickByName(notes, ({ file }) => file, topic, 'context file');
  const pointsAtIt = (_: string, lines: readonly string[]): boolean =>
    lines.some((line) => leadsTo(workspace, line, path));
  const holder = pointers.some((pointer) => pointer.path === path) ? [] : restoreGrouped(workspace, pointsAtIt);
  return [...holder, ...restoreSection(workspace, path)];
}

/** A section can have a second file, for text that had to stay private. The later one must come back first. */
function restoreSection(workspace: DraftWorkspace, path: string): Restored[] {
  const segment = pointersIn(workspace).find((pointer) => pointer.path === path)?.segment;
  const paths = (segment ? pointersOf(segment) : []).flatMap((line) => pathOf(workspace, line) ?? []);
  const hasMoved = (other: string): boolean =>
    (workspace.files.exists(other) || hasCopy(workspace, other)) && findBlocks(readLines(workspace, other)).length > 0;
  const together = paths.includes(path) ? paths.filter((other) => other === path || hasMoved(other)) : [path];
  const latestFirst = segment?.rank === 'top' ? together.toReversed() : together;
  return [...new Set(latestFirst)].map((one) => restoreFile(workspace, one));
}

function restoreGrouped(workspace: DraftWorkspace, isWanted: (title: string, lines: string[]) => boolean): Restored[] {
  for (const { path, segment } of pointersIn(workspace).filter((pointer) => isGroup(pointer.segment))) {
    const lines = workspace.problems.attempt(() => readLines(workspace, path)) ?? [];
    const sections = groupedSections(lines, levelOf(segment));
    const section = sections.find((one) => isWanted(one.title, linesOf(lines, one)));
    if (!section) continue;
    if (sections.length === 1) return [restoreFile(workspace, path)];
    ungroup(workspace, path, lines, section);
    if (hasCopy(workspace, path)) keepCopy(workspace, path);
    return [{ path, lines: section.end - section.start }];
  }
  return [];
}

function restoreFile(workspace: DraftWorkspace, path: string): Restored {
  const { files, memoryFolder } = workspace;
  const memory = requireMemory(workspace);
  const lines = readLines(workspace, path);
  const rest = withoutBlocks(lines);
  const own = parseMarkdown(joinLines(rest.filter((line) => line !== ORIGIN_NOTE)));
  const title = titleOf(own);
  const ownText = trimLines(title ? replaceLines(own.lines, title, []) : own.lines);
  const cuts = cutsIn(lines);
  // Text that never came from MEMORY.md stays where it is, unless it is all that there is.
  const keepsFile = cuts.length > 0 && ownText.some((line) => !isBlank(line) && !memory.lines.includes(line));
  const steps = cuts.length > 0 ? cuts : [[{ moved: ownText }]];
  const text = steps.flatMap(movedLines);
  const pointer = pointersIn(workspace).find((one) => one.path === path);
  writeMemory(
    workspace,
    pointer
      ? putBack(workspace, memory.lines, pointer, steps, keepsFile)
      : appendBlock(memory, [`## ${inertLine(title?.title ?? stem(path))}`, ...text]),
  );
  if (keepsFile) files.write(path, joinLines(withoutNote(rest)));
  else files.remove(path);
  if (hasCopy(workspace, path)) keepCopy(workspace, path);
  const folder = dirname(path);
  if (isInside(memoryFolder, folder) && files.list(folder).length === 0) files.removeFolder(folder);
  return { path, lines: text.length, keepsFile };
}

/** Latest first. Each later cut of version 1 took the text above the one before it, so together they are one run. */
function cutsIn(lines: readonly string[]): Part[][] {
  const blocks = findBlocks(lines).toReversed();
  const partsOf = (version: number): Part[][] =>
    blocks.filter((block) => block.version === version).map((block) => readParts(lines, block));
  const old = partsOf(1);
  return [...partsOf(2), ...(old.length > 0 ? [old.flat()] : [])];
}

function putBack(
  workspace: DraftWorkspace,
  lines: readonly string[],
  { index, path, segment }: PlacedPointer,
  steps: readonly Part[][],
  keepsPointer: boolean,
): string[] {
  const pointer = lines[index] ?? '';
  const isPointer = (line: string): boolean => line === pointer;
  if (isGroup(segment) && stem(path).includes('more-topics')) {
    const woven = steps.reduce(withSections, [...lines]);
    if (keepsPointer) return woven;
    const at = woven.indexOf(pointer);
    const isAlone = segment.units.length === 1;
    const start = isAlone ? at - (index - segment.start) : at;
    return replaceLines(woven, { start, end: isAlone ? start + segment.end - segment.start : at + 1 }, []);
  }
  const body = { start: segment.start + segment.head.length, end: segment.end - segment.tail.length };
  const range = contains(body, index) ? body : { start: index, end: index + 1 };
  const woven = steps.reduce((current, parts) => weaveLines(parts, current, isPointer), linesOf(lines, range));
  const at = woven.findIndex((line) => isPointer(line) && leadsTo(workspace, line, path));
  const gap = at > 0 && !isBlank(woven[at - 1]) ? [''] : [];
  return replaceLines(
    lines,
    range,
    replaceLines(woven, { start: at, end: at + 1 }, keepsPointer ? [...gap, pointer] : []),
  );
}

function readLines(workspace: DraftWorkspace, path: string): string[] {
  completeFromCopy(workspace, path);
  const file = workspace.files.read(path);
  if (!file)
    throw new WsError('not-found', `${displayPath(workspace, path)} is not there`, 'See "claude-ws housekeep".');
  if (file.encodingWarning)
    throw new WsError('encoding', `${path} cannot be moved, because ${file.encodingWarning}`, 'Save it as UTF-8.');
  return splitLines(file.text);
}

function pathOf(workspace: DraftWorkspace, line: string): string | undefined {
  const target = readPointerSentence(line);
  return target && contextPath(workspace, target);
}

const leadsTo = (workspace: DraftWorkspace, line: string, path: string): boolean => pathOf(workspace, line) === path;

function pointersIn(workspace: DraftWorkspace): PlacedPointer[] {
  const memory = requireMemory(workspace);
  const segments = segmentMemory(memory, 1);
  return proseLines(memory).flatMap(({ index, line }) => {
    const path = pathOf(workspace, line);
    const segment = path && segments.find((one) => contains(one, index));
    return path && segment ? [{ index, path, segment }] : [];
  });
}

function withoutNote(lines: readonly string[]): string[] {
  const at = lines.lastIndexOf(ORIGIN_NOTE);
  return at < 0
    ? [...lines]
    : replaceLines(lines, { start: at > 0 && isBlank(lines[at - 1]) ? at - 1 : at, end: at + 1 }, []);
}
