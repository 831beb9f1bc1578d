import { LOAD_LIMIT } from '../../platform/claude/memory-load.ts';
import { plural, shorten, thousands } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { isWaiting, type LiveSession } from '../sessions/live-sessions.ts';
import type { MemoryStatus, Status } from './status.ts';
import { describeBranch } from './status-lines.ts';

/** How full MEMORY.md is, by whichever load limit is nearer: 1 is full. */
export function memoryFill({ lines, size }: Pick<MemoryStatus, 'lines' | 'size'>): number {
  return Math.max(lines / LOAD_LIMIT.lines, size / LOAD_LIMIT.size);
}

export function memoryUse(memory: MemoryStatus): string {
  if (!memory.readable) return memory.exists ? 'unreadable' : 'none';
  const isSizeNearer = memory.size / LOAD_LIMIT.size > Math.max(0.9, memory.lines / LOAD_LIMIT.lines);
  return isSizeNearer
    ? `${thousands(memory.size)}/${thousands(LOAD_LIMIT.size)}`
    : `${memory.lines}/${LOAD_LIMIT.lines}`;
}

/** Empty if no session waits for the user. */
export function describeWaiting(running: readonly LiveSession[]): string {
  const [first, ...others] = running.filter(isWaiting);
  return first ? `waiting: ${shorten(first.name, 20)}${others.length > 0 ? ` +${others.length}` : ''}` : '';
}

/** For a status bar. Parts are dropped, least important first, until it fits. `lead` is always kept. */
export function oneLineStatus(status: Status, lead: string, fits: (line: string) => boolean): string {
  const { memory, currentPlan: plan, git, checkpoints, findings } = status;
  const parts = [
    { rank: -1, text: lead },
    {
      rank: 0,
      text: `mem ${memoryUse(memory)}${memory.linesNotLoaded > 0 ? ` (${memory.linesNotLoaded} not loaded)` : ''}`,
    },
    { rank: 1, text: plan && `${shorten(plan.title, 24)} ${plan.done}/${plan.total}` },
    { rank: 5, text: plan?.next && `next: ${shorten(plan.next, 32)}` },
    { rank: 3, text: git && `${shorten(describeBranch(status), 40)}${git.dirty ? '*' : ''}` },
    { rank: 4, text: checkpoints.length > 0 && plural(checkpoints.length, 'checkpoint') },
    { rank: 2, text: findings.length > 0 && `${findings.length} to tidy` },
  ];
  const lineUpTo = (maxRank: number): string =>
    parts.flatMap(({ rank, text }) => (text && rank <= maxRank ? [oneLine(text)] : [])).join(' · ');
  return [5, 4, 3, 2, 1, 0].map(lineUpTo).find(fits) ?? lineUpTo(lead ? -1 : 0);
}
