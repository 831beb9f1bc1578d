import type { Digest, Failure } from '../../platform/claude/transcripts/digest.ts';
import { codeSpan } from '../../platform/markdown/escape.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';

/** A command that failed longer ago than this many events was left behind, not left failing. */
const RECENT_EVENTS = 8;
const SLIP =
  /no such file|not a git repo|unknown (?:option|flag|command)|unrecognized|usage:|missing script|syntax ?error|no matches found|no tests? (?:files )?found/i;

/** Claude mostly finds another way to check its work. Where it has not, its last reply says so. */
const ADMITS_A_FAILURE = /\b(?:still|(?<!0 )fail\w*|could ?n.t|cannot|unable|not pass\w*)\b|失敗|失败/i;

export const failureText = ({ command, error }: Failure): string =>
  `${codeSpan(shorten(oneLine(command), 120))} — ${oneLine(error) || 'no output'}`;

/** What was given up in the conversation, what could not be had, and commands that were still failing at the end. */
export function failedApproaches({ failures, givenUp, events, lastReply = '', repliedAt = 0 }: Digest): string[] {
  const isAdmitted = ADMITS_A_FAILURE.test(lastReply);
  const commands = failures.filter(({ passedLater, isOvertaken, isUnavailable, purpose, event, error }, index) => {
    if (passedLater || isOvertaken) return false;
    // The first release stored too little to tell a slip by.
    if (event === undefined) return true;
    if (!purpose || failures.slice(index + 1).some((later) => later.purpose === purpose)) return false;
    const isLeftFailing = events - event <= RECENT_EVENTS && (isAdmitted || event > repliedAt);
    return isUnavailable || (isLeftFailing && !SLIP.test(error));
  });
  const tried = commands.map((failure) => {
    const verdict = givenUp.find(({ event }) => event === failure.event)?.text;
    return { event: failure.event ?? 0, text: [failureText(failure), verdict].filter(Boolean).join('. ') };
  });
  const said = givenUp.filter(({ event }) => !tried.some((command) => command.event === event));
  return [...tried, ...said].sort((left, right) => left.event - right.event).map(({ text }) => text);
}
