import { maskSecrets } from '../../text/secrets.ts';
import { isChore, pastedPlanTitle } from './prompt-kinds.ts';
import { anyOf, endsInQuestion, sentencesOf, withoutApostrophes, withoutCode, wordCount } from './sentences.ts';

/** People rarely type more than this. A longer prompt is mostly pasted, and only its ends are their own. */
const TYPED_LENGTH = 1500;
const MAX_SENTENCE = 400;
export const OUTPUT_LINE =
  /^\s*(?:[>$❯✖✓⏺⎿{}[\]|#]|at \S+ \(|\S+@\S+ |\d{4}-\d\d-\d\d|\S+:\d+|\w*(?:Error|Exception)\b|(?:warning|error):)|\t/;
const REVIEW =
  /\b(?:high|medium|low) severity\b|potential issue|prompt for ai agents|^in @\S+ (?:around|at) line|verify each finding/im;

/** The sentences of a prompt that the person wrote, without pasted plans, reviews and output. Secrets are masked. */
export function ownSentences(prompt: string): string[] {
  if (pastedPlanTitle(prompt)) return [];
  const lines = withoutCode(maskSecrets(prompt))
    .split('\n')
    .filter((line) => line.trim());
  const isPasted = lines.join().length > TYPED_LENGTH || REVIEW.test(prompt);
  const own = isPasted ? [lines[0] ?? '', lines.slice(1).at(-1) ?? ''].filter(({ length }) => length < 250) : lines;
  const typed = own.filter((line) => !OUTPUT_LINE.test(line) && !REVIEW.test(line));
  return sentencesOf(typed.join('\n')).filter(({ length }) => length <= MAX_SENTENCE);
}

const CLAUSE = /(?:^|[,:;(] ?|[-–—] |\b(?:and|but|also|so|please|pls|just|ok|no|yes) )/.source;
const atClause = (pattern: RegExp): RegExp => new RegExp(`${CLAUSE}(?:${pattern.source})`);

const RULE = anyOf(
  atClause(/(?:always|never)\b(?! mind| (?:\w+(?:ed|[^s]s)|the|been|seen|heard)\b)/),
  /\b(?:should|must|we|you|u|to) (?:always|never)\b(?! (?:\w+ed|get|see|said|had|did|ran)\b)/,
  /\b(?:not|dont)\b.{0,40}\bever\b(?! (?:gets?|been))/,
  /\b(?:from now on|going forward|in (?:the )?future,|for (?:all )?future \w+|next time|as a rule|by convention|our convention)/,
  /\b(?:dont|do not|never) forget|\b(?:keep|bear|have) in mind|\bremember(?: to| that|:|,)/,
  /\b(?:i|ive) (?:already |just )?(?:told|reminded) (?:you|u)\b|\bhow many times|\b(?:go|went|been) (?:through|over) this/,
  /\b(?:claude|agents)\.md: /,
  atClause(/(?:keep|make) (?:each|every)\b|(?:whenever|every time|each time|any time) (?:you|u)\b/),
  /\b(?:before|after|when) (?:you |u )?(?:every |each |any )?(?:commit|push|mak|merg|open|creat|writ|add)\w*.{0,50}(?:make sure|, (?:run|use|check|ask))/,
  /\b(?:ab jetzt|ab sofort|niemals|bitte (?:immer|nie)|désormais|ne jamais|a partir de (?:ahora|agora))|^(?:immer|toujours|siempre|nunca|sempre)\b/,
  /^(?:всегда|никогда)|впредь|今後|必ず|常に|ないでください|以后|以後|永远|始终|一律|记住|不要再|항상|앞으로|절대/,
);

const PREFERENCE = anyOf(
  /\b(?:i|we)(?:d| would)?(?: \w+ly)? (?:prefer|rather)\b|\bwould (?:prefer|rather)\b|\bmy preference|^prefer\b|^please (?:dont|do not) /,
  /\b(?:i|we) (?:really )?(?:dont|do not) (?:want|like|use|allow)\b|\bi hate\b|\bbetter not to\b|\bnot a fan\b/,
  /\b(?:i )?dont think (?:we|you) (?:need|should)/,
  /\bin (?:this|our) (?:repo|repository|project|codebase|team),? (?:we|you|always|never|use|all)\b/,
  atClause(/(?:i|we) (?:only )?use\b/),
  /\b(?:you|u) (?:dont|do not) have (?:access|permission)|\b(?:you|u) (?:should not|shouldnt|must not|are not allowed)/,
  atClause(
    /(?:dont|do not|stop|avoid) (?:use|using|add|adding|put|putting|write|writing|hard.?cod\w+|mock\w*|guess\w*|assum\w+|edit\w*|touch\w*|run|running|commit\w*|push\w*|mak\w+|creat\w+|includ\w+|skip\w*)\b/,
  ),
  atClause(/use \S+(?: \S+){0,4},? (?:not|instead of|rather than|never)\b/),
  /\bmake sure\b.{0,60}\b(?:always|never|should|every|each)\b/,
);

const CHOICE = anyOf(
  /\b(?:decided|settled on|go(?:ing)? (?:with|for)|stick (?:with|to))\b|\bdecision:/,
  /\b(?:option|approach|variant|alternative) (?:\d|[a-d]\b)|^(?:option )?[\da-d]\)? (?:does )?(?:seems?|sounds?|looks?|is)\b/,
  /\b(?:lets|well|we will|we should|we can) (?:just |not |only )?(?:use|keep(?! going)|skip|drop|leave|remove|switch|move|handle|separate|split|rename|make|put|stay|defer|postpone)\b/,
  /\bi(?:d| would)? (?:like|want) (?:to (?:use|keep|have|implement this|go)|the|a single|it to|this to|one)\b/,
  /\b(?:i think|i feel like) (?:for now|we should|lets|it should|its better)/,
  /\b(?:instead of|rather than)\b|\binstead\W*$/,
  /\bfor now\b|\bout of scope\b|\bdefer\b|\bpostpone|\b(?:added|done|handled?|comes?|do (?:it|that|this)) later\b|\bfuture (?:consideration|work|pr)|\b(?:separate|follow-?up) (?:pr|feature|task|issue|ticket)/,
  atClause(
    /(?:leave|keep) (?!going|working|trying)|(?:dont|do not) (?!know|see|think|understand|get|worry|have|care|remember)\w|only (?:the|use|for|when|in)\b|no need (?:to|for)\b/,
  ),
  /\bshould (?:not|only|never|stay|remain)\b|\bshouldnt be\b|\b(?:can|must) stay\b|\bwe (?:dont|do not) need\b|\bno backwards? compat/,
  /\b(?:way|approach|version|behaviou?r)\b.{0,30}\bis (?:ok|fine)\b/,
  /にします|にしましょう|でお願いします|を採用|方案[a-d一二三\d]|改用|\b(?:nehmen wir|on garde|usemos|vamos (?:a )?usar)\b|давай(?:те)? (?:использ|остав)/,
);

const FOR_THE_MOMENT =
  /\b(?:yet|for now|right now|this time|this once|today|at the moment|for this (?:one|pr|task|test))\b/i;
const WONDERS =
  /^(?:\w+,? )?(?:i wonder|im wondering|what if|maybe|not sure|im not sure|why|how|what|is|are|does|did)\b/i;

const OBJECTS = anyOf(
  /^(?:no|nope|nein|non|нет)[,.!] |^(?:wrong|いいえ|違|不对|不是|아니)/,
  /\bwhy (?:would|did|do|are|have|havent|didnt) (?:you|u)\b|\bwhy\b.*\b(?:rather than|instead of|and not)\b/,
  /\b(?:not correct|incorrect|(?:thats|is|its) wrong|wrong (?:path|way|approach|place)|not what i|should not be|shouldnt)\b/,
  /^(?:but )?(?:lets not|dont|do not|stop)\b|\binstead of\b/,
);

/** It says that what Claude did or meant to do was wrong. */
export const objects = (sentence: string): boolean => OBJECTS.test(withoutApostrophes(sentence));

export type RemarkKind = 'rule' | 'preference' | 'choice';

/** A `rule` says that it holds from now on, a `preference` probably does, and a `choice` settles a point of this work. */
export function remarkKind(sentence: string): RemarkKind | undefined {
  if (wordCount(sentence) < 3 || (sentence.endsWith(':') && !/option/i.test(sentence)) || isChore(sentence))
    return undefined;
  // What is in quotation marks is somebody else's.
  const text = withoutApostrophes(sentence).replace(/["“][^"“”]{25,}["”]/g, '""');
  const isLasting = !FOR_THE_MOMENT.test(text);
  const asks = endsInQuestion(text) || WONDERS.test(text);
  if (isLasting && RULE.test(text) && (!asks || /^(?:can|could|did we)\b/i.test(text))) return 'rule';
  if (asks) return undefined;
  if (PREFERENCE.test(text)) return isLasting ? 'preference' : 'choice';
  return CHOICE.test(text) ? 'choice' : undefined;
}

/** It would still make sense to someone who has not seen the conversation. */
export function standsAlone(text: string): boolean {
  const pointsBack =
    /\b(?:option|approach|variant) (?:\d|[a-d]\b)|^[\dA-D]\b|\b(?:this|that|it|these|them|those)\b(?! (?:repo|project|codebase))/i;
  return (
    wordCount(text) >= 6 &&
    !/^(?:yes|yeah|so)\b/i.test(text) &&
    !FOR_THE_MOMENT.test(text) &&
    !pointsBack.test(text.slice(0, 50))
  );
}
