import type { KnowledgeRecord } from '../record.ts';
import { mentionedIn, shareFile, stemsOf, type Wording, wordingOf } from './wording.ts';

/** A single shared word counts when one of the two texts has no more specific words than this. */
const FEW_WORDS = 3;

const MAX_READ = 1000;

type Caution = { readonly headline: Wording; readonly whole: Wording };

const read = new WeakMap<KnowledgeRecord, Caution>();

function cautionOf(record: KnowledgeRecord): Caution {
  const known = read.get(record);
  if (known) return known;
  const { content, tags, files, rationale, cause, outcome, prevention, context } = record;
  const headline = [content.slice(0, MAX_READ), ...tags, ...files].join('. ');
  const details = [rationale, cause, outcome, prevention, context].filter((text) => typeof text === 'string');
  const caution = {
    headline: wordingOf(headline),
    whole: wordingOf(`${headline}. ${details.join('. ').slice(0, MAX_READ)}`),
  };
  read.set(record, caution);
  return caution;
}

/** Whether a warning or a failure is about the planned change, and does not just share a word with it. */
export function bearsOn(record: KnowledgeRecord, change: Wording): boolean {
  const { headline, whole } = cautionOf(record);
  if (shareFile(whole, change)) return true;
  const sharedBy = (kind: 'specific' | 'common'): string[] => [
    ...new Set([...mentionedIn(change, whole[kind]), ...mentionedIn(whole, change[kind])]),
  ];
  const [[word, ...others], common] = [sharedBy('specific'), sharedBy('common')];
  const fewest = (count: (text: Wording) => number): number => Math.min(count(headline), count(change));
  if (!word) {
    const size = fewest((text) => text.specific.length + text.common.length);
    return common.length >= 2 && common.length > size / 2;
  }
  if (others.length + common.length > 0) return true;
  const isName =
    headline.names.includes(word) ||
    record.tags.some((tag) => stemsOf(tag).includes(word)) ||
    change.names.includes(word);
  return isName || (headline.mentions.has(word) && fewest((text) => text.specific.length) <= FEW_WORDS);
}
