// The marks and words with which people say, on one line, that work is open or done.

const LEAD = String.raw`^[\s>#]*(?:(?:[-*+\u2010-\u2015•]|\d+[.)])\s*)*`;
const EMPTY_BOX =
  /(?<![\w\])])[[［【]\\?\s+\\?[\]］】]|(?:^|[\s|])\[[~?!/_-]?\](?=$|[\s|])|(?<![\w)])[(（]\s+[)）]|<input(?![^>]*checked)[^>]*checkbox|&#(?:9744|x2610);/i;
const BROKEN_BOX = new RegExp(
  String.raw`${LEAD}(?:\[(?![^\]]*\])\s|\]\s*[^\s,;)\]}]|\[\s*[)}]|[({]\s*[\])}]|<\s+>|\[\s*\](?!\w))`,
);
const OPEN_SYMBOL =
  /[☐□◻◽⬜🔲🔳⏳⌛🚧🔄⏸🔜⭕⚪]|:(?:white_\w*square\w*|black_square_button|hourglass\w*|construction):/u;
const CROSS = /[❌✗✘❎🔴🟡]|:x:/u;
const OPEN =
  'to[ -]?do|tbd|fixme|wip|pending|blocked|outstanding|remaining|unfinished|incomplete|deferred|postponed|on hold|' +
  'in[ _-]progress|not[ _-](?:yet )?(?:done|started|finished|implemented|tested)|not yet|partial(?:ly done)?|' +
  'offen|ausstehend|pendiente|pendente|à faire|en cours|待办|待完成|未完成|未完了|未着手|进行中|미완료|не сделано';
/** As a label, in brackets, after a dash or colon, or alone in a cell. In a sentence, "pending orders" is no status. */
const AS_STATUS = new RegExp(
  String.raw`(?:${LEAD}|[|([:：—–]\s*|\s-\s+|[.;,]\s+)(?:still )?(?:${OPEN})\s*(?:$|[|)\]:：—–,;.!](?!md)|-\s)`,
  'i',
);
const AS_TAG = /\b(?:TODO|FIXME|TBD)\s*[:(]|[([]\s*(?:TODO|FIXME|TBD|pending|blocked|waiting|except)\b|@todo\b/;
const SHOUTED = /(?<![\w/-])(?:TODO|TBD|FIXME|WIP|PENDING|BLOCKED)(?![\w/-]|\.\w)/;
const IN_WORDS =
  /\b(?:still (?:needs?|ha(?:ve|s) to|to (?:do|be)|open|missing|pending|waiting|outstanding)|(?:left|remains?|yet) to (?:do|be)|not (?:\w+ ){1,2}yet|(?:is|are) (?:pending|outstanding)|blocked (?:on|until))\b/i;
const STILL_TO_DO = /[,;(—–-]\s*(?:but )?still (?:need|to do|ha(?:ve|s) to)/i;
/** What follows the step itself: "Deploy, but the rollout is still pending". */
const RESERVATION = /(?:\bbut\b|\bexcept\b|\bthough\b|[(;—]).*/i;
const NEXT_LABEL = new RegExp(
  `${LEAD}(?:next(?: steps?| up)?|open|left|later|follow[ -]?ups?|waiting on)\\s*[:：]`,
  'i',
);
const NOTHING = /(?:^|[:：])\W*(?:none|nothing|n\/a|no\s\w+|0)\b[^:]{0,30}$|\bnothing (?:is )?(?:left|remains|still)/i;
const DONE =
  /[✅✓✔☑🟢]|\[[xX]\]|~~.+~~|:(?:white_check_mark|heavy_check_mark):|\bDONE\b|(?:^|[|([:—–-])\s*(?:[Dd]one|[Cc]ompleted?|COMPLETED?|[Ff]inished)\s*(?:$|[|)\].:,])/u;

/** Code spans, addresses and emphasis hide or fake a sign. */
function wordsOf(line: string): string {
  return line
    .replace(/`\[ \]`(?=\s*\|)|(?<=^\W*)`\[ \]`/g, '[ ]')
    .replace(/`[^`]*`|https?:\/\/\S+/g, 'code')
    .replace(/\*\*|__|(?<!\w)[*_](?=\w)|(?<=\w)[*_](?!\w)/g, '');
}

export function hasOpenBox(line: string): boolean {
  const words = wordsOf(line);
  return EMPTY_BOX.test(words) || BROKEN_BOX.test(words) || OPEN_SYMBOL.test(words);
}

/** A checked step may well be about TODO comments or pending orders, so there only a tag, a status or a "but" counts. */
export function saysOpen(line: string, isChecked: boolean): boolean {
  const words = wordsOf(line);
  if (AS_TAG.test(words) && !NOTHING.test(words)) return true;
  if (isChecked) {
    const reservation = RESERVATION.exec(words)?.[0] ?? '';
    return AS_STATUS.test(words) || STILL_TO_DO.test(words) || IN_WORDS.test(reservation);
  }
  return [AS_STATUS, SHOUTED, IN_WORDS, NEXT_LABEL].some((sign) => sign.test(words)) && !NOTHING.test(words);
}

export const hasCross = (line: string): boolean => CROSS.test(wordsOf(line));
export const saysDone = (line: string): boolean => DONE.test(wordsOf(line));
export const saysNothing = (line: string): boolean => NOTHING.test(wordsOf(line));
