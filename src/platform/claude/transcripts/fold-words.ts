import { shortHash } from '../../text/hash.ts';
import { type Decision, type Digest, type Instruction, quote, type Request, type Turn, withLatest } from './digest.ts';
import { isFiller, type Prompt } from './messages.ts';
import { isChore, isQuestion, pastedPlanTitle } from './prompt-kinds.ts';
import { asksToRemember, objects, ownSentences, remarkKind, reportsFault, standsAlone } from './remarks.ts';
import { accepts, choicesIn, closingQuestion, concedes, givingUpIn, optionPicked } from './reply-signs.ts';
import { endsInQuestion, givenOneOf, withoutApostrophes, wordCount } from './sentences.ts';
import { isScriptEntrypoint } from './session-kind.ts';

const MAX_REQUESTS = 30;
const MAX_REMARKS = 20;
const MAX_TEXT = 20_000;
/** Claude acts on a correction within this many tool calls. */
const SOON = 6;

const TAKES_BACK = givenOneOf(
  'revert|undid|undo|roll|scra|start over',
  /\bi(?:.ve| have)? (?:reverted|undid|rolled back) your\b|(?:(?:^|[,.] )(?=\w+ (?:back|over|th\w+|it|your|all|every\w+)\b)|\b(?:please|let.?s|just|can (?:you|we)|we should) )(?:revert|roll (?:\w+ )?back|undo|scrap|scratch (?:that|this|every)\w*|start over)\b(?! (?:the |my )?(?:last )?commit)/,
);

/** Tells a text from others without storing it. */
export const fingerprint = (text: string): string => shortHash(text.slice(0, 60));

export type Said = Prompt & Pick<Request, 'parent' | 'isAside' | 'queuedAs'>;

/** Adds what the person typed, and the decisions and instructions in it. */
export function foldPrompt(digest: Digest, said: Said): void {
  forgetRewound(digest, said.parent);
  const text = said.text.slice(0, MAX_TEXT);
  // The client may deliver a queued message again in a record of its own.
  digest.requests = digest.requests.filter(({ queuedAs }) => !queuedAs || queuedAs !== fingerprint(text));
  const isFirst = digest.requests.every((request) => request.isFiller);
  const reply = said.isAside || digest.answeredReply ? '' : (digest.lastReply ?? '');
  const picked = optionPicked(reply, text);
  const request = { ...said, text, picked, isFiller: isFiller(text), event: ++digest.events };
  digest.requests.push(request);
  if (digest.requests.length > MAX_REQUESTS) dropLeastTelling(digest.requests);

  if (!said.isAside && digest.lastReply) digest.answeredReply = fingerprint(digest.lastReply);
  const plan = pastedPlanTitle(text);
  if (plan) noteApprovedPlan(digest, plan);
  const own = said.isPasted ? [] : ownSentences(said.isCommand ? text.replace(/^\S+\s*/, '') : text);
  const typed = isScriptEntrypoint(digest.entrypoint) || text.startsWith('<scheduled-task') ? [] : own;
  const hasRemark = noteRemarks(digest, typed, isFirst);
  if (picked) addDecision(digest, `${quote(typed[0] ?? text, 140)} → ${picked}`, 'reply');
  const question = hasRemark || picked || text.length > 300 ? undefined : closingQuestion(reply);
  if (question) noteAnswer(digest, question, typed.slice(0, 2).join(' '));
  const words = typed.join(' ');
  const takenBack = typed.find((sentence) => TAKES_BACK.test(sentence));
  if (takenBack) addGivenUp(digest, words.length <= 300 ? words : takenBack);
  const objection = typed.filter(objects).length > 0 && words.length <= 300;
  const mayCorrect = !isFirst && !request.isFiller && !isChore(text) && words.length <= 400 && words !== '';
  digest.turn = mayCorrect ? { text: words, event: digest.events, objects: objection, hasRemark } : undefined;
  if (objection && mayCorrect && !hasRemark && /^no\b/i.test(words) && standsAlone(words))
    addInstruction(digest, words, 'correction');
}

function forgetRewound(digest: Digest, parent: string | undefined): void {
  const first = parent && digest.requests.find((request) => request.parent === parent);
  if (!first) return;
  const isKept = ({ event }: { readonly event: number }): boolean => event < first.event;
  digest.requests = digest.requests.filter(isKept);
  digest.decisions = digest.decisions.filter(isKept);
  digest.instructions = digest.instructions.filter(isKept);
  digest.givenUp = digest.givenUp.filter(isKept);
  digest.lastReply = undefined;
}

/** The first requests often say what all the others are about, and the last ones where the work stands. */
function dropLeastTelling(requests: Request[]): void {
  const worth = requests.slice(0, -5).map(({ isFiller, edits = 0 }, index) => {
    if (index === 0) return Infinity;
    return isFiller ? -1 : edits + (index < 3 ? 5 : 0);
  });
  requests.splice(worth.indexOf(Math.min(...worth)), 1);
}

const SETS_A_LIMIT = /^(?:do not|don.?t|leave|keep)|decided|\bfor now\b|\bout of scope\b/i;

/** Returns whether there were any. */
function noteRemarks(digest: Digest, sentences: readonly string[], isFirst: boolean): boolean {
  let hasRemark = false;
  for (const [index, sentence] of sentences.entries()) {
    if (asksToRemember(sentence) && index > 0) continue;
    const kind = asksToRemember(sentences[index + 1] ?? '') ? 'rule' : remarkKind(sentence);
    // In an opening prompt, "instead of" and the like describe the task.
    if (!kind || (isFirst && kind === 'choice' && !SETS_A_LIMIT.test(sentence))) continue;
    hasRemark = true;
    // A short sentence that goes on from it belongs to it: "Never use floats. Keep them in cents."
    const next = sentences[index + 1] ?? '';
    const goesOn =
      kind !== 'choice' && next.length < 100 && /^(?:\w+ (?:them|it)|it|they|because|otherwise)\b/i.test(next);
    const text = goesOn && !endsInQuestion(next) ? `${sentence} ${next}` : sentence;
    if (digest.decisions.at(-1)?.text.endsWith(` ${sentence}`)) continue;
    if (kind !== 'fact') addDecision(digest, text, 'said');
    if (kind !== 'choice') addInstruction(digest, text, kind === 'fact' ? 'correction' : 'instruction');
    else if (standsAlone(sentence)) addInstruction(digest, text, 'decision');
  }
  return hasRemark;
}

const AGREES = /^(?:y|yes|yeah|yep|sure|ok(?:ay)?|do it|go ahead|sounds good|ja|oui|s[ií]|да|はい|好的?|네)(?![a-z])/i;
const ONLY_CHECKS =
  /\b(?:commit|push|pr|merge|look (?:right|good)|match|make sense|continue|proceed|ready|next|anything|check|run|test it|try|start|restart|any of|good(?=\?))\b/i;
const ASKS_FOR_A_FACT = /\b(?:are|did|were|have) you\b|\binterests you\b|たか？/i;

/** A typed answer is a decision when it picks one of the ways offered, or agrees to a proposal that says what it is. */
function noteAnswer(digest: Digest, question: string, answer: string): void {
  if (!answer || answer.length > 200 || isQuestion(answer) || isChore(answer)) return;
  if (ASKS_FOR_A_FACT.test(question)) return;
  const offersWays = /\bor\b|\bwhich\b|\bprefer\b|oder|または|どちら|还是|или/i.test(question);
  const isYes = AGREES.test(answer) && wordCount(answer) <= 3;
  const picks =
    offersWays && !isYes && wordCount(answer) > 1 && (/which|prefer/i.test(question) || sharesWord(question, answer));
  const agrees = isYes && wordCount(question) >= 9 && !/\bor\b/.test(question) && !ONLY_CHECKS.test(question);
  if (picks || agrees) addDecision(digest, answered(question, answer), 'reply');
}

function sharesWord(question: string, answer: string): boolean {
  const words = answer.toLowerCase().match(/[^\s,.!?]{5,}|^\d$/g) ?? [];
  return words.some((word) => question.toLowerCase().includes(word));
}

const answered = (question: string, answer: string): string => `${quote(question, 170)} → ${quote(answer, 300)}`;

/** An answer given in Claude's question dialog. It means little without its question. */
export function foldDialogAnswer(digest: Digest, question: string, given: string): void {
  const answer = given.replace(/ ?\(Recommended\)/gi, '');
  // An answer that was typed can be a question in return, or hold a rule of its own.
  if (isQuestion(answer)) return;
  const text = answered(question, answer);
  addDecision(digest, text, 'dialog');
  const typed = ownSentences(answer);
  const rules = typed.filter(
    (sentence, index) =>
      typed.length > 1 && (asksToRemember(typed[index + 1] ?? '') || remarkKind(sentence) === 'rule'),
  );
  for (const rule of rules) addInstruction(digest, rule, 'instruction');
  const isAboutNow = /\b(?:now|once|next|proceed|commit|todo|continue|discuss|ready|this|wait|done|me to)\b/i.test(
    text,
  );
  // "Both" and "You decide" say nothing without the options, and a question about the past asks for a fact.
  const saysNothing =
    /^(?:both|all|either|neither|you decide)\b.{0,12}$/i.test(answer) || ASKS_FOR_A_FACT.test(question);
  if (!isAboutNow && !saysNothing && rules.length === 0) addInstruction(digest, text, 'decision');
}

export function noteApprovedPlan(digest: Digest, title: string): void {
  addDecision(digest, `Approved the plan: ${title}`, 'plan');
  digest.planTitle ??= title;
}

const IMPOSSIBLE =
  /\b(?:(?:wont|will not|cant) work|(?:not|isnt) (?:supported|possible)|wrong (?:path|track|direction|approach)|made? (?:it|that|this) up)\b/i;
const IS_NOT_THERE = /\b(?:there is no|theres no|doesnt exist|does not exist|no such)\b/i;

/** The reason that the person gave for refusing a tool call or a plan. */
export function foldRefusal(digest: Digest, reason: string, isPlan: boolean): void {
  foldPrompt(digest, { text: reason, isAside: true });
  const { turn } = digest;
  if (!turn || !isPlan) return;
  const words = withoutApostrophes(turn.text);
  if (IMPOSSIBLE.test(words) || IS_NOT_THERE.test(words)) addGivenUp(digest, `A plan was refused: ${turn.text}`);
  else if (!turn.hasRemark && !isQuestion(turn.text)) addDecision(digest, turn.text, 'said');
}

export function foldReply(digest: Digest, reply: string): void {
  digest.lastReply = reply;
  digest.repliedAt = digest.events;
  digest.answeredReply = undefined;
  for (const choice of choicesIn(reply)) addDecision(digest, choice, 'claude');
  const turn = digest.turn && digest.events - digest.turn.event <= SOON ? digest.turn : undefined;
  const isConceded = turn && !turn.isAnswered && concedes(reply);
  const givingUp = givingUpIn(reply);
  const wasObjectedTo = turn && (turn.objects || turn.hasRemark || isConceded);
  const isTakenBack = givingUp?.takesBack && (wasObjectedTo || (!turn?.isAnswered && !reportsFault(turn?.text ?? '')));
  if (turn && !turn.hasRemark && ((isConceded && turn.objects) || isTakenBack)) {
    addInstruction(digest, turn.text, 'correction');
    addDecision(digest, turn.text, 'reply');
    turn.hasRemark = true;
  }
  if (turn && !turn.isAnswered && !turn.hasRemark && accepts(reply))
    noteAccepted(digest, turn, /^you.{2,20}right/i.test(reply));
  if (givingUp?.takesBack) {
    // Without an objection, Claude is mostly undoing a slip of its own.
    const cause = digest.turn && (wasObjectedTo || !digest.turn.isAnswered || /\buser\b/.test(givingUp.text));
    if (cause) addGivenUp(digest, `${quote(digest.turn?.text ?? '', 140)} → ${givingUp.text}`);
    else if (/\binstead\b|approach/.test(givingUp.text)) addGivenUp(digest, givingUp.text);
  } else if (givingUp) addGivenUp(digest, givingUp.text);
  else if (isConceded && IMPOSSIBLE.test(withoutApostrophes(turn.text))) addGivenUp(digest, turn.text);
  if (digest.turn) digest.turn.isAnswered = true;
}

/** What Claude admits was a correction, and what it agrees to was a choice. A mere fault is put right at once. */
function noteAccepted(digest: Digest, turn: Turn, isAdmitted: boolean): void {
  if (/[?？]/.test(turn.text) || turn.text.length > 250 || wordCount(turn.text) < 4 || reportsFault(turn.text)) return;
  if (!isAdmitted) addDecision(digest, turn.text, 'reply');
  if (standsAlone(turn.text)) addInstruction(digest, turn.text, isAdmitted ? 'correction' : 'decision');
  turn.hasRemark = true;
}

/** When Claude writes to its memory straight after a short remark, that was an instruction, in whatever language. */
export function foldMemoryWrite(digest: Digest, isAboutTheWork: boolean): void {
  const { turn } = digest;
  if (!turn || turn.hasRemark || digest.events - turn.event > SOON || turn.text.length > 200) return;
  // Claude also notes its progress there, after "merged" or a piece of work.
  const isRemark = wordCount(turn.text) >= 4 && !endsInQuestion(turn.text) && !AGREES.test(turn.text);
  if (isRemark && !isAboutTheWork && !/\.md\b|memory/i.test(turn.text))
    addInstruction(digest, turn.text, 'instruction');
  turn.hasRemark = true;
}

/** The same words, or the same with more added when a message was sent again. */
const repeats = (text: string, earlier: string): boolean => text.startsWith(earlier.replace(/[.!…]$/, ''));

function addDecision(digest: Digest, text: string, source: Decision['source']): void {
  const decision = { text, source, event: digest.events };
  digest.decisions = withLatest(digest.decisions, decision, MAX_REMARKS, (other) => repeats(text, other.text));
}

function addInstruction(digest: Digest, text: string, kind: Instruction['kind']): void {
  const all = withLatest(digest.instructions, { text, kind, event: digest.events }, Infinity, (other) =>
    repeats(text, other.text),
  );
  // A long session's many decisions must not push out its few instructions.
  if (all.length > MAX_REMARKS)
    all.splice(
      Math.max(
        0,
        all.findIndex((other) => other.kind === 'decision'),
      ),
      1,
    );
  digest.instructions = all;
}

/** Claude often says the same thing again later in the turn, so a turn counts once. */
function addGivenUp(digest: Digest, text: string): void {
  const since = digest.requests.at(-1)?.event ?? 0;
  const last = digest.givenUp.at(-1);
  if (last && last.event >= since && digest.events - last.event <= 2 * SOON) return;
  digest.givenUp = withLatest(
    digest.givenUp,
    { text, event: digest.events },
    MAX_REMARKS,
    (other) => other.text === text,
  );
}
