import { inertLine } from '../../../platform/markdown/escape.ts';
import { plainText } from '../../../platform/markdown/inline.ts';
import { plural, shorten } from '../../../platform/text/phrases.ts';
import { findSecret } from '../../../platform/text/secrets.ts';
import { textOf } from './passages.ts';
import type { Segment, Unit } from './segments.ts';
import { keyTerms } from './terms.ts';

const LENGTH = { least: 90, perHeading: 25, perLabel: 8, most: 260 };
const SAMPLED = { units: 400, characters: 4000, topics: 60 };
const MAX_TERMS = 8;
const TOPIC_LENGTH = 40;
const LABEL = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?[^\p{L}\d[*]{0,4}(?:\[([^\]]{2,})\]\(|\*\*(.+?)\*\*)/u;
const FIRST_CELL = /^\s*\|\s*([^|]*\p{L}[^|]*?)\s*\|/u;
/** What a shortened topic must not end with. */
const LOOSE_END = /(?: (?:an?|the|and|or|of|to|in|on|for|with|when|vs|not|is|needs?|[-+&/—→]))+$|[,:]$/i;
const DAY = /^\W{0,8}(20\d\d-\d\d-\d\d)/;

/** A section with many subsections or labelled entries gets a longer pointer, so that it can name them. */
export function summaryLength({ units }: Segment): number {
  const lengthFor = (unit: Unit): number =>
    unit.heading ? LENGTH.perHeading : labelsOf(unit).length * LENGTH.perLabel;
  return Math.min(
    LENGTH.most,
    units.reduce((length, unit) => length + lengthFor(unit), LENGTH.least),
  );
}

/** What the moved text is about, so that Claude can tell when to open it: its headings, else its labels or its terms. */
export function summarize(units: readonly Unit[], title: string, length: number): string {
  const sample = units.length > SAMPLED.units ? [...units.slice(0, SAMPLED.units - 1), ...units.slice(-1)] : units;
  const safe = sample.filter((unit) => !findSecret(textOf(unit).slice(0, SAMPLED.characters)));
  const headings = safe.flatMap(({ heading }) => heading ?? []).sort((left, right) => left.level - right.level);
  const entries = safe.filter(({ heading, kind }) => !heading && kind !== 'rule');
  const labels = entries.flatMap(labelsOf);
  const days = safe.flatMap(({ lines }) => DAY.exec(lines[0] ?? '')?.[1] ?? []).sort();
  const isLog = days.length > 2 && days[0] !== days.at(-1);
  const isLabelled = labels.length > entries.length / 2 && new Set(labels).size > labels.length / 2;
  const named = isLog ? [`${days[0]} to ${days.at(-1)}`] : headings.map((heading) => heading.title);
  const topics = named.length > 0 || !isLabelled ? named : labels;
  const text = joinTopics(topics, length);
  if (text.length > length / 2 || (topics.length > 2 && text !== '')) return text;
  const texts = safe.map((unit) => textOf(unit).slice(0, SAMPLED.characters));
  const terms = keyTerms(texts, `${title} ${text}`, MAX_TERMS).map(asPhrase).filter(Boolean);
  const fitting = terms.filter((_, at) => text.length + 2 + terms.slice(0, at + 1).join(', ').length <= length);
  const lineCount = units.reduce((count, { lines }) => count + lines.length, 0);
  return joinTopics([...topics, fitting.join(', ')], length) || plural(lineCount, 'line');
}

/** An entry's link text or bold opening, or the first cell of each of its table rows. */
function labelsOf({ kind, lines }: Unit): string[] {
  const rows = kind === 'table' ? lines.slice(2) : kind === 'part' ? lines.slice(0, 1) : [];
  const cells = rows.flatMap((row) => FIRST_CELL.exec(row)?.[1] ?? []);
  if (cells.length > 0) return cells;
  const labelled = kind === 'paragraph' ? lines : lines.slice(0, 1);
  return labelled.flatMap((line) => LABEL.exec(line)?.slice(1).find(Boolean) ?? []);
}

function firstWords(phrase: string): string {
  const main = phrase.replace(/(?<=.{6})(?: [(—–-] ?|（).*$/, '');
  if (main.length <= TOPIC_LENGTH) return main;
  const end = main.lastIndexOf(' ', TOPIC_LENGTH);
  return end > 0 ? main.slice(0, end).replace(LOOSE_END, '') : shorten(main, TOPIC_LENGTH, '');
}

/** Where there are too many, each is cut to its first words before any is left out. */
export function joinTopics(topics: readonly string[], length: number): string {
  const phrases = topics
    .slice(0, SAMPLED.topics)
    .filter((topic) => !findSecret(topic))
    .map(asPhrase);
  const joined = (some: readonly string[]): string => [...new Set(some.filter(Boolean))].join('; ');
  const brief = phrases.map(firstWords);
  // The ellipsis is ASCII, which every encoding has.
  return inertLine(shorten(joined(joined(phrases).length <= length ? phrases : brief), length, '...'));
}

/** A file name in a summary would count as a reference to that file, and markup could be cut open. */
function asPhrase(markdown: string): string {
  const text = plainText(markdown).replace(/\.md\b|[`<>[\]|]|\*\*/gi, '');
  return text
    .replace(/\s+/g, ' ')
    .replace(/^\d+[.)] |[\s.:：;,]+$/g, '')
    .trim();
}
