import type { Digest, Request } from '../../platform/claude/transcripts/digest.ts';
import {
  asksToContinue,
  isChore,
  isQuestion,
  pastedPlanTitle,
} from '../../platform/claude/transcripts/prompt-kinds.ts';
import { OUTPUT_LINE } from '../../platform/claude/transcripts/remarks.ts';
import { wordCount } from '../../platform/claude/transcripts/sentences.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';

const TASK_LENGTH = 200;
const SHORTEST_PART = 70;
/** A later request is named too when it led to this share of the edits. */
const LARGE_SHARE = 0.25;
/** A request of more words than this says by itself what is wanted. */
const ANSWER_WORDS = 10;

const REACTS =
  /^(?:no|nope|yes|yeah|(?:i )?(?:dis)?agreed?|great|also|just|but|hm+|oh|ah+|u+m+|sorry|wait|still|it (?:still|does)|that'?s|this (?:is|won'?t)|why)\b|^(?:はい|いいえ|好的|да\W)/i;
const ANSWERS =
  /^(?:ok(?:ay)?\W+)?(?:go ahead|i (?:think|agree|mean|feel|like)|(?:follow )?your|\d\b(?![-.)])|(?:\S+ ){0,3}(?:this|that|it|them|those)\b(?! (?:repo|project|branch|file|error)))/i;
const MOVES_ON = /^(?:ok\W+)?(?:now|next|new task)\b/i;
const WORDS_OF_ANY_TASK =
  /\b(?:ok|okay|please|can|could|you|we|i|let'?s|the|a|an|on|in|to|of|and|if|is|there'?s|from|with|it|this|that|these|them|all|one|some|do|fix|handle|address|implement|tackle|work|look|at|check|seems?|like|quickly|following|above|attached|pr|comments?|issues?|review|feedback|todo|task|plan|phase|learn|about|project|repo|codebase|applicable|pasted|text|image)\b|https?:\S+|\d+/gi;

/** "Fix it" and "can we handle #4" point at something that the handoff's reader cannot see, and a line of JSON asks nothing. */
const isVague = (text: string): boolean =>
  /^\{"[^\n]*$/.test(text) || wordCount(text.replace(WORDS_OF_ANY_TASK, ' ')) === 0;

/** A request in a few words. A pasted plan is known by its heading, and "2" by the entry that it picks. */
export function requestText({ text, picked }: Request): string {
  return picked ?? pastedPlanTitle(text) ?? text.replace(/<\/?scheduled-task\b[^>]*>/g, '').trim();
}

/**
 * What the work was about: the session's title, the request that started it, and a later one that took a large part
 * of it. Where the requests say too little, the approved plan or the main commit is named too.
 */
export function taskOf(digest: Digest): string | undefined {
  const { requests, customTitle, title, planTitle, mainCommit, bareCommand, answeredReply, lastReply } = digest;
  const asked = requests.filter(({ isFiller, picked, text }) => (picked || !isFiller) && !asksToContinue(text));
  const telling = asked.filter(
    (request) => !request.isAside && !isChore(request.text) && !isVague(requestText(request)),
  );
  const latest = telling.at(-1);
  // The person had just turned to something else when the session ended.
  if (latest?.event === digest.events && MOVES_ON.test(latest.text) && (answeredReply || !lastReply))
    return gist(latest, TASK_LENGTH);

  const opening = openingRequest(telling);
  const largest = largestBeside(opening, asked);
  const outcome = planTitle ? `plan: ${planTitle}` : mainCommit && `commit: ${mainCommit.text}`;
  const later = largest && telling.includes(largest) && setsOwnTask(largest, digest) ? largest : undefined;
  const isClear = opening && (pastedPlanTitle(opening.text) || (opening.ledToEdits && saysItBriefly(opening)));
  const addition = later ? `later: ${gist(later, TASK_LENGTH)}` : (!isClear || (largest && !planTitle)) && outcome;

  const name = shorten(oneLine(customTitle ?? title ?? ''), 60);
  if (!opening) {
    const lastResort = asked[0] ? gist(asked[0], TASK_LENGTH) : bareCommand;
    return name || planTitle || mainCommit?.text || lastResort;
  }
  const titled = name && !spaced(opening.text).includes(spaced(name)) ? `${name}: ` : '';
  const lead = titled || (answersCommand(opening, asked, digest) ? `${bareCommand}: ` : '');
  const ending = addition && (later || !titled) ? `; ${oneLine(addition)}` : '';
  const start = lead + gist(opening, TASK_LENGTH - lead.length - Math.min(ending.length, SHORTEST_PART));
  return shorten(ending ? start.replace(/\.$/, '') + ending : start, TASK_LENGTH);
}

/** The session opened with a bare command, and the request is a reply to it that would say little alone. */
function answersCommand(request: Request, asked: readonly Request[], digest: Digest): boolean {
  const { opensWithCommand, bareCommand = '' } = digest;
  if (!opensWithCommand || isChore(bareCommand.slice(1)) || request.text.startsWith(bareCommand)) return false;
  const isNext = !request.isCommand && request === asked.find(({ isAside }) => !isAside);
  return isNext && (wordCount(request.text) <= ANSWER_WORDS || ANSWERS.test(request.text));
}

/** Claude Code names a session after its plan, with hyphens for the spaces. */
const spaced = (text: string): string => text.toLowerCase().replaceAll('-', ' ');

const saysItBriefly = ({ text }: Request): boolean => !isQuestion(text) && wordCount(text) <= 40;

/** The first request that asks for work or led to some. If all are questions, the first of them. */
function openingRequest(requests: readonly Request[]): Request | undefined {
  const [first] = requests;
  const asksForWork = ({ text, ledToEdits }: Request): boolean =>
    !REACTS.test(text) && (!isQuestion(text) || (Boolean(ledToEdits) && !/\n/.test(text)));
  const found = first?.ledToEdits ? first : requests.find(asksForWork);
  // An answer in a discussion does not say what is being discussed.
  return found && !ANSWERS.test(found.text) ? found : first;
}

function largestBeside(opening: Request | undefined, requests: readonly Request[]): Request | undefined {
  const editsOf = ({ edits = 0 }: Request): number => edits;
  const least = Math.max(2, LARGE_SHARE * requests.reduce((sum, request) => sum + editsOf(request), 0));
  const large = requests.filter((request) => request !== opening && editsOf(request) >= least);
  return large.sort((left, right) => editsOf(right) - editsOf(left))[0];
}

/** A correction or a choice steers the work that is under way. */
function setsOwnTask(request: Request, { decisions, instructions }: Digest): boolean {
  if (request.picked || pastedPlanTitle(request.text)) return true;
  const steers = [...decisions, ...instructions].some(({ event }) => event === request.event);
  return !steers && !REACTS.test(request.text) && !isQuestion(request.text) && wordCount(request.text) > 3;
}

/** Without pasted output, and without the words that people begin with out of habit. */
function gist(request: Request, length: number): string {
  const lines = requestText(request).split('\n');
  const typed =
    lines
      .filter((line) => !OUTPUT_LINE.test(line))
      .join(' ')
      .trim() || lines.join(' ');
  return shorten(oneLine(typed).replace(/^(?:ok(?:ay)?|so|hi|hey),? /i, ''), length);
}
