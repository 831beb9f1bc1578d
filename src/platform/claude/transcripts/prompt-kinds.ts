import { sentencesOf, wordCount } from './sentences.ts';

const ASKS =
  /^(?:(?:hey|hi|so|and|ok|quick question)\W+)*(what|which|where|when|why|who|how|is|are|was|were|does|did|do (?:we|you|i)|explain|tell me|show me|remind me)\b/i;
const POLITE_ORDER = /\b(?:(?:can|could|would|will) (?:you|u)|please) (?!(?:please )?(?:explain|tell|show|remind)\b)/i;
/** People close a request or a proposal with this. */
const ASKS_FOR_A_VIEW = /(?<=[.,;?] )(?:what do you think|what is your opinion|wdyt|thoughts|right)\?\s*$/i;

/** It asks for an answer. "Could you add a test?" asks for work. */
export function isQuestion(text: string): boolean {
  const asks = /[?？؟]\s*$/.test(text.replace(ASKS_FOR_A_VIEW, '')) || (text.length < 200 && ASKS.test(text));
  return asks && !POLITE_ORDER.test(text);
}

const CONTINUES =
  /^(?:(?:ok(?:ay)?|please|pls|now|let'?s|can (?:you|we)|hi|hey)\W+)*(?:continue|resume|carry on|go on|keep going|proceed|pick (?:it |this )?up|where (?:were we|did we (?:stop|leave off))|what'?s next|weiter(?:machen)?|mach weiter|contin[uú][ae]r?z?|продолж\S+|继续|繼續|続けて|続き|계속)(.*)$/i;
const EARLIER_WORK =
  /\b(?:with|on|from|where|we|you|i|left|off|stopped|were|was|the|our|your|my|last|previous|earlier|yesterday|session|time|work(?:ing)?|task|plan|handoff|next|steps?|it|that|this|please|pls|doing|what)\b|を|から|お願いします|ください/gi;

/** "Continue where we left off" points at earlier work without saying what it was. */
export function asksToContinue(text: string): boolean {
  const rest = text.length <= 100 ? CONTINUES.exec(text.replaceAll('’', "'"))?.[1] : undefined;
  return rest !== undefined && !/[a-z0-9\u00c0-\u1fff\u3040-\ud7af]{2}/i.test(rest.replace(EARLIER_WORK, ''));
}

const CHORE_VERB =
  /\b(?:commit|push|pull|merge|rebase|amend|squash|stash|pr|branch|checkout|main|master|run|rerun|lint|ship)\b|コミット|プッシュ|提交|커밋|коммит/i;
const CHORE_WORDS = new Set(
  `commit commits committed push pull merge merged rebase amend squash stash pr prs request branch checkout check out
  main master origin remote upstream git github draft ship run rerun lint tests test build conflicts resolve force
  open create make get switch back go stage latest new fresh current changes change work files everything all up
  it its this these that them the a an and then to for on in into of off with from my our one as is has some also too
  now try again just please pls thanks ok okay yes yeah yep sure good great perfect cool looks lgtm ahead lets let us s
  can could would should shall you u we i me want like do`.split(/\s+/),
);

const SETS_A_RULE = /\b(?:never|always|don'?t|not|per|every|each)\b/i;

/** "Commit and push" and the like wind work up. They do not say what it was about. */
export function isChore(text: string): boolean {
  if (text.length > 120 || !CHORE_VERB.test(text) || SETS_A_RULE.test(text)) return false;
  if (/^(?:\w+,? )?(?:commit|push)\b(?! (?:notif|messages?|hooks?|button))/i.test(text) && wordCount(text) <= 7)
    return true;
  if (/^(?:ok,? )?(?:let'?s )?(?:switch|go back|check ?out|create a)\b.{0,50}\bbranch\W*$/i.test(text)) return true;
  const others = (text.toLowerCase().match(/[^\s\d,.!?:;()'’#&]+/g) ?? []).filter((word) => !CHORE_WORDS.has(word));
  return others.length === 0 || (text.length <= 16 && !/^[ -~]*$/.test(text));
}

/** The heading of a plan, without a label such as "Plan:". */
export function planTitle(plan: string): string | undefined {
  const heading = /^#{1,3} +(.+)/m.exec(plan.slice(0, 600))?.[1];
  const title = heading?.replace(/^(?:implementation )?plan\b *[:—–-]? */i, '').trim();
  if (title && !/^(?:context|overview|summary|goal|background|problem)$/i.test(title)) return title;
  return sentencesOf(plan.slice(0, 600).replace(/^#.*/gm, ''))[0];
}

/** The title of a plan that was pasted to be carried out. Claude Code does that itself when it clears the context. */
export function pastedPlanTitle(text: string): string | undefined {
  const plan = /^(?:Implement the following plan:\s*|.{0,100}\bplan\b.{0,30}\n\s*(?=# )|(?=# .*\n[\s\S]*\n## ))/i.exec(
    text,
  );
  return plan ? planTitle(text.slice(plan[0].length)) : undefined;
}
