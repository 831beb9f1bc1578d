import type { Settings } from '../../../core/settings/definitions.ts';
import { mergeLayers } from '../../../core/settings/read-settings.ts';
import { type DraftWorkspace, displayPath, type Edit, type Outcome } from '../../../core/workspace/workspace.ts';
import type { Extent, MemoryLoad } from '../../../platform/claude/memory-load.ts';
import { WsError } from '../../../platform/errors.ts';
import { PLAIN_FORM } from '../../../platform/files/decode.ts';
import { isInside } from '../../../platform/files/paths.ts';
import { GitHistory } from '../../../platform/git/history.ts';
import { plural, thousands } from '../../../platform/text/phrases.ts';
import { isCompressionDue, measureFile } from '../read-memory.ts';
import { requireMemory } from '../write-memory.ts';
import type { Move } from './context-writer.ts';
import { rewriteIndex } from './rewrite-index.ts';

export type Compression = Outcome & {
  readonly before: Extent;
  readonly after: Extent;
  readonly moves: readonly Move[];
};

/** Weights are estimates, so the result is measured and, rarely, cut again. */
const MAX_PASSES = 4;

/** From here on, Claude Code tells the model to shorten the index itself. */
const CLIENT_THRESHOLD: Extent = { lines: 160, size: 20_000 };
const LIMIT_KEYS = [
  'memory.compressAtLines',
  'memory.compressAtSize',
  'memory.targetLines',
  'memory.targetSize',
] as const;

export const compressMemory: Edit<Compression> = (workspace) => compress(workspace, false);

/** Also acts before compression is due, so that the model has no reason to rewrite the index. */
export const compressMemoryEarly: Edit<Compression> = (workspace) => compress(workspace, true);

async function compress(given: DraftWorkspace, isEarly: boolean): Promise<Compression> {
  const isLowered = isLoweredByProject(given);
  const workspace = isLowered ? { ...given, settings: { ...given.settings, 'memory.privateContext': true } } : given;
  const { settings } = workspace;
  const before = measure(workspace);
  const target = targetOf(settings);
  const isOver = ({ lines, size }: Extent): boolean => lines > target.lines || size > target.size;
  const isNear = isOver(before) && (before.lines >= CLIENT_THRESHOLD.lines || before.size >= CLIENT_THRESHOLD.size);
  if (!isCompressionDue(before, settings) && !(isEarly && isNear)) {
    const notes = isNear ? ['Claude Code already asks the model to shorten it. To compress it now, add --early.'] : [];
    return {
      description: `MEMORY.md needs no compression: ${describe(before)}`,
      notes,
      before,
      after: before,
      moves: [],
    };
  }
  const moves: Move[] = [];
  let after = before;
  for (let pass = 0; pass < MAX_PASSES && isOver(after); pass++) {
    moves.push(...rewriteIndex(workspace, target));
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
  const notes = await notesOn(workspace, moves);
  if (isLowered) notes.push("The moved text stays in the memory folder, because the project's ws.json lowers a limit.");
  return { description, notes, before, after, moves };
}

/** A ws.json can come from a clone, which must not be able to draw private memory into its repository. */
function isLoweredByProject({ settings, settingLayers }: DraftWorkspace): boolean {
  const own = mergeLayers(settingLayers.filter(({ source }) => source !== 'project'));
  return LIMIT_KEYS.some((key) => settings[key] < own[key]);
}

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
