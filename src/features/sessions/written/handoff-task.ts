import type { MarkdownDocument } from '../../../platform/markdown/document.ts';
import { plainText } from '../../../platform/markdown/inline.ts';
import type { LineRange } from '../../../platform/markdown/lines.ts';
import { blocksIn, contentOf, isProse } from '../../../platform/markdown/sections.ts';
import { PLACEHOLDER } from './labels.ts';

const HANDOFF_WORD = /hand[ -]?(?:off|over)s?|交接|引き?継ぎ?|인수인계|핸드오프/gi;
const FILLER =
  /\b(last|latest|next|new|work|progress|report|prompt|morning|afternoon|evening|night|[ap]m|utc|gmt|[ecmp][sd]?t|ces?t|[bijk]st|session|summary|notes?|doc(ument)?|active|context|current|state|status|project|continue|here|md|guide|claude|code|agent|ai|dev(eloper|elopment)?|for|the|to|of|(jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec)(uary|ruary|ch|il|ust|ember|ober)?)\b|文[档檔件書]|[专專]案|[项項]目|[状狀][态態況]|会话|セッション|メモ|資料|作業|進捗|書|工作|进度|세션|指南|(当前)?关注点|문서|작업|активный контекст/gi;
/** An opening sentence about the document, not about the work. */
const ABOUT_ITSELF =
  /^(this (file|document|doc|handoff|note|page)|(written|notes?|context|state|current state) for|read this|use this|for (the next|whoever)|purpose:|(auto-?)?generated)|^[^.]*\b(next|new|future) (\w+ ){0,2}(session|instance|agent)\b|\b(read|updated?) this (file|doc)|\b(every|each|between|across) sessions?\b|^for \w+ (history|details)|跨会话/i;
const DETAIL_FIELD =
  /^((last|auto)[ -])?(updated?|saved|date|time|created|generated|branch|commit|git \w+|author|from|to|repo(sitory)?|project|version|session( id)?|changes|task id|path|url|github|[会會][话話] ?id|[项項]目)\s*[:：]|^[^:：]{1,20}[:：]\s*\d{4}-\d\d-\d\d[\d\s:+-]*(utc|gmt)?[\d+-]*$/i;

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^a-z\u00c0-\u1fff\u3040-\ud7af]/g, '');

export const saysHandoff = (title: string): boolean => title.search(HANDOFF_WORD) >= 0;

/** The title without "Handoff:" and the like, if it then says more than the project's name and a date. */
export function subjectOfTitle(title: string, project: string): string | undefined {
  const name = lettersOf(project);
  const isTelling = (part: string): boolean => {
    const rest = lettersOf(
      part
        .replace(HANDOFF_WORD, '')
        .replace(FILLER, '')
        .replace(/\[.*?\]|\{.*\}|<.*?>|\(.*\)/g, ''),
    );
    const whole = lettersOf(part.replace(HANDOFF_WORD, ''));
    return (name ? rest.replace(name, '') : rest).length > 1 && !name.includes(rest) && !name.includes(whole);
  };
  // The separators stay in the list, at the odd places.
  const parts = title.split(/(\s*[：—–|]\s*|:\s+|\s-+\s)/);
  const first = parts.findIndex((part, index) => index % 2 === 0 && isTelling(part));
  const last = parts.findLastIndex((part, index) => index % 2 === 0 && isTelling(part));
  return first < 0 ? undefined : parts.slice(first, last + 1).join('');
}

/** The first paragraph or list item in the range that says something about the work. */
export function firstStatement(document: MarkdownDocument, range: LineRange): string | undefined {
  for (const block of blocksIn(document, range).filter(isProse)) {
    // Each line of a block of fields is a statement of its own.
    const lines = contentOf(document, block).split(/\n(?=\*\*|[-*+] |\d+\. )/);
    const texts = lines.map(plainText).filter((text) => lettersOf(text) !== '' && !DETAIL_FIELD.test(text));
    const [text, next] = texts;
    if (!text || ABOUT_ITSELF.test(text) || PLACEHOLDER.test(text.replace(/^[^:]{1,30}:\s*(?=\S)/, ''))) continue;
    // A sentence that ends in a colon means little without what it leads to.
    const following = /[:：]$/.test(text) ? (next ?? firstLineAfter(document, block, range)) : undefined;
    return following ? `${text} ${following.replace(/^([-*+]|\d+\.) /, '')}` : text;
  }
  return undefined;
}

function firstLineAfter(document: MarkdownDocument, { end }: LineRange, range: LineRange): string | undefined {
  const [block] = blocksIn(document, { start: end, end: range.end });
  return block && isProse(block) ? plainText(contentOf(document, block).split('\n')[0] ?? '') : undefined;
}
