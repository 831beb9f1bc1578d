import { setImmediate as nextTurn } from 'node:timers/promises';
import { eachConversation, type SearchMemory } from '../../../features/sessions/conversations.ts';
import { handoffText } from '../../../features/sessions/handoff-text.ts';
import { listSessions } from '../../../features/sessions/list-sessions.ts';
import { type Match, searchSessions } from '../../../features/sessions/search-sessions.ts';
import { parseQuery, type Query } from '../../../platform/search/query.ts';
import { formatMinute, formatShortAgo } from '../../../platform/text/dates.ts';
import { Text } from '../components/Text.tsx';
import type { SlowSearch } from '../hooks/use-slow-search.ts';
import type { Span } from '../text/line.ts';
import { type Line, line, markdownLines } from '../text/lines.ts';
import { displayable } from '../text/wrap.ts';
import type { Action, Item } from '../types.ts';

const MAX_MATCHES = 30;
/** Transcripts are read for this long at a time, and then keys get their turn. */
const SLICE_MS = 10;
const SPEAKERS: Readonly<Record<Match['role'], string>> = {
  user: 'You',
  assistant: 'Claude',
  subagent: 'A subagent',
  summary: 'A summary',
  handoff: 'The handoff',
};

/** Gives one row for each session that fits. It keeps what it has read, so only the first search reads every transcript. */
export function sessionSearch(actionsFor: (sessionId: string) => Action[]): SlowSearch {
  const memory: SearchMemory = new Map();
  return async ({ workspace }, words, signal) => {
    const query = parseQuery(words);
    if (query.keywords.length === 0) return [];
    let sliceStart = performance.now();
    for (const _conversation of eachConversation(workspace, memory)) {
      if (performance.now() - sliceStart < SLICE_MS) continue;
      await nextTurn(undefined, { signal });
      sliceStart = performance.now();
    }
    const matches = searchSessions(workspace, words, MAX_MATCHES, memory);
    return matches
      .filter(({ sessionId }, index) => sessionId !== matches[index - 1]?.sessionId)
      .map(({ sessionId, at, text }): Item => {
        const own = matches.filter((match) => match.sessionId === sessionId);
        return {
          id: sessionId,
          text,
          label: fromFirstHit(text, query),
          detail: <Text dimColor>{formatShortAgo(Date.parse(at), workspace.now)}</Text>,
          preview: {
            title: `Session ${sessionId}`,
            lines: () => own.flatMap((match) => matchLines(match, query)),
            loadMore: async () =>
              listSessions(workspace, 1, sessionId).flatMap((found) => markdownLines(handoffText(workspace, found))),
          },
          actions: () => actionsFor(sessionId),
        };
      });
  };
}

/** The words of the text that begin like a word of the query. */
function hitsIn(text: string, { keywords }: Query): Span[] {
  const starts = keywords.map((keyword) => keyword.start ?? keyword.text);
  return [...text.matchAll(/[\p{L}\p{N}]+/gu)]
    .filter(([word]) => starts.some((start) => word.toLowerCase().startsWith(start)))
    .map(({ 0: word, index }) => ({ from: index, to: index + word.length, style: { bold: true, color: 'magenta' } }));
}

/** A row is short, so it starts a word or two before what was found. */
function fromFirstHit(text: string, query: Query): string {
  const at = hitsIn(text, query)[0]?.from ?? 0;
  const space = text.indexOf(' ', at - 12);
  return at > 16 && space >= 0 && space < at ? `…${text.slice(space + 1)}` : text;
}

function matchLines({ at, role, text }: Match, query: Query): Line[] {
  const shown = displayable(text);
  return [
    line(`${SPEAKERS[role]}, ${formatMinute(new Date(at))}`, { dimColor: true }),
    { text: shown, spans: hitsIn(shown, query) },
    line(''),
  ];
}
