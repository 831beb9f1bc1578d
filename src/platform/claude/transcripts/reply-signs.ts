import { maskSecrets } from '../../text/secrets.ts';
import { anyOf, bareLine, endsInQuestion, sentencesOf, withoutApostrophes, wordCount } from './sentences.ts';

const READ_LENGTH = 2500;

const CONCEDES = anyOf(
  /\b(?:youre|you are|user is) (?:\w+ly )?(?:right|correct)|\b(?:good|fair|great|valid) (?:point|catch|call)|\b(?:sorry|apolog|my (?:mistake|bad))/,
  /おっしゃる|申し訳|失礼しました|すみません|你说得对|您说得对|抱歉|맞습니다|죄송|(?:du hast|sie haben) recht|(?:as|avez) raison|tienes razón|tem razão|вы правы|ты прав/,
);

/** The reply opens by admitting that the person was right. */
export const concedes = (reply: string): boolean => CONCEDES.test(withoutApostrophes(reply.slice(0, 80)));

const ACCEPTS =
  /^(?:good (?:point|call|idea)|fair (?:point|enough)|agreed|(?:that )?makes sense|understood|noted|youre (?:\w+ly )?right|承知しました|了解しました|明白|알겠습니다|verstanden|entendido|compris|понял)/;

/** The reply opens by taking on what the person said. So that was a view or a choice of theirs, and no mere order. */
export const accepts = (reply: string): boolean => ACCEPTS.test(withoutApostrophes(reply.slice(0, 40)).toLowerCase());

const sentencesIn = (reply: string): string[] =>
  sentencesOf(maskSecrets(reply.slice(0, READ_LENGTH + 500))).filter(({ length }) => length <= 400);

const CHOSE = /^(?:decision: |(?:so )?(?:i|we)(?:ve| have)? (?:decided|chose|opted|settled on)\b)/i;

/** Claude says outright that it chose. Its many sentences with "instead of" only describe edits. */
export function choicesIn(reply: string): string[] {
  if (!/decided|decision:|chose|opted|settled/i.test(reply.slice(0, READ_LENGTH))) return [];
  return sentencesIn(reply).filter((text) => CHOSE.test(withoutApostrophes(text)) && !/[?:]$/.test(text));
}

const MAY_GIVE_UP =
  /revert|undo|back out|roll|work|approach|support|possible|help|戻|回滚|撤销|rückgängig|откат|revier/i;
const TAKES_BACK = anyOf(
  /\b(?:let me|ill|i will|i need to|i should|lets) (?:just |first )?(?:revert|undo|back out|roll back)\b|^reverting\b|^(?:ive |i have |i )?reverted\b/,
  /元に戻します|我来(?:回滚|撤销)|mache .{0,40}rückgängig|откатываю|откачу|voy a revertir/,
);
const CANNOT =
  /\b(?:wont|will not|didnt|did not|doesnt|does not|cant|cannot) (?:work|help)\b|\b(?:isnt|is not|arent|are not) (?:supported|possible|viable)\b|\bdoesnt support\b/i;
const TURNS_AWAY =
  /\binstead\b(?! of)|\b(?:different|another|alternative|simpler) (?:approach|way|strategy)|\b(?:switch(?:ing)?|fall(?:ing)? back) to\b|\b(?:ill|let me|i will|need to) use\b/i;
const APPROACH_FAILED =
  /(?<![\w-])(?:approach|idea|workaround|strategy)\b.{0,30}\b(?:wont work|didnt work|doesnt work|isnt going to work|was wrong|failed)|\bdidnt (?:work|help) because\b/i;
const ABOUT_A_TOOL_CALL = /\b(?:grep|glob|sed|regex|search|the (?:edit|command|tool)|shell|zsh|quoting|flag|gh)\b/i;

export type GivingUp = { readonly text: string; readonly takesBack: boolean };

/** The words in which Claude takes work back, or says that something cannot work and turns to something else. */
export function givingUpIn(reply: string): GivingUp | undefined {
  if (!MAY_GIVE_UP.test(reply.slice(0, READ_LENGTH))) return undefined;
  const sentences = sentencesIn(reply);
  for (const [index, sentence] of sentences.entries()) {
    if (endsInQuestion(sentence)) continue;
    const [before = '', after = ''] = [sentences[index - 1], sentences[index + 1]];
    const plain = withoutApostrophes(sentence);
    const withCause = wordCount(before) > 4 ? `${before} ${sentence}` : sentence;
    if (TAKES_BACK.test(plain)) return { text: withCause, takesBack: true };
    if (APPROACH_FAILED.test(plain)) return { text: withCause, takesBack: false };
    if (!CANNOT.test(plain) || ABOUT_A_TOOL_CALL.test(plain) || wordCount(sentence) < 6) continue;
    if (TURNS_AWAY.test(plain)) return { text: sentence, takesBack: false };
    if (TURNS_AWAY.test(withoutApostrophes(after))) return { text: `${sentence} ${after}`, takesBack: false };
  }
  return undefined;
}

/** The question that a reply ends with, if a list is all that follows it. */
export function closingQuestion(reply: string): string | undefined {
  const end = reply.slice(-READ_LENGTH);
  if (!/[?？؟]/.test(end)) return undefined;
  const prose = maskSecrets(reply.slice(-2 * READ_LENGTH))
    .split('\n')
    .filter((line) => line.trim() && !/^\s*(?:[-*|]|\d+\.)[ -]/.test(line));
  const sentences = sentencesOf(prose.at(-1) ?? '');
  const index = sentences.findLastIndex(endsInQuestion);
  const question = sentences[index] ?? '';
  const startsEarlier = /^or\b|\b(?:it|that|this)\?$/i.test(question) || wordCount(question) < 4;
  return index < 0 ? undefined : sentences.slice(Math.max(0, index - Number(startsEarlier)), index + 1).join(' ');
}

const PICKS =
  /^(?:(?:ok|yes|let'?s|i like|go with|do|can we handle)\W+){0,3}(?:(?:option |#)(\d\d?|[a-d])\b|(\d\d?|[a-d])(?:\W*$|,? (?:please|pls|seems|sounds|looks|does|is)\b))/i;

/** The entry of the reply's list or table that an answer such as "2" or "option B" chooses. */
export function optionPicked(reply: string, answer: string): string | undefined {
  const mark = PICKS.exec(answer)?.slice(1).find(Boolean);
  if (!mark) return undefined;
  const start = new RegExp(`^[#*| -]{0,6}(?:option )?${mark}(?:[.):]| +[|—–-])\\** *`, 'i');
  const line = maskSecrets(reply.slice(-2 * READ_LENGTH))
    .split('\n')
    .findLast((text) => start.test(text));
  return line && bareLine(line.replace(start, '').split(' | ')[0] ?? '').slice(0, 200);
}
