import type { Settings } from '../../../core/settings/definitions.ts';
import { type DraftWorkspace, displayPath, type Edit, type Outcome } from '../../../core/workspace/workspace.ts';
import type { Extent, MemoryLoad } from '../../../platform/claude/memory-load.ts';
import { WsError } from '../../../platform/errors.ts';
import { PLAIN_FORM } from '../../../platform/files/decode.ts';
import { isInside } from '../../../platform/files/paths.ts';
import { GitHistory } from '../../../platform/git/history.ts';
import { isBlank, linesOf } from '../../../platform/markdown/lines.ts';
import { plural, thousands } from '../../../platform/text/phrases.ts';
import { isAgentMemory } from '../other-indexes.ts';
import { type ContextTarget, contextPath, pointerSentence } from '../pointers.ts';
import { isCompressionDue, measureFile } from '../read-memory.ts';
import { requireMemory, writeMemory } from '../write-memory.ts';
import { chooseCuts } from './choose-cuts.ts';
import { ContextWriter, type Move, type SectionToMove } from './context-writer.ts';
import { GROUP_TITLE } from './moved-text.ts';
import { type Segment, segmentMemory } from './segments.ts';
import { joinTopics, summarize } from './summary.ts';

export type Compression = Outcome & {
  readonly before: Extent;
  readonly after: Extent;
  readonly moves: readonly Move[];
};

/** Weights are estimates, so the result is measured and, rarely, cut again. */
const MAX_PASSES = 4;

export const compressMemory: Edit<Compression> = async (workspace) => {
  const { settings } = workspace;
  const before = measure(workspace);
  if (!isCompressionDue(before, settings)) {
    return { description: `MEMORY.md needs no compression: ${describe(before)}`, before, after: before, moves: [] };
  }
  const target = targetOf(settings);
  const moves: Move[] = [];
  let after = before;
  for (let pass = 0; pass < MAX_PASSES && (after.lines > target.lines || after.size > target.size); pass++) {
    moves.push(...compressOnce(workspace, target));
    after = measure(workspace);
  }
  if (isCompressionDue(after, settings)) {
    throw new WsError(
      'refused',
      `MEMORY.md cannot be compressed enough: what never moves (its title and checkpoints) leaves ${describe(after)}`,
      'Nothing was changed. Clear old checkpoints with "claude-ws checkpoint clear NAME", or shorten the title.',
    );
  }
  const description = `Compressed MEMORY.md from ${before.lines} to ${plural(after.lines, 'line')} (${thousands(before.size)} to ${thousands(after.size)} characters)`;
  return { description, notes: await notesOn(workspace, moves), before, after, moves };
};

function measure(workspace: DraftWorkspace): MemoryLoad {
  const document = requireMemory(workspace);
  return measureFile(workspace.files.read(workspace.memoryPath) ?? { text: '', raw: '', form: PLAIN_FORM }, document);
}

function describe({ lines, size }: Extent): string {
  return `${plural(lines, 'line')}, ${thousands(size)} characters`;
}

/** A lowered threshold takes the target down with it; otherwise compression would be due again at once. */
function targetOf(settings: Settings): Extent {
  const below = (target: number, threshold: number): number =>
    target < threshold ? target : Math.floor((threshold * 8) / 9);
  return {
    lines: below(settings['memory.targetLines'], settings['memory.compressAtLines']),
    size: below(settings['memory.targetSize'], settings['memory.compressAtSize']),
  };
}

function compressOnce(workspace: DraftWorkspace, target: Extent): Move[] {
  const document = requireMemory(workspace);
  const form = workspace.files.read(workspace.memoryPath)?.form ?? PLAIN_FORM;
  const segments = segmentMemory(document, form.lineEnd.length);
  const { kept, grouped } = chooseCuts(segments, target);
  const writer = new ContextWriter(
    workspace,
    document,
    form,
    segments.flatMap(({ pointers }) => pointers),
  );
  const pointersTo = (moving: SectionToMove, summary: string): readonly string[] => {
    const stored = writer.store(moving);
    const lead = /[.!?。]$/.test(summary) ? summary : `${summary}.`;
    return stored.isNew ? [...moving.pointers, `${lead} ${pointerTo(workspace, stored)}`] : moving.pointers;
  };
  const render = (segment: Segment): string[] => {
    const { head, units, tail, pointers } = segment;
    const whole = linesOf(document.lines, segment);
    const count = kept.get(segment) ?? units.length;
    if (count === units.length) return whole;
    const [staying, leaving] = [units.slice(0, count), units.slice(count)];
    const title = segment.title || (segments.some((other) => other.title) ? 'Overview' : 'More entries');
    const moving = { title, moved: leaving.flatMap(({ lines }) => lines), whole, pointers };
    const gap = count > 0 || (head.length === 0 && segment.start > 0) ? [''] : [];
    return [
      ...head,
      ...staying.flatMap(({ lines }) => lines),
      ...gap,
      ...pointersTo(moving, summarize(leaving)),
      ...tail,
    ];
  };

  const rendered = new Map(segments.map((segment) => [segment, render(segment)]));
  const members = segments.filter((segment) => grouped.has(segment));
  const [first] = members;
  if (first) {
    // An earlier group is added to, not nested inside the new one.
    const earlier = members.find(
      ({ title, units, pointers }) => title === GROUP_TITLE && !units.length && pointers.length,
    );
    const moved = members.flatMap((segment) => (segment === earlier ? [] : (rendered.get(segment) ?? [])));
    const tail = isBlank(rendered.get(members.at(-1) ?? first)?.at(-1)) ? [''] : [];
    if (tail.length > 0 && isBlank(moved.at(-1))) moved.pop();
    const moving = { title: GROUP_TITLE, moved, whole: moved, pointers: earlier?.pointers ?? [] };
    const summary = joinTopics(members.map(({ title }) => title)) || plural(members.length, 'section');
    for (const segment of members) rendered.set(segment, []);
    rendered.set(first, [`## ${GROUP_TITLE}`, ...pointersTo(moving, summary), ...tail]);
  }
  writeMemory(workspace, [...rendered.values()].flat());
  return writer.moves;
}

/** A subagent is given the main MEMORY.md as well as its own, so "the memory folder" alone would not tell it where. */
function pointerTo(workspace: DraftWorkspace, target: ContextTarget): string {
  const place = isAgentMemory(workspace) ? ` (${displayPath(workspace, contextPath(workspace, target))})` : '';
  return pointerSentence(target) + place;
}

async function notesOn(workspace: DraftWorkspace, moves: readonly Move[]): Promise<string[]> {
  const { mainRoot, host, checkout } = workspace;
  const notes = moves.map(({ title, path, lines, secret }) => {
    const reason = secret ? `, out of the repository because it seems to hold a secret (${secret})` : '';
    return `${secret ? 'A section' : `"${title}"`}: ${plural(lines, 'line')} to ${displayPath(workspace, path)}${reason}`;
  });
  const shared = moves.find(({ isPrivate, path }) => !isPrivate && isInside(mainRoot, path));
  if (checkout && shared && !(await new GitHistory(mainRoot, host.env).isIgnored(shared.path))) {
    const remedy = 'Add it to .gitignore, or run "claude-ws config set memory.privateContext true".';
    notes.push(`.claude/context/ is not git-ignored, so the moved text can end up in a commit. ${remedy}`);
  }
  return notes;
}
