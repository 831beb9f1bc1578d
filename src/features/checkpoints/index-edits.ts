import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { inertLine } from '../../platform/markdown/escape.ts';
import { insertBlock, isBlank, joinLines, linesOf, removeBlock, replaceLines } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { headingAt, titleOf } from '../../platform/markdown/sections.ts';
import { formatMonthDay } from '../../platform/text/dates.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { contentEnd } from '../memory/add-entry.ts';
import { type CheckpointBullet, findCheckpointIndex } from '../memory/checkpoint-index.ts';
import type { Checkpoint } from '../memory/read-checkpoints.ts';
import { memoryOrNew, writeMemory } from '../memory/write-memory.ts';
import { keepNotes, NOTES_SECTION, notesUnder } from './bullet-notes.ts';
import { isSameName } from './checkpoint-name.ts';

const HEADING = '## Active Checkpoints';
const RESUME_LINE = 'Resume any: `continue` or `continue {name}`';
const SUMMARY_LENGTH = 100;

function bulletFor({ name, branch, savedAt, leftOff }: Checkpoint, dash: string): string {
  const summary = shorten(
    inertLine(leftOff?.split('\n')[0]?.replace(/^[-*+] /, '') ?? ''),
    SUMMARY_LENGTH,
    '...',
  ).replaceAll('<!--', '<\\!--');
  const details = [branch, formatMonthDay(new Date(savedAt))].filter(Boolean).join(', ');
  return `- **${name}** (${details})${summary ? ` ${dash} ${summary}` : ''}`;
}

/** Adds the checkpoint's bullet at the top of the index, or rewrites it where it is. */
export function indexCheckpoint(workspace: DraftWorkspace, checkpoint: Checkpoint): void {
  const document = memoryOrNew(workspace);
  const { lines } = document;
  const { encoding = 'utf-8' } = workspace.files.read(workspace.memoryPath)?.form ?? {};
  const bullet = bulletFor(checkpoint, /^(utf|windows-125)/.test(encoding) ? '—' : '-');
  const index = findCheckpointIndex(document);
  if (!index) {
    writeMemory(
      workspace,
      insertBlock(lines, titleOf(document)?.end ?? document.bodyStart, [HEADING, bullet, '', RESUME_LINE]),
    );
    return;
  }
  const at = index.bullets[0]?.start ?? index.headingEnd;
  const gap = index.bullets.length > 0 || isBlank(lines[at]) ? [] : [''];
  const own = index.bullets.find(({ name }) => isSameName(name, checkpoint.name));
  const range = own ? { start: own.start, end: own.start + 1 } : { start: at, end: at };
  writeMemory(workspace, replaceLines(lines, range, [bullet, ...gap]));
}

/** Words that were typed at the end of a checkpoint's bullet move to a line below it, where they outlast the bullet. */
export function detachTypedWords(workspace: DraftWorkspace, checkpoint: Checkpoint): void {
  const document = readDocument(workspace.files, workspace.memoryPath);
  const own = document && findCheckpointIndex(document)?.bullets.find(({ name }) => isSameName(name, checkpoint.name));
  const [line, ours] = [document?.lines[own?.start ?? -1] ?? '', bulletFor(checkpoint, '—')];
  const typed = line.startsWith(ours) ? line.slice(ours.length).replace(/^[\s.,;:—–-]+/, '') : '';
  if (document && own && typed)
    writeMemory(workspace, replaceLines(document.lines, { ...own, end: own.start + 1 }, [ours, `  - ${typed}`]));
}

/** Removes the bullets that are picked, and the section with the last of them. What was typed under them is kept. */
export function removeBullets(
  workspace: DraftWorkspace,
  shouldRemove: (name: string, earlier: readonly string[]) => boolean,
): void {
  const document = readDocument(workspace.files, workspace.memoryPath);
  const bullets = (document && findCheckpointIndex(document)?.bullets) ?? [];
  const toRemove = bullets.filter(({ name }, position) =>
    shouldRemove(
      name,
      bullets.slice(0, position).map((other) => other.name),
    ),
  );
  if (!document || toRemove.length === 0) return;
  const lines = toRemove.reduceRight((kept, bullet) => replaceLines(kept, bullet, []), [...document.lines]);
  writeMemory(workspace, toRemove.length < bullets.length ? lines : withoutEmptyIndex(parseMarkdown(joinLines(lines))));
  // Our bullets give a branch and a day. One without a number there is somebody's own note that looks like them.
  const notesOf = (bullet: CheckpointBullet): string[] =>
    /\*\*\s*\([^)]*[\d,/]/.test(document.lines[bullet.start] ?? '')
      ? notesUnder(document, bullet)
      : linesOf(document.lines, bullet);
  keepNotes(workspace, toRemove.flatMap(notesOf));
}

/** Removes the index's own lines, and keeps any text that the user put in the section. */
function withoutEmptyIndex(document: MarkdownDocument): readonly string[] {
  const index = findCheckpointIndex(document);
  if (!index) return document.lines;
  const { start, end, headingEnd, resumeLine = end } = index;
  const body = document.lines.slice(0, contentEnd(document));
  const next = document.headings.find((heading) => heading.start > start)?.start;
  const hasText = body.slice(0, next).some((line, at) => at >= headingEnd && at !== index.resumeLine && !isBlank(line));
  // Without a heading, that text would become part of the section above.
  if (hasText && (headingAt(document, start - 1)?.level ?? 1) > 1) {
    const lines = removeBlock(document.lines, { start: resumeLine, end });
    return replaceLines(lines, { start, end: headingEnd }, [`## ${NOTES_SECTION}`]);
  }
  if (document.lines.slice(headingEnd, resumeLine).every(isBlank)) return removeBlock(document.lines, index);
  return removeBlock(removeBlock(document.lines, { start: resumeLine, end }), { start, end: headingEnd });
}
