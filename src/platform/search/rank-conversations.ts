import { type Corpus, nearby, type Occurrences } from './corpus.ts';
import { findPhrase, type Keyword, type Query } from './query.ts';

/** A conversation, with the indexes of its matching messages. */
export type Ranked = {
  readonly index: number;
  readonly score: number;
  /** Best first. The rest are sorted only if more than the first is asked for. */
  readonly messages: () => Iterable<number>;
  /** Those of them that hold every keyword. */
  readonly fullMatches: () => number[];
};

const K1 = 1.2;
const B = 0.5;
const MESSAGE_B = 0.4;
const USUAL_MESSAGE_LENGTH = 400;
/** A match on a keyword's first letters, against one on the word. */
const LOOSE_WEIGHT = 0.4;
const NEAR_WEIGHT = 0.3;
/** The best message of a conversation, against the whole of it. */
const MESSAGE_WEIGHT = 0.7;

type Found = { readonly exact: Occurrences; readonly loose: Occurrences };

/**
 * Each corpus is a conversation, and its documents are messages. BM25 scores both the whole and its best message, so
 * that words which were said together count for more than the same words hours apart. Best first; ties keep their order.
 */
export function rankConversations(corpora: ReadonlyArray<Corpus<unknown>>, { keywords, phrases }: Query): Ranked[] {
  const found = corpora.map((corpus) => keywords.map((keyword) => find(corpus, keyword)));
  const averageLength = corpora.reduce((total, { text }) => total + text.length + 1, 0) / corpora.length;
  const messageCount = corpora.reduce((total, { items }) => total + items.length, 0);
  const weights = keywords.map(({ weight }, which) => {
    const counts = found.map((own) => countOf(own[which]));
    const holders = counts.reduce((total, count) => total + Math.min(1, count), 0);
    const total = counts.reduce((sum, count) => sum + count, 0);
    // Among a few conversations most words are in all of them, so the messages must tell which are rare.
    return weight * (rarity(holders, corpora.length) + 0.25 * rarity(Math.min(total, messageCount), messageCount));
  });

  const ranked = corpora.flatMap((corpus, index): Ranked[] => {
    const own = found[index] ?? [];
    const quoted = phrases.map((phrase) => findPhrase(corpus, phrase).documents);
    if (quoted.some(({ length }) => length === 0)) return [];
    if (quoted.length === 0 && own.every((one) => countOf(one) === 0)) return [];
    const { scores, held } = scoreMessages(corpus, own, weights);
    const candidates = quoted.length > 0 ? [...new Set(quoted.flat())].reverse() : indexesAbove0(scores);
    const byScore = (left: number, right: number): number => (scores[right] ?? 0) - (scores[left] ?? 0);
    const best = bestOf(candidates, scores);
    const size = 1 - B + (B * corpus.text.length) / averageLength;
    const whole = own.reduce((total, one, which) => total + (weights[which] ?? 0) * gain(countOf(one), size), 0);
    function* messages(): Generator<number> {
      yield best;
      yield* candidates.toSorted(byScore).slice(1);
    }
    const fullMatches = (): number[] => candidates.filter((one) => held[one] === keywords.length).sort(byScore);
    return [{ index, score: whole + MESSAGE_WEIGHT * (scores[best] ?? 0), messages, fullMatches }];
  });
  return ranked.sort((left, right) => right.score - left.score);
}

function find(corpus: Corpus<unknown>, keyword: Keyword): Found {
  const exact = corpus.find(keyword);
  return { exact, loose: keyword.start ? corpus.find({ text: keyword.start, isWord: false }) : exact };
}

const blend = (exact: number, loose: number): number => exact + LOOSE_WEIGHT * Math.max(0, loose - exact);
const rarity = (holders: number, count: number): number => Math.log(1 + (count - holders + 0.5) / (holders + 0.5));
const gain = (count: number, size: number): number => (count * (K1 + 1)) / (count + K1 * size);

function countOf(found: Found | undefined): number {
  return found ? blend(found.exact.offsets.length, found.loose.offsets.length) : 0;
}

/** The first of those with the highest score. */
function bestOf(messages: readonly number[], scores: Float64Array): number {
  let best = messages[0] ?? 0;
  for (let at = 1; at < messages.length; at++) {
    const message = messages[at] ?? 0;
    if ((scores[message] ?? 0) > (scores[best] ?? 0)) best = message;
  }
  return best;
}

/** From the last to the first, so that the later of two equal messages is shown. */
function indexesAbove0(scores: Float64Array): number[] {
  const indexes: number[] = [];
  for (let index = scores.length - 1; index >= 0; index--) if (scores[index]) indexes.push(index);
  return indexes;
}

/** `held` counts the keywords that each message has. */
function scoreMessages(
  { items, starts }: Corpus<unknown>,
  found: readonly Found[],
  weights: readonly number[],
): { scores: Float64Array; held: Uint8Array } {
  const [scores, held] = [new Float64Array(items.length), new Uint8Array(items.length)];
  const add = (counts: Float64Array, weight: number, keywords: number): void => {
    for (let message = 0; message < counts.length; message++) {
      const count = counts[message];
      if (!count) continue;
      const length = (starts[message + 1] ?? 0) - (starts[message] ?? 0);
      const size = 1 - MESSAGE_B + (MESSAGE_B * length) / USUAL_MESSAGE_LENGTH;
      scores[message] = (scores[message] ?? 0) + weight * gain(count, size);
      held[message] = (held[message] ?? 0) + keywords;
    }
  };
  found.forEach(({ exact, loose }, which) => {
    const [weight = 0, next] = [weights[which], found[which + 1]];
    const counts = countByMessage(exact.documents, items.length);
    // Mostly the first letters find nothing but the word itself.
    if (loose.offsets.some((offset, at) => offset !== exact.offsets[at])) {
      countByMessage(loose.documents, items.length).forEach((count, message) => {
        counts[message] = blend(counts[message] ?? 0, count);
      });
    }
    add(counts, weight, 1);
    const near = next ? nearby(exact, next.exact) : [];
    if (near.length > 0)
      add(countByMessage(near, items.length), (NEAR_WEIGHT * (weight + (weights[which + 1] ?? 0))) / 2, 0);
  });
  return { scores, held };
}

function countByMessage(messages: readonly number[], messageCount: number): Float64Array {
  const counts = new Float64Array(messageCount);
  for (let at = 0; at < messages.length; at++) {
    const message = messages[at] ?? 0;
    counts[message] = (counts[message] ?? 0) + 1;
  }
  return counts;
}
