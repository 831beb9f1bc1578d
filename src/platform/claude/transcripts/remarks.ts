import { maskSecrets } from '../../text/secrets.ts';
import { isChore, pastedPlanTitle } from './prompt-kinds.ts';
import {
  anyOf,
  endsInQuestion,
  givenOneOf,
  sentencesOf,
  withoutApostrophes,
  withoutCode,
  wordCount,
} from './sentences.ts';

/** People rarely type more than this. A longer prompt is mostly pasted, and only its ends are their own. */
const TYPED_LENGTH = 1500;
const MAX_SENTENCE = 400;
export const OUTPUT_LINE =
  /^\s*(?:[>$❯✖✓⏺⎿{}[\]|#]|at \S+ \(|\S+@\S+ |\d{4}-\d\d-\d\d|\S+:\d+|\w*(?:Error|Exception)\b|(?:warning|error):)|\t/;
const REVIEW =
  /\b(?:high|medium|low) severity\b|\((?:critical|high|medium|low)\)|^(?:\d\. )?(?:high|medium|low): |potential issue|prompt for ai agents|^in @\S+ (?:around|at) line|verify each finding/im;

/** The sentences of a prompt that the person wrote, without pasted plans, reviews and output. Secrets are masked. */
export function ownSentences(prompt: string): string[] {
  if (pastedPlanTitle(prompt)) return [];
  const lines = withoutCode(maskSecrets(prompt))
    .split('\n')
    .filter((line) => line.trim());
  const isPasted = lines.join().length > TYPED_LENGTH || REVIEW.test(prompt);
  // The last line of wrapped text is the end of what was pasted.
  const isWrapped = /[a-z,] *\n *[^\n]+$/.test(prompt.slice(-300).trimEnd());
  const last = isWrapped ? undefined : lines.slice(1).at(-1);
  const own = isPasted ? [lines[0] ?? '', last ?? ''].filter(({ length }) => length < 250) : lines;
  const typed = own.filter((line) => !OUTPUT_LINE.test(line) && !REVIEW.test(line));
  return sentencesOf(typed.join('\n')).filter(({ length }) => length <= MAX_SENTENCE);
}

const CLAUSE = /(?:^|[,:;(] ?|[-–—] |\b(?:and|but|also|so|please|pls|just|ok|no|yes) )/.source;
const atClause = (pattern: RegExp): RegExp => new RegExp(`${CLAUSE}(?:${pattern.source})`);

const RULE = anyOf(
  atClause(/(?:always|never)\b(?! mind| (?:\w+(?:ed|[^s]s)|the|been|seen|heard)\b)/),
  /\b(?:should|must|we|you|u|to) (?:always|never)\b(?! (?:\w+ed|get|see|said|had|did|ran)\b)/,
  /\b(?:not|dont)\b.{0,40}\bever\b(?! (?:gets?|been))/,
  /\b(?:from now on|going forward|in (?:the )?future,(?! (?:we|i) (?:can|may|might))|for (?:all )?future (?:sessions|work|changes|commits|prs)|next time(?!\W*$)|as a rule|by convention|our convention)/,
  /\b(?:dont|do not|never) forget|\b(?:keep|bear|have) in mind|(?<!\b(?:i|can|you) )\bremember(?: also)?(?: to| that|:|,| (?:you|we|i) )/,
  /\b(?:i|ive) (?:already |just )?(?:told|reminded) (?:you|u)\b|\bhow many times|\b(?:go|went|been) (?:through|over) this/,
  /\b(?:claude|agents)\.md(?:: | - | to (?:say|instruct|mention) | that )/,
  atClause(/(?:keep|make) (?:each|every)\b|(?:whenever|every time|each time|any time) (?:you|u)\b/),
  /\b(?:before|after|when) (?:you |u )?(?:every |each |any )?(?:commit|push|mak|merg|open|creat|writ|add)\w*.{0,50}(?:make sure|, (?:run|use|check|ask))/,
  /\b(?:ab jetzt|ab sofort|niemals|bitte (?:immer|nie)|désormais|ne jamais|a partir de (?:ahora|agora))|^(?:immer|toujours|siempre|nunca|sempre)\b/,
  /^(?:всегда|никогда)|впредь|(?:今後|必ず|常に|毎回).*(?:ください|下さい|して$|すること|ましょう)|(?:ないで|やめて)ください|^ルールに.{6,}追加|以后|以後|永远|始终|一律|记住|不要再|항상|앞으로|절대/,
);

const PREFERENCE = anyOf(
  /\b(?:i|we)(?:d| would)?(?: \w+ly)? (?:prefer|rather)\b|\bwould (?:prefer|rather)\b|\bmy preference|^prefer\b|^please (?:dont|do not) /,
  /\b(?:i|we) (?:really )?(?:dont|do not) (?:want|like|use|allow)\b|\bi hate\b|\bbetter not to\b|\bnot a fan\b/,
  /\b(?:i )?dont think (?:we|you) (?:need|should)/,
  givenOneOf(
    'in this|in our',
    /\bin (?:this|our) (?:repo|repository|project|codebase|team),? (?:we|you|always|never|use|all)\b/,
  ),
  /\b(?:you|u) (?:should not|shouldnt|must not|are (?:not )?allowed)|\bi allow (?:you|u)\b|\bit(?:s| is) better to\b.*\bthan\b/,
  atClause(
    /(?:dont|do not|stop|avoid) (?:use|using|add|adding|put|putting|write|writing|hard.?cod\w+|mock\w*|guess\w*|assum\w+|edit\w*|touch\w*|run|running|commit\w*|push\w*|mak\w+|creat\w+|includ\w+|skip\w*)\b/,
  ),
  atClause(/use \S+(?: \S+){0,4},? (?:not|instead of|rather than|never)\b/),
  /\bmake sure\b.{0,60}\b(?:always|never|should|every|each)\b/,
  atClause(
    /(?:lets )?avoid \w+|no (?:more )?(?:emojis?|mocks|comments|co-?author)|use \S+ (?:as|for) (?:the |our |all )?(?:package|python|git|commits|tests)\b/,
  ),
  givenOneOf('commits', /\b(?:divide|split|group|separate|sign|squash|prefix) (?:the |your |all )?commits\b/),
  givenOneOf(
    'should|must|myself|manual',
    /\b(?:commit|prs?|pull request) (?:messages?|titles?|descriptions?)\b.{0,40}\b(?:should|must)\b|\b(?:i will|ill|let me) (?:merge|commit|push|deploy)\b.{0,20}\b(?:myself|manually)|\bmanual (?:pr )?merge\b/,
  ),
  givenOneOf(
    'handle|care|need|have to',
    /\bi(?:ll| will)? (?:handle|take care of) (?!it|that|this)|\b(?:you|u) (?:dont|do not) (?:need|have) to\b|\bno need (?:for you )?to (?:run|test|check|verify|ask|explain)\b/,
  ),
  /で統一|ではなく.{1,20}(?:にして|を使って)ください|不要(?:用|使用|写|加)|请(?:用|使用)|(?:하지|쓰지) 마/,
);

/** How, and in what order, the routine of any piece of work is done. People put this as a request too. */
const ROUTINE = givenOneOf(
  'commit|branch|before|when|after|first|tdd|ask me|feel free|allowed|can al',
  /\b(?:conventional|atomic|separate|small|meaningful|logical|smart|individual|signed) commit(?:s| messages?)\b|\bone commit (?:per|for each)\b|\b(?:in|on|use|from) (?:a )?feature branch/,
  /\b(?:bump|changelog|lint|tests?|format|docs|typecheck)\b.{0,50}\b(?:before (?:you |we )?(?:push|commit|merg|releas|open)|(?:when|after) (?:we|every|each)\b)/,
  /\b(?:tests? first|tdd)\b|\bask me (?:first|before|if|when)\b|\bfeel free to use\b|\b(?:you|u) (?:are \w+ allowed|can (?:always|also) use)\b/,
);
/** Capitals among ordinary words. */
const STRESSED = /[a-z].*\b(?:MUST|NEVER|ALWAYS)\b|\b(?:MUST|NEVER|ALWAYS)\b.*[a-z]/;

/** How the project or the machine is set up. People say it when Claude has assumed something else. */
const SET_UP = anyOf(
  givenOneOf(
    'use|using|support|only have|deploy',
    /(?:^|[,;(] ?|[-–—] |\b(?:but|btw|fyi|no|because|since) )(?:i|we)(?:re| are| am|m)? (?:also |only |now |still |already |no longer |dont |do not |not )?(?:use|using|support|(?<=only )have|deploy (?:to|with|via|on))\b/,
  ),
  givenOneOf('we ', /\bwe (?:removed|dropped|replaced|migrated|moved|switched)\b.*\b(?:in favou?r of|to|with)\b/),
  givenOneOf(
    'access|permission|youre|you are',
    /(?<!if )\b(?:you|u) (?:do |already |also |dont |do not )?ha(?:ve|d) (?:\w+ )?(?:access|permission)|\b(?:youre|you are) (?:running )?(?:in|on|inside) an? (?:vm|container|sandbox|worktree|mac|windows)/,
  ),
  givenOneOf(
    'auto|itself|on e',
    /\b(?:deploy|build|run|restart|reload|publishe|generate)[sd] (?:automatically|by itself|on (?:every|each) (?:push|commit|merge))|\b(?:is|are) auto-?generated\b/,
  ),
  /^(?:btw|fyi|for your information|for the record|note that|just so you know|you (?:need|have) to know)\b(?!,? i )/,
  givenOneOf('../|~/', /^(?:\S+ ){1,5}(?:is|are|lives?) (?:in|at|under) @?(?:\.\.|~)\/\S+$/),
);

const CHOICE = anyOf(
  /\b(?:decided|settled on|go(?:ing)? (?:with|for(?! it))|stick (?:with|to))\b|^(?:decision|correction):|\b(?:inclined|leaning) to/,
  /\b(?:option|approach|variant|alternative|scenario|solution) (?:\d|[a-d]\b)|^(?:option )?[\da-d]\)? (?:does )?(?:seems?|sounds?|looks?|is)\b/,
  givenOneOf(
    'lets|well|we ',
    /\b(?:lets|well|we will|we should|we can) (?:just |not |only )?(?:use|keep(?! going)|skip|drop|leave(?! a )|remove|switch|migrate|move|handle|separate|split|rename|make|put|stay|defer|postpone)\b/,
  ),
  givenOneOf(
    'like|want',
    /\b(?:id like|i would like|i want) (?:to (?:use|keep|have|implement this|go)|the|a single|it to|this to|one)\b/,
  ),
  givenOneOf(
    'i like|think| for| with| and| but',
    /\bi like\b.{0,40}\b(?:approach|idea|option|way)\b|^(?:please )?[a-d](?:\/[a-d])? (?:for|with|and|but)\b|\bi (?:dont|do not) think\b.{0,40}\bshould\b/,
  ),
  givenOneOf(
    'think|feel',
    /\bi (?:think|feel like) (?:for now|lets|its better|it is better|(?:\S+ ){1,4}(?:should|can be|needs to be)\b)/,
  ),
  givenOneOf(
    'would like|lets do|should',
    /\bwould like to (?:look at|do|try) \d\b|\blets do (?!it|that|this|the same|so)|\bwe should (?:have an?|be using)\b|\bshould (?:use|be (?:called|named))\b/,
  ),
  givenOneOf(
    'use|drop|skip|replace|split|switch|except|focus|reason|favo',
    /^(?:(?:yes|yeah|ok|no|please|just|then|and|but|so|actually),? ){0,2}(?:use(?! cases?| this | that )|drop|skip|replace with|split into|switch to|all except) \S|\bfocus (?:only|just)\b|\b(?:just|only) focus\b|\bno reason to\b|\bin favou?r of\b/,
  ),
  /^(?:yes|yeah|yep|ok|no|nah)\b.{0,60}\bonly\b|\bnot (?:a |the )?(?:top )?prio|\bprefer?abl[ey]\b|\b(?:refactor|fix|revisit|discuss|address) (?:it|that|this) later\b/,
  givenOneOf(
    'for now|scope|defer|postpone|later|future|separate|follow',
    /\bfor now\b|\bout of scope\b|\bdefer\b|\bpostpone|\b(?:added|done|handled?|comes?|do (?:it|that|this)) later\b|\bfuture (?:consideration|work|pr)|\b(?:separate|follow-?up) (?:pr|feature|task|issue|ticket)/,
  ),
  atClause(
    /(?:leave|keep) (?!a (?:note|comment)|going|working|trying)|(?:dont|do not) (?!know|really|see|think|understand|get|worry|have|care|remember)\w|only (?:the|use|for|when|in|implement|do|fix)\b|no need (?:to|for)\b/,
  ),
  /\bshould (?:not|only|never|stay|remain)\b|\bshouldnt be\b|\b(?:can|must) stay\b|\bwe (?:dont|do not) need\b|\b(?:no|keep(?: the)?) backwards? compat/,
  /\b(?:way|approach|version|behaviou?r)\b.{0,30}\bis (?:ok|fine)\b/,
  /にします|にしましょう|でお願いします|を採用|は不要です|方案[a-d一二三\d]|改用|\b(?:nehmen wir|on garde|usemos|vamos (?:a )?usar)\b|давай(?:те)? (?:использ|остав)/,
);

const CONTRASTS = /\b(?:instead of|rather than)\b|\binstead\W*$/i;
/** "It shows the slug instead of the title" reports a fault, and chooses nothing. */
const REPORTS =
  /^(?:when|if|after|since)\b|\b(?:still|now|currently|seems?|shows|returns|appears|displays|gets|uses|was|were)\b/i;

const FOR_THE_MOMENT =
  /\b(?:yet|for now|right now|this time|this once|today|at the moment|for this (?:one|pr|task|test)|do(?:nt| not) (?:commit|push) (?:it|this|these|that|them|until))\b/i;
const ABOUT_THIS_ONE = /\blike that\b|\b(?:like|prefer) (?:(?:it|this|these|those|\d|option)\b|the \w+ ["“])/i;
const WONDERS =
  /^(?:\w+,? )?(?:i wonder|im wondering|what if|maybe|not sure|im not sure|why|how|what|is|are|does|did|do (?:you|we))\b/i;

const OBJECTS = anyOf(
  /^(?:no|nope|nein|non|нет)[,.!] |^(?:wrong|いいえ|違|不对|不是|아니)/,
  /\bwhy (?:would|did|do|are|have|havent|didnt) (?:you|u)\b|\bwhy\b.*\b(?:rather than|instead of|and not)\b/,
  /\b(?:not correct|incorrect|(?:thats|is|its) wrong|wrong (?:path|way|approach|place)|not what i|should not be|shouldnt)\b/,
  /^(?:but )?(?:lets not|dont|do not|stop)\b|\binstead of\b/,
);

/** It says that what Claude did or meant to do was wrong. */
export const objects = (sentence: string): boolean => OBJECTS.test(withoutApostrophes(sentence));

export const reportsFault = (text: string): boolean =>
  /\b(?:still|errors?|fail\w*|broken|missing|forgot|missed|(?:not|doesn.?t|didn.?t) work\w*)\b/i.test(text);

/** "Save this to your memory" makes a rule of the sentence before it. */
export const asksToRemember = givenOneOf(
  'memor|.md|remember',
  /\b(?:(?:save|add|put|note|store) (?:this|that|it)(?: rule)? (?:in|to|into) (?:your )?(?:memor|claude\.md|agents\.md)|remember (?:this|that)\W*$)/,
).test;

export type RemarkKind = 'rule' | 'preference' | 'fact' | 'choice';

/**
 * A `rule` says that it holds from now on, and a `preference` probably does. A `fact` tells how things are set up, and a
 * `choice` settles a point of this work.
 */
export function remarkKind(sentence: string): RemarkKind | undefined {
  if (wordCount(sentence) < 3 || (sentence.endsWith(':') && !/option/i.test(sentence)) || isChore(sentence))
    return undefined;
  // What is in quotation marks is somebody else's.
  const text = withoutApostrophes(sentence).replace(
    /(?:^"|“)[^"“”]{25,}$|^[^"“”]*[.!]["”]|["“][^"“”]{25,}["”]|「[^」]{8,}」/g,
    '""',
  );
  const isLasting = !FOR_THE_MOMENT.test(text);
  const asks = endsInQuestion(text) || WONDERS.test(text);
  if (isLasting && RULE.test(text) && (!asks || /^(?:can|could|did we)\b/i.test(text))) return 'rule';
  if (
    isLasting &&
    (ROUTINE.test(text) || STRESSED.test(text)) &&
    (!asks || /^(?:can|could) (?:you|u|we)\b/i.test(text))
  )
    return 'preference';
  if (asks) return undefined;
  if (PREFERENCE.test(text)) return isLasting && !ABOUT_THIS_ONE.test(text) ? 'preference' : 'choice';
  if (isLasting && SET_UP.test(text)) return 'fact';
  return CHOICE.test(text) || (CONTRASTS.test(text) && !REPORTS.test(text)) ? 'choice' : undefined;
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
