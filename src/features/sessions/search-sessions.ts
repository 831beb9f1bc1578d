import type { Workspace } from '../../core/workspace/workspace.ts';
import { readMessage, type Speaker } from '../../platform/claude/transcripts/passages.ts';
import { WsError } from '../../platform/errors.ts';
import { excerptOf } from '../../platform/search/excerpt.ts';
import { parseQuery, type Query } from '../../platform/search/query.ts';
import { type Ranked, rankConversations } from '../../platform/search/rank-conversations.ts';
import { oneLine } from '../../platform/text/printable.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';
import { type Conversation, readConversations, type SearchMemory } from './conversations.ts';

export type Match = {
  readonly sessionId: string;
  /** The transcript or the handoff that holds it. */
  readonly path: string;
  readonly at: string;
  readonly role: Speaker | 'handoff';
  readonly text: string;
  readonly command: Conversation['command'];
};

const EXCERPT_LENGTH = 240;

/**
 * The sessions that fit the question, best first, each with its best message. Where `limit` leaves room, a session's
 * other messages that hold every word follow that one.
 */
export function searchSessions(
  workspace: Workspace,
  question: string,
  limit: number,
  memory: SearchMemory = new Map(),
): Match[] {
  const query = parseQuery(question);
  if (query.keywords.length === 0)
    throw new WsError('usage', 'There is nothing to search for', 'Give at least one word.');
  const conversations = readConversations(workspace, memory);
  const shown = new Set<string>();
  const groups: Array<{ readonly matches: Match[]; readonly rest: Iterable<Match> }> = [];
  for (const ranked of rankConversations(
    conversations.map(({ corpus }) => corpus),
    query,
  )) {
    const conversation = conversations[ranked.index];
    if (!conversation || groups.length >= limit) break;
    const rest = matchesIn(workspace, conversation, ranked, query, shown);
    const best = rest.next();
    if (!best.done) groups.push({ matches: [best.value], rest });
  }
  let room = limit - groups.length;
  for (const { matches, rest } of groups) {
    if (room <= 0) break;
    for (const match of rest) {
      matches.push(match);
      if (--room === 0) break;
    }
  }
  return groups.flatMap(({ matches }) => matches);
}

/** `shown` keeps out repeats: a fork copies the records of its original, and a queued prompt is recorded twice. */
function* matchesIn(
  { problems }: Workspace,
  { sessionId, modifiedAt, command, corpus }: Conversation,
  ranked: Ranked,
  query: Query,
  shown: Set<string>,
): Generator<Match> {
  const tried = new Set<string>();
  const matchAt = (index: number): Match | undefined => {
    const item = corpus.items[index];
    if (!item || tried.has(item.text)) return undefined;
    tried.add(item.text);
    const message =
      'handoff' in item
        ? { role: 'handoff' as const, text: item.text, at: item.handoff.at, id: undefined }
        : problems.attempt(() => readMessage(item));
    // Masked first, so that searching for a secret does not find it.
    const text = message && excerptOf(oneLine(maskSecrets(message.text)), query, EXCERPT_LENGTH);
    const keys = [`${sessionId} ${text}`, `${message?.id ?? sessionId} ${text}`];
    if (!message || !text || keys.some((key) => shown.has(key))) return undefined;
    for (const key of keys) shown.add(key);
    const { path } = 'handoff' in item ? item.handoff : item;
    return { sessionId, path, at: new Date(message.at ?? modifiedAt).toISOString(), role: message.role, text, command };
  };
  for (const index of ranked.messages()) {
    const best = matchAt(index);
    if (!best) continue;
    yield best;
    break;
  }
  for (const index of ranked.fullMatches()) {
    const other = matchAt(index);
    if (other) yield other;
  }
}
