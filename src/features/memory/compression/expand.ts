import { dirname } from 'node:path';
import { listContext, type Note } from '../../../core/workspace/list-notes.ts';
import { pickByName } from '../../../core/workspace/pick-by-name.ts';
import { type DraftWorkspace, displayPath, type Edit } from '../../../core/workspace/workspace.ts';
import { WsError } from '../../../platform/errors.ts';
import { stem } from '../../../platform/files/paths.ts';
import { type MarkdownDocument, parseMarkdown } from '../../../platform/markdown/document.ts';
import { inertLine } from '../../../platform/markdown/escape.ts';
import {
  isBlank,
  joinLines,
  removeBlock,
  replaceLines,
  splitLines,
  trimLines,
} from '../../../platform/markdown/lines.ts';
import { readDocument } from '../../../platform/markdown/read-document.ts';
import { proseLines, titleOf } from '../../../platform/markdown/sections.ts';
import { plural } from '../../../platform/text/phrases.ts';
import { slugify } from '../../../platform/text/slug.ts';
import { appendBlock } from '../add-entry.ts';
import { contextPath, readPointerSentence } from '../pointers.ts';
import { isCompressionDue, readMemory } from '../read-memory.ts';
import { requireMemory, writeMemory } from '../write-memory.ts';
import { GROUP_TITLE, ORIGIN_NOTE, takeMovedText } from './moved-text.ts';

/** Brings a context file's text back into MEMORY.md. `topic` is the file's name or the section's title. */
export function expandMemory(topic: string): Edit {
  return (workspace) => {
    const { files, settings } = workspace;
    const memory = requireMemory(workspace);
    const note = findTopic(workspace, memory, topic);
    const file = files.read(note.path);
    if (!file || file.encodingWarning)
      throw new WsError(
        'encoding',
        `${note.path} cannot be moved, because ${file?.encodingWarning}`,
        'Save it as UTF-8.',
      );

    const { moved, rest } = takeMovedText(splitLines(file.text));
    const own = parseMarkdown(joinLines(rest.filter((line) => line !== ORIGIN_NOTE)));
    const title = titleOf(own);
    const ownText = trimLines(title ? replaceLines(own.lines, title, []) : own.lines);
    // Text that never came from MEMORY.md stays where it is, unless it is all that there is.
    const keepsFile = moved.length > 0 && ownText.some((line) => !isBlank(line) && !memory.lines.includes(line));
    // Each later cut took the text above the one before it.
    const text = moved.length > 0 ? moved.toReversed().flat() : ownText;
    const pointer = pointersIn(workspace, memory).find(({ path }) => path === note.path);
    const lines = pointer
      ? replacePointer(memory, pointer.index, text, keepsFile)
      : appendBlock(memory, [`## ${inertLine(title?.title ?? stem(note.path))}`, ...text]);
    writeMemory(workspace, lines);
    if (keepsFile) files.write(note.path, joinLines(withoutNote(rest)));
    else files.remove(note.path);
    if (!pointer && !keepsFile) dropGroupedPointer(workspace, note);
    if (note.isPrivate && files.list(dirname(note.path)).length === 0) files.removeFolder(dirname(note.path));

    const after = readMemory(workspace)?.value;
    const notes = [
      ...(keepsFile
        ? [`${displayPath(workspace, note.path)} stays, with the text that did not come from MEMORY.md.`]
        : []),
      ...(after && isCompressionDue(after, settings)
        ? [`MEMORY.md has ${plural(after.lines, 'line')} now, so compression is due.`]
        : []),
    ];
    return { description: `Brought ${plural(text.length, 'line')} from ${note.file} back into MEMORY.md`, notes };
  };
}

/** A section whose pointer was grouped behind another one leaves that pointer, and its heading, in the group's file. */
function dropGroupedPointer(workspace: DraftWorkspace, note: Note): void {
  for (const { path } of listContext(workspace)) {
    const group = workspace.problems.attempt(() => readDocument(workspace.files, path));
    if (!group || titleOf(group)?.title !== GROUP_TITLE) continue;
    const at = pointersIn(workspace, group).find((pointer) => pointer.path === note.path)?.index;
    if (at === undefined) continue;
    const start = group.headings.find(({ end }) => end === at)?.start ?? at;
    workspace.files.write(path, joinLines(removeBlock(group.lines, { start, end: at + 1 })));
  }
}

function pointersIn(workspace: DraftWorkspace, memory: MarkdownDocument): Array<{ index: number; path: string }> {
  return proseLines(memory).flatMap(({ index, line }) => {
    const target = readPointerSentence(line);
    return target ? [{ index, path: contextPath(workspace, target) }] : [];
  });
}

function findTopic(workspace: DraftWorkspace, memory: MarkdownDocument, topic: string): Note {
  const notes = listContext(workspace);
  const headingAbove = (index: number): string => memory.headings.findLast(({ start }) => start < index)?.title ?? '';
  const named = notes.find(({ file, path }) => path === topic || file === topic || file === `${topic}.md`);
  const titled = pointersIn(workspace, memory).find(
    ({ index }) => slugify(topic) && slugify(headingAbove(index)) === slugify(topic),
  );
  return (
    named ??
    notes.find(({ path }) => path === titled?.path) ??
    pickByName(notes, ({ file }) => file, topic, 'context file')
  );
}

function replacePointer(
  memory: MarkdownDocument,
  line: number,
  text: readonly string[],
  keepsPointer: boolean,
): string[] {
  const { lines, headings } = memory;
  const heading = headings.find(({ end }) => end === line);
  // The blank line above a pointer, and a group's heading, came with the pointer.
  const isGroup = heading?.title === GROUP_TITLE && !keepsPointer;
  const start = isGroup ? heading.start : line > 0 && isBlank(lines[line - 1]) ? line - 1 : line;
  const pointer = keepsPointer ? ['', lines[line] ?? ''] : [];
  return replaceLines(lines, { start, end: line + 1 }, [...text, ...pointer]);
}

function withoutNote(lines: readonly string[]): string[] {
  const at = lines.lastIndexOf(ORIGIN_NOTE);
  return at < 0
    ? [...lines]
    : replaceLines(lines, { start: at > 0 && isBlank(lines[at - 1]) ? at - 1 : at, end: at + 1 }, []);
}
