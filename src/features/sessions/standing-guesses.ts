import type { Instruction } from '../../platform/claude/transcripts/digest.ts';
import type { Exchange } from '../../platform/claude/transcripts/exchanges.ts';
import { isChore } from '../../platform/claude/transcripts/prompt-kinds.ts';
import { accepts, concedes } from '../../platform/claude/transcripts/reply-signs.ts';
import { wordsOf } from './missing-decisions.ts';
import { signsOf } from './standing-signs.ts';

/** A sentence with no telling phrase that may hold in later sessions. The higher its score, the likelier that is. */
export type Guess = { readonly kind: 'guess'; readonly text: string; readonly score: number };

type Sign = keyof ReturnType<typeof signsOf>;

/** The weights follow a logistic regression on model-labelled public sessions. */
const WEIGHTS: Record<Sign, number> = {
  forbids: 10,
  saysHow: 7,
  sharesOut: 6,
  obliges: 4,
  reproaches: 4,
  contrasts: 4,
  isOnProcess: 4,
  isMuchOnProcess: 3,
  isOnConduct: 5,
  isGeneral: 4,
  points: -1,
  isForNow: -3,
  isOnProduct: -3,
  reports: -4,
  tells: -4,
  isLong: -4,
  namesCode: -6,
  asks: -7,
  isShort: -7,
};
const AROUND = { cutsIn: 3, isAgreedTo: 2, opensSession: -1, isInLongMessage: -5 };

const LEAST_SCORE = 8;
/** Many guesses are wrong, so a talkative session must not flood the list with them. */
const MOST_PER_SESSION = 4;
const LONG_MESSAGE = 5;
const SAME_SHARE = 0.7;

function wordingScore(text: string): number {
  const signs = signsOf(text);
  return (Object.keys(WEIGHTS) as Sign[]).reduce((sum, sign) => sum + (signs[sign] ? WEIGHTS[sign] : 0), 0);
}

function contextScore({ sentences, cutsIn, reply = '' }: Exchange, index: number): number {
  return (
    (cutsIn ? AROUND.cutsIn : 0) +
    (concedes(reply) || accepts(reply) ? AROUND.isAgreedTo : 0) +
    (index === 0 ? AROUND.opensSession : 0) +
    (sentences.length > LONG_MESSAGE ? AROUND.isInLongMessage : 0)
  );
}

/** The sentences in which several weak signs of a standing instruction meet, apart from those that are `known`. */
export function guessStanding(exchanges: readonly Exchange[], known: readonly Instruction[]): Guess[] {
  const likely = exchanges
    .flatMap((exchange, index) => {
      const around = contextScore(exchange, index);
      return exchange.sentences.map((text) => ({ text, score: around + wordingScore(text) }));
    })
    .filter(({ text, score }) => score >= LEAST_SCORE && !isChore(text))
    .sort((left, right) => right.score - left.score);
  const listed = known.map(({ text }) => new Set(wordsOf(text)));
  const found: Guess[] = [];
  for (const { text, score } of likely) {
    if (found.length === MOST_PER_SESSION) break;
    // People send a message again with a word or two changed.
    const words = wordsOf(text);
    if (listed.some((other) => words.filter((word) => other.has(word)).length >= words.length * SAME_SHARE)) continue;
    listed.push(new Set(words));
    found.push({ text, kind: 'guess', score });
  }
  return found;
}
