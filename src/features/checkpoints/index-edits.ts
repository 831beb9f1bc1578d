import type { DraftWorkspace } from '../../core/workspace/workspace.ts';
import { type MarkdownDocument, parseMarkdown } from '../../platform/markdown/document.ts';
import { inertLine } from '../../platform/markdown/escape.ts';
import { insertBlock, isBlank, joinLines, removeBlock, replaceLines } from '../../platform/markdown/lines.ts';
import { readDocument } from '../../platform/markdown/read-document.ts';
import { titleOf } from '../../platform/markdown/sections.ts';
import { formatMonthDay } from '../../platform/text/dates.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { findCheckpointIndex } from '../memory/checkpoint-index.ts';
import type { Checkpoint } from '../memory/read-checkpoints.ts';
import { memoryOrNew, writeMemory } from '../memory/write-memory.ts';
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
  writeMemory(workspace, replaceLines(lines, own ?? { start: at, end: at }, [bullet, ...gap]));
}

/** Removes the bullets that `isDoomed` picks, and the section with the last of them. */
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
}

/** Removes the index's own lines, and keeps any text that the user put in the section. */
function withoutEmptyIndex(document: MarkdownDocument): readonly string[] {
  const index = findCheckpointIndex(document);
  if (!index) return document.lines;
  const { start, end, headingEnd, resumeLine = end } = index;
  if (document.lines.slice(headingEnd, resumeLine).every(isBlank)) return removeBlock(document.lines, index);
  return removeBlock(removeBlock(document.lines, { start: resumeLine, end }), { start, end: headingEnd });
}
