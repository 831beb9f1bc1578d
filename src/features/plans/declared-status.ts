import type { MarkdownDocument } from '../../platform/markdown/document.ts';
import { fieldText, readFields } from '../../platform/markdown/fields.ts';
import { readFrontmatter } from '../../platform/markdown/frontmatter.ts';
import { plainText } from '../../platform/markdown/inline.ts';
import { blocksIn, contentOf, findSection, headingAt } from '../../platform/markdown/sections.ts';
import { shorten } from '../../platform/text/phrases.ts';
import { maskSecrets } from '../../platform/text/secrets.ts';

export type PlanState = 'not-started' | 'in-progress' | 'complete' | 'canceled' | 'unknown';

/** The status that is written in the plan, as opposed to what its boxes show. */
export type DeclaredStatus = {
  readonly text: string;
  readonly state: PlanState;
  /** Set only when the status is in our own form. Anyone else's is never rewritten. */
  readonly ownLine?: number;
};

const KEY = /^((current|plan|overall) )?(status|statut|estado|stato|статус|状态|狀態|状態|상태|ステータス)( \(.*\))?$/;
const OWN = /^Status:\s*(Not\s+Started|In\s+Progress\s*\(\s*\d+\s*\/\s*\d+\s+steps?\s*\)|Complete|Canceled)\s*$/i;
const GIT_STATE = /^(ahead|behind|up.to.date|clean\b|dirty\b)/i;

// A word counts only at the start: "Planning Complete" and "phases 1-10 DONE" do not say that the work is done.
const STATES: ReadonlyArray<readonly [PlanState, RegExp]> = [
  [
    'canceled',
    /^(cancell?ed|abandoned|dropped|rejected|won'?t (do|fix)|superseded|obsolete|annulé|cancelado|отмен|已?取消|中止)/,
  ],
  [
    'complete',
    /^((done|completed?|implemented|finished|fixed|closed|shipped|merged|resolved|archived|delivered|executed|landed|released|deployed|(fully|all( \w+)?|implementation|100%) (done|completed?|implemented))\b(?! (for|except|through|up to|phase|step|in part|partially)\b| with (?!.*follow)| ?[\d/]+ ?(%|of\b|\/))|terminé|(conclu[ií]d|complet[ae]d|ejecutad|implementad|finalizad|terminad)[oa]|erledigt|abgeschlossen|завершен|выполнен|已?完成|已实[现施]|完了|実装済|완료)/,
  ],
  ['in-progress', /^(in.progress|active|doing|wip|ongoing|started|executing|implementing|en cours|进行中|進行中|진행)/],
  ['not-started', /^(not.started|todo|to do|draft|planned|proposed|pending|ready|approved|未着手|未开始)/],
];

function stateOf(text: string): PlanState {
  const words = text
    .toLowerCase()
    .replace(/^[^a-z\u00c0-\u1fff\u3040-\ud7af]+/, '')
    .replace(/\s+/g, ' ');
  return STATES.find(([, pattern]) => pattern.test(words))?.[0] ?? 'unknown';
}

export function findDeclaredStatus(document: MarkdownDocument): DeclaredStatus | undefined {
  const declared = (text: string, ownLine?: number): DeclaredStatus => {
    const plain = plainText(text);
    return { text: shorten(maskSecrets(plain), 80), state: stateOf(plain), ownLine };
  };
  const { lines, headings } = document;
  const fields = readFields(document, KEY).filter((field) => !GIT_STATE.test(fieldText(field) ?? 'clean'));
  // A status below a subheading or a "Phase 2" heading is about that part alone.
  const isAboutAPart = (line: number): boolean => {
    const heading = headingAt(document, line - 1);
    return (
      heading !== undefined &&
      heading !== headings[0] &&
      !/status/i.test(heading.title) &&
      (heading.level > 2 || /\d/.test(heading.title))
    );
  };
  const field = fields.find(({ line }) => !isAboutAPart(line));
  const ownLine = field && OWN.test(lines[field.line] ?? '') ? field.line : undefined;
  if (/^Cancell?ed:/i.test(lines[0] ?? '')) return declared(lines[0] ?? '', ownLine);
  if (field && ownLine !== undefined) return declared(field.value, ownLine);

  const inFrontmatter = Object.entries(readFrontmatter(lines)).find(([key, value]) => KEY.test(key) && value)?.[1];
  const section = findSection(document, KEY);
  const [first] = section ? blocksIn(document, section.body) : [];
  const isSentence = first?.kind === 'paragraph' && first.start < (field?.line ?? Infinity);
  const text = inFrontmatter ?? (isSentence ? contentOf(document, first).split('\n')[0] : fieldText(field));
  return text ? declared(text) : undefined;
}
