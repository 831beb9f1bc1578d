import type { Digest } from '../../platform/claude/transcripts/digest.ts';
import { fingerprint } from '../../platform/claude/transcripts/fold-words.ts';
import { isChore } from '../../platform/claude/transcripts/prompt-kinds.ts';
import {
  anyOf,
  bareLine,
  endsInQuestion,
  sentencesOf,
  withoutApostrophes,
  wordCount,
} from '../../platform/claude/transcripts/sentences.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { oneLine } from '../../platform/text/printable.ts';

const MAX_STEPS = 6;
const LIST_ITEM = /^\s*(?:[-*+•]|\d+[.)]) /;

const NEXT = anyOf(
  /^(?:\w+ )?next(?: steps?| up| actions?)?(?: \(.*| (?:for|to|would|are|after) .*)?$|^(?:final|last) step$|^(?:whats|up) next$/,
  /^(?:remaining|outstanding|pending|still (?:to do|open|needed)|to ?dos?$|follow-?ups?|open (?:items|questions|points)|whats (?:left|remaining)|left to do|not (?:yet )?done)/,
  /\bmanual steps?\b|\b(?:required|remaining) (?:setup|steps|actions?)|\baction (?:required|needed|items)|\b(?:you|youll|you will) (?:still )?need to\b|\bon your (?:side|end)\b/,
  /^(?:how )?to (?:verify|test|deploy|finish|complete|apply|activate|confirm|try)\b|\b(?:resume|continue) from here$|^before (?:you )?(?:merg|deploy|releas)/,
  /次の(?:ステップ|手順|作業|アクション)|残(?:り|作業|課題)|今後の|この後の|下一步|后续|接下来|待办|다음 (?:단계|작업)|남은 작업/,
  /nächste[rn]? schritt|noch offen|prochaines? étapes?|(?:próxim|siguiente)\w* pass?os?|prossim[oi] pass|volgende stap|следующи[ей] шаг|осталось|następne kroki|sonraki adım/,
);
/** Under these stand either steps to take or the results of steps taken. */
const CHECKS = /^(?:verification|testing|test plan)$/i;
const AN_ORDER = /^(?:run|start|open|try|check|restart|reload|verify|confirm|visit)\b/i;
const BLOCKED = /^(?:blockers?|blocked(?: on| by)?)$/i;

const LEAVES_OPEN = anyOf(
  /\b(?:want me to|would you like|shall i|if you(?:d)? (?:want|like|prefer)\b.{0,40}\b(?:i can|ill)|i can\b.{0,120}\bif you|say the word|your call)\b/,
  /\blet me know (?:which|when|once|whether|how|what (?:you see|happens)|if (?:it|that|this) (?:works|fixes|helps))/,
  /\bready (?:to (?:be )?(?:push|commit|deploy|release|implement|test)|for `)|\bwhen(?:ever)? you(?:re| are)? (?:ready|want)\b|\bready to (?:move on|start|continue) (?:to|with|on)\b/,
  /\b(?:ill|i will) (?:report back|let you know|check back)\b|^waiting (?:for|on)\b|\bworth a follow-?up\b|^note for later\b|\b(?:pick it up|resume|continue)\b.{0,20} with `/,
  /\byou(?:ll| will| may| might| would)? (?:still |also |now |just )?(?:need|have|want) to\b|\byou should (?:now |also )?(?:run|re\w+|check|add|set|update|verify|test)/,
  /\bstill (?:open|needs?|pending|fail\w*|missing|to do|outstanding|uncommitted|running)\b|\bremains? (?:open|to)\b|\bleft to do\b|\bthe next step\b|\bnext (?:up|would be)\b|^(?:next|final step)\b ?[,—–]/,
  /\b(?:not|havent|hasnt|isnt) (?:yet\b|(?:been )?(?:committed|pushed|tested|deployed|verified))|\b(?:we should|i(?:d| would)? (?:recommend|suggest)|needs? to be (?:fixed|added|updated|done|set))\b/,
  /^(?:(?:now|please|then|just|go ahead and) )?(?:try|run|re-?run|restart|reload|refresh|rebuild|redeploy|give it|wait|merge)\b[^:]*$|^(?:once|after) (?:you|the|ci|that|its?)\b.*\b(?:can|run|will|ill)\b/,
  /\byou can (?:now )?(?:run|test|try|push|commit|deploy|verify)\b/,
  /てください|お知らせください|必要があります|请(?:运行|重启|确认|测试)|你需要|주세요/,
);
/** The session ended while Claude was saying what it would do. */
const UNDER_WAY =
  /(?:^\W*|— )(?:(?:now|next|first|ok|good),? )?(?:let me(?! know)|ill|i will|(?:i )?need to|lets)\b|^now (?:\w+ing|step|phase|task)\b|(?:修正|反映|確認|作成|実装)します。?$/i;
const PLEASANTRY =
  /\b(?:anything|something) else\b(?!.*, or )|\bwhat(?:s| is) next\b|\bwhat (?:would|do) you (?:like|want) (?:me )?to (?:do|work on|tackle)\b|\bhow can i help|\bany (?:other |further )?questions|他に|还有(?:什么|其他)/i;
const COMMAND_SPAN = /`(?:git push|gh pr|npm|pnpm|yarn|make|cargo|docker|\/[\w:-]+)[ `]/;
const ENGLISH = /\b(?:the|and|is|are|to|with|of|all|now|for)\b/i;

/** What the last reply lists, offers, asks or leaves open. If the person spoke last, it is what they asked for. */
export function nextStepsOf(digest: Digest): string[] {
  const { lastReply = '', recap = '', answeredReply, requests } = digest;
  const last = requests.at(-1);
  if (last && answeredReply === fingerprint(lastReply)) {
    if (isChore(last.text) && last.event < digest.events) return [];
    if (!last.isFiller) return tidied([`Asked, and not answered yet: ${last.text}`]);
  }
  const stated = leftOpenIn(lastReply);
  return stated.length > 0 ? stated : leftOpenIn(recap.replace(/ ?\(disable recaps.*/, '').replace('Next,', 'Next:'));
}

export const blockersIn = (reply = ''): string[] => tidied(labelled(linesOf(reply), (label) => BLOCKED.test(label)));

function leftOpenIn(reply: string): string[] {
  const lines = linesOf(reply);
  const listed = labelled(lines, (label, first) => NEXT.test(label) || (CHECKS.test(label) && AN_ORDER.test(first)));
  const closing = closingSteps(lines).filter(
    (step) => !listed.some((item) => step.includes(item) || item.includes(step)),
  );
  const steps = listed.length > 0 ? [...listed, ...closing.filter(endsInQuestion)] : closing;
  return tidied(steps.length > 0 ? steps : commandsToRun(lines));
}

/** A short code block joins the line that leads to it, as in "Run:". Longer ones and tables are left out. */
function linesOf(reply: string): string[] {
  const inlined = reply.replace(/\s{0,9}```.*\n([\s\S]*?)(?:```|$)/g, (_, code: string) => {
    const lines = code
      .trim()
      .split('\n')
      .filter((line) => line.trim() && !line.startsWith('#'));
    return lines.length <= 2 ? ` \`${lines.join('; ')}\`` : '';
  });
  return inlined.split('\n').filter((line) => line.trim() && !/^\s*(?:\||[-─━=*]{3,}\s*$)/.test(line));
}

/** What follows the last fitting label, such as "Next:" or a heading: the rest of its line, and the list below. */
function labelled(lines: readonly string[], fits: (label: string, first: string) => boolean): string[] {
  for (let index = lines.length - 1; index >= 0; index--) {
    const line = lines[index] ?? '';
    const text = bareLine(line).replace(/^[^\w\u00c0-\u1fff\u3040-\ud7af]+/, '');
    const isHeading = /^#+ |^\*\*[^*]+\*\*$/.test(line.trim());
    const colon = text.search(/[:：](?!\S*`)(?!\/)/);
    if (colon < 0 && !isHeading) continue;
    const [label, rest] = colon < 0 ? [text, ''] : [text.slice(0, colon), text.slice(colon + 1).trim()];
    const name = label.split(/[.!] /).at(-1) ?? '';
    const below = LIST_ITEM.test(line) && rest ? [] : itemsBelow(lines, index);
    const items = [rest, ...below].filter(Boolean);
    if (items.length === 0 && lines[index + 1]) items.push(bareLine(lines[index + 1] ?? ''));
    if (name.length > 120 || !fits(withoutApostrophes(name), items[0] ?? '')) continue;
    // A label that is a sentence says something itself.
    return wordCount(name) > 4 && rest ? [`${name}: ${rest}`, ...below] : items;
  }
  return [];
}

function itemsBelow(lines: readonly string[], index: number): string[] {
  const items: string[] = [];
  const indent = lines[index + 1]?.search(/\S/) ?? 0;
  for (const line of lines.slice(index + 1)) {
    const isNested = line.search(/\S/) > indent && items.length > 0;
    if (isNested) items.push(`${items.pop()} ${bareLine(line)}`);
    else if (LIST_ITEM.test(line)) items.push(bareLine(line));
    else break;
  }
  return items.filter((item) => !/^(?:✅|✓|\[x\]|~~)/.test(item));
}

/** Questions, offers and open points in the last two paragraphs. A list is mostly of what was done. */
function closingSteps(lines: readonly string[]): string[] {
  const isProse = (line: string): boolean => !/^#|^\s\s/.test(line) && (!LIST_ITEM.test(line) || endsInQuestion(line));
  const prose = [...lines.entries()].filter(([index, line]) => index >= lines.length - 8 && isProse(line)).slice(-2);
  return prose.flatMap(([index, line], place) => {
    const isLast = place === prose.length - 1;
    const sentences = sentencesOf(line);
    return sentences.flatMap((sentence, at) => {
      const plain = withoutApostrophes(sentence);
      if (PLEASANTRY.test(plain)) return [];
      const isEnd = at === sentences.length - 1;
      const asks = endsInQuestion(sentence) && (isLast || (isEnd && !line.startsWith('**')));
      const isUnderWay = index === lines.length - 1 && isEnd && UNDER_WAY.test(plain);
      if (!asks && !isUnderWay && !LEAVES_OPEN.test(plain)) return [];
      const list = isEnd && /[?？:：]$/.test(sentence) ? itemsBelow(lines, index) : [];
      // "Want me to fix it?" needs the sentence before it.
      const pointsBack = asks && wordCount(sentence) < 9 && /\b(?:it|this|that|these|them)\b|^which/i.test(sentence);
      const before = pointsBack ? shorten(sentences[at - 1] ?? '', 180) : '';
      return [[before, sentence, list.join('; ')].filter(Boolean).join(' ')];
    });
  });
}

/** In a language whose words we do not know, a closing numbered list or sentence that gives a command is a step. */
function commandsToRun(lines: readonly string[]): string[] {
  if (lines.length < 2 || ENGLISH.test(lines.join(' ').replace(/`[^`]*`/g, ''))) return [];
  const lead = lines.findLastIndex((line) => !LIST_ITEM.test(line));
  const closing = lead === lines.length - 1 ? lines.slice(-1).map(bareLine) : itemsBelow(lines, lead);
  return closing.some((line) => COMMAND_SPAN.test(line) && !/[✅✓]|\d+\/\d+|\bok\b|pass/i.test(line)) ? closing : [];
}

function tidied(steps: readonly string[]): string[] {
  const own = steps.filter((step, index) => !steps.some((other, at) => at > index && other.startsWith(step)));
  const items = own.map((step) => shorten(oneLine(step), 300));
  return items.filter((item) => item && !/^(?:none|nothing|n\/a)\b/i.test(item)).slice(0, MAX_STEPS);
}
